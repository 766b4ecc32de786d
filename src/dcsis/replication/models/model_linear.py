"""Four linear effects."""

import numpy as np
from numpy.typing import NDArray

ACTIVE = (1, 10, 20, 30)
FORMULA = "Y = X_1 - X_10 + 0.8 X_20 + 0.6 X_30 + 1.5 epsilon"


def respond(x: dict[int, NDArray], rng: np.random.Generator) -> NDArray:
    return x[1] - x[10] + 0.8 * x[20] + 0.6 * x[30] + 1.5 * rng.standard_normal(len(x[1]))
