"""Four curved effects, added together."""

import numpy as np
from numpy.typing import NDArray

ACTIVE = (1, 10, 20, 30)
FORMULA = (
    "Y = 1.5 tanh(X_1) + 1.5 sin(1.5 X_10) + 3 exp(-X_20^2 slash 2) + 1.5 max(X_30, 0) + epsilon"
)


def respond(x: dict[int, NDArray], rng: np.random.Generator) -> NDArray:
    mean = 1.5 * (np.tanh(x[1]) + np.sin(1.5 * x[10]) + np.maximum(x[30], 0))
    return mean + 3 * np.exp(-(x[20] ** 2) / 2) + rng.standard_normal(len(x[1]))
