"""The response: its kind, its values, and which rows of X it belongs to."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dcsis.base.limits import MIN_ROWS
from dcsis.base.samples import Samples
from dcsis.errors import InputError, counted, listing, quoted, warn
from dcsis.inputs.values import GAP_WORDS, as_floats, class_codes, numbers_in
from dcsis.kernels.scaling import standardized

_SCALE_RATIO = 10


@dataclass(frozen=True, kw_only=True)
class Response(Samples):
    # The same rows as the user gave them, for plots.
    given: pd.DataFrame | NDArray


def looks_like_class_codes(y: Any) -> bool:
    """Whether y is a few whole numbers, each used repeatedly, that might be labels.

    Two values are never in doubt, since they score the same either way.
    """
    dtypes = y.dtypes if isinstance(y, pd.DataFrame) else [getattr(y, "dtype", None)]
    if any(isinstance(dtype, pd.CategoricalDtype) for dtype in dtypes):
        return False
    values = np.asarray(y)
    if values.dtype.kind == "O":
        if _is_a_few_texts(pd.Series(values.ravel())):
            return False
        try:
            values = pd.to_numeric(pd.Series(values.ravel())).to_numpy(float, na_value=np.nan)
        except (TypeError, ValueError):
            return False
    if values.dtype.kind not in "iuf" or values.size != len(y):
        return False
    values = values[np.isfinite(values)]
    return bool(np.all(values == np.round(values))) and (
        3 <= len(np.unique(values)) <= _most_classes(len(values))
    )


def _most_classes(n: int) -> int:
    return min(20, n // 2)


def _is_a_few_texts(column: pd.Series) -> bool:
    """Such as '1.1', '1.2' and '2.1': labels, although each could be read as a number."""
    if pd.api.types.infer_dtype(column) != "string":
        return False
    texts = {text.strip().lower() for text in column.dropna().unique()}
    return len(texts) <= _most_classes(len(column)) and not texts & GAP_WORDS


def as_response(
    y: Any, n_rows: int, row_labels: pd.Index | None, response_type: str, standardize: bool
) -> Response:
    given = _paired(y, n_rows, row_labels)
    values = _values(given, response_type)
    is_gap = values < 0 if values.dtype.kind == "i" else np.isnan(values).any(axis=1)
    rows = None
    if is_gap.any():
        rows = np.flatnonzero(~is_gap)
        values, given = values[rows], given.take(rows, axis=0)
        warn(f"Left out {counted(n_rows - len(rows), 'row')} with no response.")
    if len(values) < MIN_ROWS:
        raise InputError(
            f"Screening needs at least {MIN_ROWS} rows with a response, "
            f"and there are {counted(len(values), 'sample')}."
        )
    if np.all(values == values[0]):
        raise InputError("The response is constant, so no feature can depend on it.")
    if values.dtype.kind == "i":
        if values.max() + 1 == len(values):
            raise InputError(
                "Every row of the response has a class of its own: is it an identifier?"
            )
    elif values.shape[1] == 1:
        values = np.ascontiguousarray(values[:, 0])
        if response_type == "auto" and looks_like_class_codes(values):
            warn(
                f"The response has only {len(np.unique(values))} whole values, scored here as "
                "magnitudes. Pass response_type='categorical' if they label classes, or "
                "response_type='numeric' to confirm."
            )
    elif standardize:
        values = standardized(values)
    else:
        _warn_of_scales(values, pd.DataFrame(given).columns)
    return Response(values, rows, given=given)


def _paired(y: Any, n_rows: int, row_labels: pd.Index | None) -> pd.DataFrame | NDArray:
    """y as a table whose rows line up with those of X."""
    if hasattr(y, "to_pandas") or hasattr(y, "toarray"):
        y = y.to_pandas().reset_index(drop=True) if hasattr(y, "to_pandas") else y.toarray()
        row_labels = None
    if isinstance(y, pd.Categorical | pd.Index | pd.api.extensions.ExtensionArray):
        y, row_labels = pd.Series(y), None
    if isinstance(y, pd.Series):
        y = y.to_frame("y" if y.name is None else y.name)
    if not isinstance(y, pd.DataFrame):
        array = np.asanyarray(y)
        if array.ndim not in (1, 2):
            hint = " To use a column of X, pass X.pop(name)." if isinstance(y, str) else ""
            raise InputError(f"y must hold a value, or a row of values, for each row of X.{hint}")
        array = np.asarray(y, object) if array.dtype.kind in "US" else array
        y, row_labels = array[:, None] if array.ndim == 1 else array, None
        if y.dtype.kind not in "biuf" or np.ma.is_masked(y):
            y = pd.DataFrame(y)
    if len(y) != n_rows:
        raise InputError(f"X has {counted(n_rows, 'row')}, but y has {len(y):,}.")
    if y.shape[1] == 0:
        raise InputError("y has no columns.")
    if row_labels is None or row_labels.equals(y.index):
        return y
    order = y.index.get_indexer(row_labels) if y.index.is_unique and row_labels.is_unique else None
    if order is not None and np.all(order >= 0):
        warn("X and y list the same row labels in different orders. They were paired by label.")
        return y.iloc[order]
    first = np.argmax(np.asarray(row_labels, object) != np.asarray(y.index, object))
    raise InputError(
        f"X and y label their rows differently, first {quoted(row_labels[first])} against "
        f"{quoted(y.index[first])}. Give them one index, or pass y.to_numpy() to pair by position."
    )


def _values(given: pd.DataFrame | NDArray, response_type: str) -> NDArray:
    """Class codes of shape (n,), or floats of shape (n, q)."""
    if isinstance(given, np.ndarray) and response_type != "categorical":
        values = as_floats(np.asarray(given))
    else:
        columns = [column for _, column in pd.DataFrame(given).items()]
        if response_type == "numeric":
            columns = [c.astype(object) if c.dtype == "category" else c for c in columns]
        are_classes = response_type == "categorical" or (
            response_type == "auto" and all(map(_is_a_few_texts, columns))
        )
        parts = [
            None if are_classes else numbers_in(c, f"Response {quoted(c.name)}") for c in columns
        ]
        numeric = [part for part in parts if part is not None]
        if len(numeric) < len(parts):
            return _classes(columns, bool(numeric), response_type)
        values = np.column_stack(numeric)
    if np.isinf(values).any():
        row = pd.DataFrame(given).index[np.isinf(values).any(axis=1)][0]
        raise InputError(f"The response is infinite in row {quoted(row)}.")
    return values


def _classes(columns: list[pd.Series], some_numeric: bool, response_type: str) -> NDArray[np.int64]:
    names = listing([column.name for column in columns])
    if response_type == "numeric":
        raise InputError(f"response_type is 'numeric', but the response ({names}) holds text.")
    if some_numeric:
        raise InputError(
            f"The responses {names} mix numbers and labels, which share no distance. "
            "Screen against each kind separately."
        )
    codes = np.column_stack([class_codes(column) for column in columns])
    combinations = np.unique(codes, axis=0, return_inverse=True)[1].ravel()
    return class_codes(pd.Series(combinations).mask((codes < 0).any(axis=1)))


def _warn_of_scales(values: NDArray, names: pd.Index) -> None:
    spreads = np.abs(values - np.median(values, axis=0)).mean(axis=0)
    if spreads.max() > _SCALE_RATIO * spreads.min():
        warn(
            f"Response {quoted(names[spreads.argmax()])} varies over {_SCALE_RATIO} times as "
            f"widely as {quoted(names[spreads.argmin()])}, so it dominates their distances. Pass "
            "standardize=True to weigh the responses equally."
        )
