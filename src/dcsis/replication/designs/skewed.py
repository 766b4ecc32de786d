"""Lognormal features: the exponential of the article's, with mean 0 and variance 1."""

import numpy as np
from numpy.typing import NDArray

from dcsis.replication.designs import autoregressive

PARAMETERS = {"rho": 0.5}


def draw(rng: np.random.Generator, n: int, p: int, rho: float) -> NDArray:
    return (np.exp(autoregressive.draw(rng, n, p, rho)) - np.exp(0.5)) / np.sqrt(np.e * (np.e - 1))
