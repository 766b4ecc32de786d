"""How well chosen features predict rows that played no part in choosing them."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from dcsis.errors import InputError


def held_out_score(
    predict: Callable, X: NDArray, y: NDArray, folds: NDArray, chosen: NDArray
) -> float:
    """Balanced accuracy for classes and R² for numbers, over the predictions of all folds.

    `folds` gives each row's fold, and `chosen[k]` the features chosen without fold k.
    """
    predicted = np.empty_like(y)
    for k, features in enumerate(chosen):
        values, is_held = X[:, features].astype(np.float64), folds == k
        spread = values[~is_held].std(axis=0)
        values = (values - values[~is_held].mean(axis=0)) / np.where(spread > 0, spread, 1)
        guesses = np.asarray(predict(values[~is_held], y[~is_held], values[is_held]))
        if guesses.shape != (is_held.sum(),) or not np.isfinite(guesses).all():
            raise InputError("An evaluator's predict() must give one number for each test row.")
        predicted[is_held] = guesses
    if y.dtype.kind == "i":
        return float(np.mean(np.bincount(y, predicted == y) / np.bincount(y)))
    return float(1 - np.mean((predicted - y) ** 2) / y.var())
