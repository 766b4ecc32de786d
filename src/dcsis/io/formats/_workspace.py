"""The named objects that MATLAB and R save together: a matrix or a frame, and vectors beside it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from dcsis.errors import InputError
from dcsis.io.formats._shared import chosen, with_traits
from dcsis.io.formats.plain import both_ways
from dcsis.io.stored import bare_ways, frame_table, matrix_table, named
from dcsis.io.table import ReadOptions, Table, Ways


def read_workspace(
    file_name: str, loaded: Any, kind: str, options: ReadOptions, advice: str = ""
) -> Ways:
    objects = dict(_flattened(loaded, "data"))
    tables = [
        name
        for name, value in objects.items()
        if min(_shape(value), default=0) > 1 and len(_shape(value)) == 2
    ]
    vectors = {
        name: value if isinstance(value, pd.api.extensions.ExtensionArray) else _vector(value)
        for name, value in objects.items()
        if name not in tables and len(_shape(value)) in (1, 2)
    }
    if options.is_response_file and not tables and vectors:
        size = max(map(len, vectors.values()))
        objects["data"] = pd.DataFrame({n: v for n, v in vectors.items() if len(v) == size})
        tables, vectors = ["data"], {}
    if not tables:
        raise InputError(f"{file_name} is {kind} with no matrix or data frame.{advice}")
    name = chosen(tables, options.sheet, file_name, "matrices")
    return {
        way: _beside(replace(table, format=kind), vectors).noting(
            *[f"object {name!r}"] * (len(objects) > 1)
        )
        for way, table in _ways(file_name, objects[name], options).items()
    }


def _flattened(value: Any, name: str) -> Iterator[tuple[str, Any]]:
    """The objects within lists and structures, under their own names where those are distinct."""
    if not isinstance(value, dict):
        yield name, value
        return
    seen = set()
    for key, inner in value.items():
        for found, leaf in _flattened(inner, str(key)):
            yield (f"{key}${found}" if found in seen else found), leaf
            seen.add(found)


def _shape(value: Any) -> tuple[int, ...]:
    return tuple(getattr(value, "shape", ()))


def _vector(value: Any) -> Any:
    if isinstance(value, pd.DataFrame):
        return value.iloc[:, 0].array
    values = value.toarray() if hasattr(value, "toarray") else value
    return pd.Series(
        np.ma.ravel(values if np.ma.isMaskedArray(values) else np.asarray(values))
    ).array


def _ways(file_name: str, value: Any, options: ReadOptions) -> Ways:
    if isinstance(value, pd.DataFrame):
        is_counted = isinstance(value.index, pd.RangeIndex)
        frame = value if is_counted else value.rename_axis("").reset_index()
        return both_ways(frame_table(file_name, frame), options)
    # A matrix with dimnames comes as an xarray.
    names = (
        [value.coords.get(axis) for axis in value.dims] if hasattr(value, "dims") else [None, None]
    )
    matrix = value.to_numpy() if hasattr(value, "dims") else value
    if np.ma.isMaskedArray(matrix):
        matrix = np.ma.filled(matrix.astype(float), np.nan)
    rows, columns = (None if labels is None else labels.to_numpy() for labels in names)
    return bare_ways(named(matrix_table(file_name, matrix), rows, columns), options)


def _beside(table: Table, vectors: dict[str, Any]) -> Table:
    fitting = {name: values for name, values in vectors.items() if len(values) == table.n_rows}
    if not fitting:
        return table
    own = {} if table.traits is None else {n: c.array for n, c in table.traits.frame().items()}
    return with_traits(table, frame_table(table.file_name, pd.DataFrame(own | fitting)))
