"""Normal features that share one factor, so that every pair has correlation rho."""

import numpy as np
from numpy.typing import NDArray

PARAMETERS = {"rho": 0.5}


def draw(rng: np.random.Generator, n: int, p: int, rho: float) -> NDArray:
    return np.sqrt(rho) * rng.standard_normal((n, 1)) + np.sqrt(1 - rho) * rng.standard_normal(
        (n, p)
    )
