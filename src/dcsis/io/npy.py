"""NumPy's .npy files."""

from __future__ import annotations

import tokenize
from io import FileIO
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dcsis.base.limits import MAX_FEATURES, check_limit
from dcsis.errors import InputError
from dcsis.io.raw import RawMatrix
from dcsis.io.stored import StoredTable
from dcsis.io.table import Places


class NpyTable(StoredTable):
    def __init__(self, path: Path, matrix: RawMatrix) -> None:
        self._path, self._matrix = path, matrix
        self.file_name, self.notes, self.n_rows = path.name, [], matrix.n_rows
        self.row_names, self.column_names = None, pd.RangeIndex(matrix.n_columns)

    def transposed(self) -> NpyTable:
        return NpyTable(self._path, self._matrix.transposed())

    def read(self, columns: Places) -> NDArray:
        with FileIO(self._path) as file:
            return self._matrix.read(file, columns)


def open_npy(path: Path) -> NpyTable:
    with path.open("rb") as file:
        try:
            if np.lib.format.read_magic(file) == (1, 0):
                shape, is_fortran, dtype = np.lib.format.read_array_header_1_0(file)
            else:
                shape, is_fortran, dtype = np.lib.format.read_array_header_2_0(file)
        except (ValueError, SyntaxError, tokenize.TokenError) as error:
            raise InputError(f"{path.name} is a damaged .npy file: {error}") from None
        offset = file.tell()
    if dtype.kind not in "biuf":
        raise InputError(f"{path.name} holds values of type {dtype}, not real numbers.")
    if len(shape) not in (1, 2) or min(shape) < 1:
        raise InputError(f"{path.name} has the shape {shape}, but a matrix is needed.")
    n_rows, n_columns = (*shape, 1)[:2]
    check_limit(max(shape), MAX_FEATURES, f"rows or columns in {path.name}", "Split the file.")
    needed, size = offset + n_rows * n_columns * dtype.itemsize, path.stat().st_size
    if size < needed:
        raise InputError(f"{path.name} is cut short: it has {size:,} of {needed:,} bytes.")
    return NpyTable(path.absolute(), RawMatrix(offset, dtype, n_rows, n_columns, is_fortran))
