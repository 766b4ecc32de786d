"""Parquet files, with features in columns or in rows."""

from __future__ import annotations

import tempfile
import weakref
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from dcsis.base.limits import MAX_FEATURES, check_limit
from dcsis.errors import InputError
from dcsis.inputs.columns import Columns
from dcsis.io.raw import RawMatrix
from dcsis.io.row_names import find_row_names
from dcsis.io.stored import StoredTable
from dcsis.io.table import Places, ReadOptions

# Arrow holds several times the stored metadata in memory.
MAX_METADATA_BYTES = 500_000_000
EXACT_IN_FLOAT32 = {pa.bool_(), pa.int8(), pa.uint8(), pa.int16(), pa.uint16(), pa.float32()}
COLUMNS_PER_LOAD = 1000
UNNAMED_INDEX = r"^__index_level_\d+__$"


class ParquetTable(StoredTable):
    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.file_name, self.notes = path.name, []
        with damage_reported(path.name):
            self.file = _open(path)
            schema = self.file.schema_arrow
        self.n_rows = self.file.metadata.num_rows
        check_limit(self.n_rows, MAX_FEATURES, f"rows in {path.name}", "Split the file.")
        if not (self.n_rows and len(schema)):
            raise InputError(f"{path.name} has no rows of data.")
        names, types = pd.Index(schema.names), schema.types
        for name, kind in zip(schema.names, types, strict=True):
            if kind.num_fields:
                raise InputError(f"In {path.name}, {name!r} holds lists or records. Flatten it.")
        numeric = set(filter(_is_numeric, set(types)))
        is_number = np.array([kind in numeric for kind in types], bool)
        self.exact_dtype = np.dtype(np.float32 if numeric <= EXACT_IN_FLOAT32 else np.float64)
        is_text = ~is_number & ~np.array([pa.types.is_temporal(kind) for kind in types])
        self.row_names, taken = self._find_row_names(schema, names, is_text, options)
        self.stored_columns = np.delete(np.arange(len(names)), np.array(taken, np.intp))
        self.column_names = names[self.stored_columns]
        self.is_number = is_number[self.stored_columns]

    def _find_row_names(
        self, schema: pa.Schema, names: pd.Index, is_text: NDArray, options: ReadOptions
    ) -> tuple[pd.Index | None, list[int]]:
        def column(place: int) -> pd.Index:
            with damage_reported(self.file_name):
                cells = self._load([place]).column(0).cast(pa.large_string()).fill_null("")
            return pd.Index(cells.to_pandas()).rename(None)

        index = _pandas_index(schema, names)
        first = index[0] if index else 0
        names = names.str.replace(UNNAMED_INDEX, "", regex=True)
        if index and names[first] not in ("", *options.variables) and options.id_column is None:
            return column(first).rename(names[first]), index
        row_names, taken = find_row_names(names, is_text, column, first, options, self.file_name)
        return row_names, [*taken, *(place for place in index if not names[place])]

    def _load(self, stored_columns: list[int]) -> pa.Table:
        # By position, since a look-up by name costs time in proportion to the file's width.
        with damage_reported(self.file_name):
            loaded = self.file.reader.read_all(column_indices=stored_columns, use_threads=False)
            loaded.validate(full=True)
        return loaded

    def read(self, columns: Places) -> NDArray:
        block = np.empty((len(columns), self.n_rows), self.exact_dtype)
        for start in range(0, len(columns), COLUMNS_PER_LOAD):
            part = slice(start, start + COLUMNS_PER_LOAD)
            loaded = self._load(self.stored_columns[columns[part]].tolist())
            block[part] = _stacked(loaded.columns, self.exact_dtype)
        return block.T

    def frame(self, rows: Places, columns: Places, as_text: Collection[int] = ()) -> pd.DataFrame:
        self.check_fits_in_memory(columns)
        is_number = self.is_number[columns]
        parts = []
        if is_number.any():
            numbers = super().frame(rows, columns[is_number])
            parts.append(numbers.set_axis(np.flatnonzero(is_number), axis=1))
        for place in np.flatnonzero(~is_number):
            cells = self._load([self.stored_columns[columns[place]]]).column(0).take(rows)
            parts.append(cells.to_pandas().rename(place).set_axis(self.row_index(rows)))
        frame = pd.concat([part.reset_index(drop=True) for part in parts], axis=1)
        return self.labelled(frame.sort_index(axis=1), rows, columns, as_text)

    def features(
        self, rows: Places, columns: Places, as_text: Collection[int] = ()
    ) -> pd.DataFrame | Columns:
        if self.is_number[columns].all():
            return super().features(rows, columns, as_text)
        return self.frame(rows, columns, as_text)

    def transposed(self) -> ParquetRows:
        return ParquetRows(self)


