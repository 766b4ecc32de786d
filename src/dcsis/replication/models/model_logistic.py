"""Two classes, with linear log odds."""

import numpy as np
from numpy.typing import NDArray

ACTIVE = (1, 10, 20, 30)
FORMULA = 'op("logit") P(Y = 1) = 1.5 (X_1 - X_10 + X_20 - X_30)'


def respond(x: dict[int, NDArray], rng: np.random.Generator) -> NDArray:
    return 1.5 * (x[1] - x[10] + x[20] - x[30]) > rng.logistic(size=len(x[1]))
