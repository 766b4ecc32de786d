"""Two features that act only together, beside two linear effects."""

import numpy as np
from numpy.typing import NDArray

ACTIVE = (1, 10, 20, 30)
FORMULA = "Y = 1.5 X_1 X_10 + X_20 + X_30 + epsilon"


def respond(x: dict[int, NDArray], rng: np.random.Generator) -> NDArray:
    return 1.5 * x[1] * x[10] + x[20] + x[30] + rng.standard_normal(len(x[1]))
