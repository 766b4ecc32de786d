"""How well an additive fit predicts rows that it has not seen."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from dcsis.replication.realdata.additive import fit_additive
from dcsis.replication.study.seeds import generator

MOST_LEFT_OUT_SINGLY = 50
FOLDS = 10


def folds_of(n: int, seed: int, subjects: NDArray | None = None) -> list[NDArray[np.intp]]:
    """Leave-one-out for few rows or subjects, else ten random folds. No subject is split."""
    if subjects is not None:
        codes = np.unique(subjects, return_inverse=True)[1]
        return [np.flatnonzero(np.isin(codes, own)) for own in folds_of(codes.max() + 1, seed)]
    if n <= MOST_LEFT_OUT_SINGLY:
        return list(np.arange(n)[:, None])
    return np.array_split(generator(seed).permutation(n), FOLDS)


def held_out_errors(
    features_for: Callable[[NDArray], NDArray], y: NDArray, folds: list[NDArray], rank: int
) -> NDArray[np.float64]:
    """`features_for(training_rows)` gives the columns to fit, for all rows."""
    errors = np.empty(len(y))
    for fold in folds:
        training = np.delete(np.arange(len(y)), fold)
        X = features_for(training)
        errors[fold] = y[fold] - fit_additive(X[training], y[training], rank).predict(X[fold])
    return errors


def r_squared(errors: NDArray, y: NDArray) -> float:
    return float(1 - np.mean(errors**2) / y.var())
