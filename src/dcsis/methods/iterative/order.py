"""Rank by several keys, treating differences of rounding size as ties."""

import numpy as np
from numpy.typing import NDArray

ROUNDING = 1e-10


def tolerant_ranks(values: NDArray) -> NDArray[np.int64]:
    """One more than the number of values that are clearly larger.

    >>> tolerant_ranks(np.array([0.3, 0.9, 0.1 + 0.2, 0.1])).tolist()
    [2, 1, 2, 4]
    """
    order = np.argsort(-values)
    ordered = values[order]
    is_lower = ordered[:-1] - ordered[1:] > ROUNDING * (1 + np.abs(ordered[1:]))
    ranks = np.ones(len(values), np.int64)
    ranks[order[1:]] = np.maximum.accumulate(np.where(is_lower, np.arange(2, len(values) + 1), 1))
    return ranks


def leaders(values: NDArray, count: int) -> NDArray[np.intp]:
    """The positions of the largest values. A tie that would exceed `count` is left out whole."""
    if len(values) <= count:
        return np.arange(len(values))
    cut = np.partition(values, -count - 1)[-count - 1]
    return np.flatnonzero(values > cut + ROUNDING * (1 + abs(cut)))


def order_scores(*keys: NDArray) -> NDArray[np.float64]:
    """Scores in (0, 1] that rise with the first key; each later key breaks the remaining ties."""
    count = len(keys[0])
    ranks = np.zeros(count, np.int64)
    for key in keys:
        combined = ranks * (count + 1) + tolerant_ranks(key)
        ranks = np.unique(combined, return_inverse=True)[1]
    return 1 - ranks / count
