"""Fill the first places with features that complement each other, judged by a kernel regression.

A sparse fit stops at a few features where many faint ones make the response, and the marginal
leaders are then near copies of each other.
"""

import numpy as np
from numpy.typing import NDArray

from dcsis.base.interrupts import stop_if_interrupted
from dcsis.methods.iterative.linear import squares
from dcsis.methods.iterative.order import ROUNDING, leaders, tolerant_ranks
from dcsis.methods.iterative.targets import is_categorical, response_scales

PLACES = 20
CANDIDATES = 500
# Every third place goes by evidence alone, so that a group of correlated effects stays together.
# Not so with more than two classes, where the leaders tend to mark the same class.
EVIDENCE_EVERY = 3
# Standard values are cut off here, or rare values would win by fitting a few rows.
CLIP = 2.0
# The penalty for each row. It is heavy, so a direction takes several features to be used up.
RIDGE = 0.1
# The cost is quadratic in the rows, so a large sample is dealt into parts, of which a few serve.
PART_ROWS, PARTS = 500, 4


def earliness(rows: NDArray, y: NDArray, standing: NDArray, is_used: NDArray) -> NDArray:
    """For each standard row, how early it takes one of the places that the used ones leave; or 0.

    `standing` orders the features by their evidence. Those that tie in all respects share a place.
    """
    found, pool = np.zeros(len(rows)), leaders(standing, CANDIDATES)
    standing, is_free = standing[pool], ~is_used[pool]
    places = PLACES - len(np.unique(standing[~is_free]))
    if places <= 0 or not is_free.any():
        return found
    values = np.clip(rows[pool], -CLIP, CLIP)
    fits = [
        KernelFit(values[:, part], _targets(y[part], is_categorical(y))) for part in _parts(values)
    ]
    newest = [standing == level for level in np.unique(standing[~is_free])]
    has_many_classes = is_categorical(y) and len(np.unique(y)) > 2
    for place in range(1, places + 1):
        stop_if_interrupted()
        for fit in fits:
            fit.add(newest)
        is_best = is_free.copy()
        if not is_free.all() and (has_many_classes or place % EVIDENCE_EVERY):
            gains = np.maximum(sum(fit.gains() for fit in fits), 0)
            is_best &= gains >= gains[is_free].max() * (1 - 100 * ROUNDING) - ROUNDING
        is_best &= standing == standing[is_best].max()
        found[pool[is_best]] = PLACES + 1 - place
        is_free &= ~is_best
        newest = [is_best]
        if not is_free.any():
            break
    return found


class KernelFit:
    """Ridge regression with an intercept, and a Gaussian kernel on the features added so far."""

    def __init__(self, values: NDArray, targets: NDArray) -> None:
        self.values = values - values.mean(axis=1, keepdims=True)
        self.targets = (targets - targets.mean(axis=1, keepdims=True)).T
        self.kernel = np.ones((values.shape[1],) * 2)

    def add(self, ties: list[NDArray[np.bool_]]) -> None:
        """Each tie of features counts as one."""
        for is_member in ties:
            members = self.values[is_member] / np.sqrt(PLACES * is_member.sum())
            exponents = np.dot(2 * members.T, members)
            lengths = squares(members.T)
            exponents -= lengths
            exponents -= lengths[:, None]
            self.kernel *= np.exp(exponents, out=exponents)

    def gains(self) -> NDArray[np.float64]:
        """How fast the penalised loss falls as each feature gains weight in the kernel."""
        n = len(self.kernel)
        means = self.kernel.mean(axis=0)
        system = self.kernel - means
        system -= (means - means.mean())[:, None]
        system.flat[:: n + 1] += RIDGE * n
        weights = np.linalg.solve(system, self.targets)
        pulls = np.dot(weights, weights.T)
        pulls *= self.kernel
        # Now x' pulls x is minus half the sum of pull_ik (x_i - x_k)².
        pulls.flat[:: n + 1] -= pulls.sum(axis=1)
        return np.einsum("ij,ij->i", self.values @ pulls, self.values)


def _targets(y: NDArray, is_classes: bool) -> NDArray[np.float64]:
    """Ranks and values, or indicators scaled so that a small class counts as a large one does."""
    if not is_classes:
        return np.vstack(list(response_scales(y)[1:]))
    indicators = y == np.unique(y)[:, None]
    return indicators / np.sqrt(indicators.mean(axis=1, keepdims=True))


def _parts(values: NDArray) -> list[NDArray[np.intp]]:
    """The rows are dealt in the order of their lengths, so their own order plays no part."""
    order = np.argsort(tolerant_ranks(squares(values.T)), kind="stable")
    count = -(-len(order) // PART_ROWS)
    return [order[start::count] for start in range(min(count, PARTS))]
