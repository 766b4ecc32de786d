"""A method's top features, whatever the response."""

import numpy as np
from numpy.typing import NDArray

from dcsis.base.ranks import ranks_of, with_ties_joined
from dcsis.errors import InputError
from dcsis.methods import Method
from dcsis.methods._scorer import Scorer, score_matrix, takes_response

SLICES = 3


def top_features(method: Method, X: NDArray, y: NDArray, count: int) -> NDArray[np.intp]:
    """Positions, best first. Where there are several responses, a feature's best rank counts."""
    if y.dtype.kind == "i":
        y = np.unique(y, return_inverse=True)[1]  # A rare class may be absent from a training set.
    scores = score_matrix([Scorer(method, each) for each in _as_taken(method, y)], X)
    best = np.min([ranks_of(with_ties_joined(row)) for row in scores], axis=0)
    return np.argsort(best, kind="stable")[:count]


def _as_taken(method: Method, y: NDArray) -> list[NDArray]:
    """A method for numbers gets each class against the rest, and one for classes gets slices."""
    if takes_response(method, y):
        return [y]
    if y.dtype.kind == "i" and "numeric" in method.responses:
        return [(y == level).astype(np.float64) for level in np.unique(y)]
    if "classes" in method.responses:
        slices = np.searchsorted(np.quantile(y, np.arange(1, SLICES) / SLICES), y)
        return [np.unique(slices, return_inverse=True)[1]]
    raise InputError(f"Method {method.name!r} takes no single response, so leave it out.")


def warm_up(method: Method) -> None:
    """Compile and import what it needs, so that its measured cost is that of its work."""
    X = np.random.default_rng(0).normal(size=(60, 40))
    for y in (X[:, 0], np.arange(60) % 2, np.arange(60) % 3):
        top_features(method, X, y, 1)
