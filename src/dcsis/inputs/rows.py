"""Line up anything that has a value for each row with the rows of X."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dcsis.errors import InputError, counted, quoted, suggestion, warn


def from_annotations(X: Any, given: Any, what: str) -> Any:
    """Columns of an AnnData's `obs` in place of their names. Anything else stays as it is."""
    names = [given] if isinstance(given, str) else given
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        return given
    obs = getattr(X, "obs", None)
    if isinstance(obs, pd.DataFrame):
        unknown = [name for name in names if name not in obs.columns]
        if not unknown:
            return obs[given if isinstance(given, str) else list(names)]
        if len(names) != len(obs):
            hint = suggestion(unknown[0], obs.columns)
            raise InputError(f"{what} names {quoted(unknown[0])}, which X.obs lacks.{hint}")
    elif isinstance(given, str) or (
        isinstance(X, pd.DataFrame) and 0 < len(names) < len(X) and set(names) <= set(X)
    ):
        raise InputError(
            f"{what} must hold a value for each row of X, not a name. To use a column of X, pass "
            "X.pop(name)."
        )
    return given


def paired(
    given: Any, what: str, n_rows: int, row_labels: pd.Index | None
) -> pd.DataFrame | NDArray:
    """A table whose rows line up with those of X: by label if both have labels, else in order."""
    if hasattr(given, "to_pandas") or hasattr(given, "toarray"):
        is_frame = hasattr(given, "to_pandas")
        given = given.to_pandas().reset_index(drop=True) if is_frame else given.toarray()
        row_labels = None
    if isinstance(given, pd.MultiIndex):
        given, row_labels = given.to_frame(index=False, allow_duplicates=True), None
    if isinstance(given, pd.Categorical | pd.Index | pd.api.extensions.ExtensionArray):
        given, row_labels = pd.Series(given), None
    if isinstance(given, Mapping):
        parts = {name: paired(each, what, n_rows, row_labels) for name, each in given.items()}
        columns = {name: pd.DataFrame(part).iloc[:, 0].array for name, part in parts.items()}
        return pd.DataFrame(columns, index=row_labels)
    if isinstance(given, pd.Series):
        given = given.to_frame(what if given.name is None else given.name)
    if not isinstance(given, pd.DataFrame):
        given, row_labels = _as_table(given, what), None
    if len(given) != n_rows:
        hint = " Give its variables as columns." * (given.shape[1] == n_rows)
        raise InputError(f"X has {counted(n_rows, 'row')}, but {what} has {len(given):,}.{hint}")
    if given.shape[1] == 0:
        raise InputError(f"{what} has no columns.")
    if row_labels is None or row_labels.equals(given.index):
        return given
    index = given.index
    order = index.get_indexer(row_labels) if index.is_unique and row_labels.is_unique else None
    if order is not None and np.all(order >= 0):
        warn(
            f"X and {what} list the same row labels in different orders. They were paired by label."
        )
        return given.iloc[order]
    first = np.argmax(np.asarray(row_labels, object) != np.asarray(index, object))
    raise InputError(
        f"X and {what} label their rows differently, first {quoted(row_labels[first])} against "
        f"{quoted(index[first])}. Give them one index, or pass {what}.to_numpy() to pair by "
        "position."
    )


def _as_table(given: Any, what: str) -> pd.DataFrame | NDArray:
    array = np.asanyarray(given)
    if array.ndim not in (1, 2):
        raise InputError(f"{what} must hold a value, or a row of values, for each row of X.")
    if array.dtype.names:
        return pd.DataFrame(array.ravel())
    if array.dtype.kind in "US":
        array = array.astype(object) if np.ma.is_masked(array) else np.asarray(given, object)
    table = array[:, None] if array.ndim == 1 else array
    return (
        pd.DataFrame(table) if table.dtype.kind not in "biuf" or np.ma.is_masked(table) else table
    )