class ParquetRows(StoredTable):
    """The file's rows as columns.

    Arrow streams rows at a cost of 2 MB for each column, and only forward. So each row group is
    decoded once, a column at a time, into a nameless temporary file from which blocks are read.
    """

    def __init__(self, table: ParquetTable) -> None:
        self._table = table
        self.file_name, self.notes = table.file_name, table.notes
        self.n_rows, self.row_names = len(table.column_names), table.column_names
        no_names = table.row_names is None
        self.column_names = pd.RangeIndex(table.n_rows) if no_names else table.row_names
        self._matrix = RawMatrix(0, table.exact_dtype, self.n_rows, table.n_rows, False)
        groups = map(table.file.metadata.row_group, range(table.file.num_row_groups))
        self._group_starts = np.cumsum([0, *(group.num_rows for group in groups)])
        self._decoded: set[int] = set()

    @cached_property
    def _scratch(self) -> Any:
        file = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, file.close)
        return file

    def transposed(self) -> ParquetTable:
        return self._table

    def annotation_rows(self) -> Places:
        return np.flatnonzero(~self._table.is_number)

    def read(self, columns: Places) -> NDArray:
        groups = np.unique(np.searchsorted(self._group_starts, columns, side="right") - 1)
        for group in sorted(set(groups.tolist()) - self._decoded):
            try:
                self._decode(group)
            except OSError as error:
                raise InputError(
                    f"{self.file_name} cannot be unpacked in the temporary folder "
                    f"({error.strerror}). Set TMPDIR to a folder with more room."
                ) from None
        return self._matrix.read(self._scratch, columns)

    def _decode(self, group: int) -> None:
        table, dtype = self._table, self._matrix.dtype
        self._scratch.truncate(self.n_rows * table.n_rows * dtype.itemsize)
        for sample in np.flatnonzero(table.is_number).tolist():
            with damage_reported(self.file_name):
                cells = table.file.reader.read_row_group(
                    group, column_indices=[int(table.stored_columns[sample])], use_threads=False
                )
            first_value = sample * table.n_rows + int(self._group_starts[group])
            self._scratch.seek(first_value * dtype.itemsize)
            self._scratch.write(_stacked(cells.columns, dtype).data)
        self._scratch.flush()
        self._decoded.add(group)


@contextmanager
def damage_reported(file_name: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(f"{file_name} is damaged or cut short: {error}") from None


def _open(path: Path) -> pq.ParquetFile:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 8))
        tail = file.read()
    if tail.endswith(b"PAR1"):
        remedy = "Store the features in rows, or as .npy."
        what = f"bytes of column metadata in {path.name}"
        check_limit(int.from_bytes(tail[:4], "little"), MAX_METADATA_BYTES, what, remedy)
    return pq.ParquetFile(
        pa.OSFile(str(path)),
        pre_buffer=False,
        thrift_string_size_limit=MAX_METADATA_BYTES,
        thrift_container_size_limit=MAX_METADATA_BYTES,
    )


def _pandas_index(schema: pa.Schema, names: pd.Index) -> list[int]:
    """The columns in which pandas stored its index, without parsing its notes on all others."""
    notes = (schema.metadata or {}).get(b"pandas", b"")
    if not notes or notes.startswith(b'{"index_columns": [{') or b'"index_columns": []' in notes:
        return []
    stored = schema.pandas_metadata.get("index_columns", [])
    return np.flatnonzero(names.isin([name for name in stored if isinstance(name, str)])).tolist()


def _is_numeric(kind: pa.DataType) -> bool:
    types = pa.types
    checks = (
        types.is_floating,
        types.is_integer,
        types.is_boolean,
        types.is_decimal,
        types.is_null,
    )
    return any(check(kind) for check in checks)


def _stacked(columns: list[pa.ChunkedArray], dtype: np.dtype) -> NDArray:
    block = np.empty((len(columns), len(columns[0])), dtype)
    for values, column in zip(block, columns, strict=True):
        if column.null_count or pa.types.is_decimal(column.type):
            column = column.cast(pa.float64(), safe=False)
        values[:] = column.to_numpy(zero_copy_only=False)
    return block
