"""Rows and columns drawn from a real data set, with mean 0 and variance 1."""

import numpy as np
from numpy.typing import NDArray

from dcsis.errors import InputError

PARAMETERS = {"dataset": "breast_cancer"}


def draw(rng: np.random.Generator, n: int, p: int, matrix: NDArray) -> NDArray:
    rows = matrix[rng.permutation(len(matrix))[:n]]
    varying = np.flatnonzero((rows != rows[0]).any(axis=0))
    if n > len(matrix) or p > len(varying):
        raise InputError(
            f"The data set has {len(matrix):,} rows and {len(varying):,} features that vary, "
            f"too few for n = {n} and p = {p}."
        )
    X = rows[:, rng.permutation(varying)[:p]].astype(np.float64)
    return (X - X.mean(axis=0)) / X.std(axis=0)
