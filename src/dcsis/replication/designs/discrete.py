"""Genotypes 0, 1 and 2, linked to their neighbours, with mean 0 and variance 1."""

from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from dcsis.replication.designs import autoregressive

PARAMETERS = {"rho": 0.5}
_FREQUENCIES = np.linspace(0.1, 0.5, 9)


def draw(rng: np.random.Generator, n: int, p: int, rho: float) -> NDArray:
    kind = rng.integers(len(_FREQUENCIES), size=p)
    share = _FREQUENCIES[kind]
    cut = np.array([NormalDist().inv_cdf(value) for value in _FREQUENCIES])[kind]
    alleles = sum(autoregressive.draw(rng, n, p, rho) < cut for _ in range(2))
    return (alleles - 2 * share) / np.sqrt(2 * share * (1 - share))
