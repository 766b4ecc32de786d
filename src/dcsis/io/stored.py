"""Numeric matrices that stay on disk and are read a block of features at a time."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Collection

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dcsis.base.limits import MAX_CELLS_IN_MEMORY, check_limit
from dcsis.inputs.columns import Columns, Positions
from dcsis.inputs.frames import distinct_labels
from dcsis.io.table import Places, Table, as_slice


class StoredTable(Table):
    @abstractmethod
    def read(self, columns: Places) -> NDArray:
        """Every row of these columns, which ascend."""

    def frame(self, rows: Places, columns: Places, as_text: Collection[int] = ()) -> pd.DataFrame:
        self.check_fits_in_memory(columns)
        ascending, order = np.unique(columns, return_inverse=True)
        frame = pd.DataFrame(self.read(ascending)[as_slice(rows)][:, as_slice(order)])
        return self.labelled(frame, rows, columns, as_text)

    def features(
        self, rows: Places, columns: Places, as_text: Collection[int] = ()
    ) -> pd.DataFrame | Columns:
        if np.isin(list(as_text), columns).any():
            return self.frame(rows, columns, as_text)
        return StoredColumns(self, rows, columns)

    def check_fits_in_memory(self, columns: Places) -> None:
        what = f"cells of {self.file_name} in memory"
        remedy = "Only numeric features are read in blocks: leave out the others with --exclude."
        check_limit(self.n_rows * len(columns), MAX_CELLS_IN_MEMORY, what, remedy)

    def labelled(
        self, frame: pd.DataFrame, rows: Places, columns: Places, as_text: Collection[int]
    ) -> pd.DataFrame:
        for place in np.flatnonzero(np.isin(columns, list(as_text))):
            frame.isetitem(place, frame.iloc[:, place].astype("category"))
        frame.index, frame.columns = self.row_index(rows), self.column_names[columns]
        return frame


class StoredColumns(Columns):
    def __init__(self, table: StoredTable, rows: Places, columns: Places) -> None:
        self._table, self._rows, self._columns = table, as_slice(rows), columns
        self.n_rows = len(rows)
        self.labels = distinct_labels(table.column_names[as_slice(columns)])
        self.row_labels = None if table.row_names is None else table.row_names[rows]

    def read(self, positions: Positions) -> NDArray:
        columns = self._columns[positions]
        if not len(columns):
            return np.empty((self.n_rows, 0))
        if (np.diff(columns) > 0).all():
            return self._table.read(columns)[self._rows]
        ascending, order = np.unique(columns, return_inverse=True)
        return self._table.read(ascending)[self._rows][:, order]
