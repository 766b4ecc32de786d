"""Accept X in any of its forms."""

from typing import Any

import numpy as np
import pandas as pd

from dcsis.base.limits import MAX_FEATURES, MAX_ROWS, check_limit
from dcsis.errors import InputError
from dcsis.inputs.arrays import SparseColumns, array_columns
from dcsis.inputs.columns import Columns
from dcsis.inputs.frames import Predictors, distinct_labels, frame_predictors


def as_predictors(X: Any) -> Predictors:
    if isinstance(X, pd.Series):
        X = X.to_frame()
    elif isinstance(X, dict):
        X = pd.DataFrame(X)
    elif hasattr(X, "to_pandas"):
        X = X.to_pandas()
    elif not isinstance(X, np.ndarray | pd.DataFrame | Columns) and not hasattr(X, "tocsc"):
        X = _as_array(X)
    if isinstance(X, np.ndarray) and X.dtype.names:
        X = pd.DataFrame(X)
    if isinstance(X, np.ndarray) and X.ndim == 1:
        X = X[:, None]
    _check_shape(X.shape)
    if isinstance(X, np.ndarray) and (X.dtype.kind not in "biuf" or np.ma.is_masked(X)):
        frame = pd.DataFrame(X)
        predictors = frame_predictors(frame)
        predictors.columns.row_labels = None
        return predictors
    if isinstance(X, pd.DataFrame):
        return frame_predictors(X)
    if isinstance(X, np.ndarray):
        X = array_columns(X)
    elif not isinstance(X, Columns):
        if X.dtype.kind == "c":
            raise InputError("X holds complex numbers. Give their parts as real columns.")
        X = SparseColumns(X)
    return Predictors(X, distinct_labels(X.labels), np.arange(len(X.labels)))


def _as_array(X: Any) -> np.ndarray:
    try:
        array = np.asarray(X)
    except ValueError as error:
        raise InputError("The rows of X differ in length.") from error
    return np.asarray(X, object) if array.dtype.kind in "US" else array


def _check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        raise InputError(f"X must have samples in rows and features in columns, not shape {shape}.")
    if shape[1] == 0:
        raise InputError("X has no features.")
    check_limit(shape[0], MAX_ROWS, "rows", "Screen a random sample of the rows.")
    check_limit(shape[1], MAX_FEATURES, "features", "Screen the columns in several parts.")
