"""A linear model with Cauchy noise."""

import numpy as np
from numpy.typing import NDArray

ACTIVE = (1, 10, 20, 30)
FORMULA = 'Y = X_1 + X_10 + X_20 + X_30 + epsilon, quad epsilon tilde "Cauchy"'


def respond(x: dict[int, NDArray], rng: np.random.Generator) -> NDArray:
    return x[1] + x[10] + x[20] + x[30] + rng.standard_cauchy(len(x[1]))
