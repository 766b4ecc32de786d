"""From rows of cells to a table of numbers and words."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dcsis.base.limits import MAX_CELLS_IN_MEMORY, check_limit
from dcsis.errors import InputError
from dcsis.io.cells import CellTable
from dcsis.io.layout import Layout, find_layout, first_cells
from dcsis.io.numerals import AMBIGUOUS, GAPS, evident_decimal, parse_number, parse_plain
from dcsis.io.records import CELL_BREAK, Record, Records
from dcsis.io.row_names import find_row_names, likely_places
from dcsis.io.table import ReadOptions
from dcsis.io.text import USE_BINARY

BATCH_CHARACTERS = 1 << 20
# What pandas and R call an unnamed first column when a file has been through them twice.
INVENTED_NAME = re.compile(r"Unnamed: 0|\.\.\.1")


def parse_table(records: Records, options: ReadOptions) -> CellTable:
    layout = find_layout(records, options)
    names, width = layout.names, len(layout.names)
    most_rows = min(records.most_rows, records.most_cells // layout.least_width)
    check_limit(most_rows * width, MAX_CELLS_IN_MEMORY, f"cells in {records.file_name}", USE_BINARY)
    if INVENTED_NAME.fullmatch(names[0]):
        names[0] = ""
    column_names = pd.Index(names)
    id_places = [layout.margin, *likely_places(column_names, options, records.file_name)]

    reader = _CellReader(_decimal_mark(layout, records, options), options)
    numbers = np.empty((most_rows, width))
    codes = np.zeros((most_rows, width), np.int32)
    # Row names keep their spelling: 007 is not 7.
    id_cells: dict[int, list[str]] = {place: [] for place in id_places}
    lines: list[int] = []
    for batch in _batches(layout.rows):
        cells = pc.split_pattern(pa.array([row.text for row in batch]), CELL_BREAK).flatten()
        rows = slice(len(lines), len(lines) + len(batch))
        reader.read(cells, numbers[rows].reshape(-1), codes[rows].reshape(-1))
        for place, column in id_cells.items():
            column += [cell.strip() for cell in cells[place::width].to_pylist()]
        lines += [row.line for row in batch]
    if not lines:
        raise InputError(f"{records.file_name} has no rows of data.")

    table = CellTable(
        file_name=records.file_name,
        notes=records.notes,
        numbers=numbers[: len(lines)],
        codes=codes[: len(lines)],
        words=np.array([None, *reader.words], dtype=object),
        column_names=column_names,
        row_names=None,
        stored_columns=np.arange(width),
        stored_rows=np.arange(len(lines)),
        place=lambda row, _: records.place(lines[row]),
    )
    return _with_row_names(table, id_cells, options)


def _batches(rows: Iterator[Record]) -> Iterator[list[Record]]:
    batch, n_characters = [], 0
    for row in rows:
        batch.append(row)
        n_characters += len(row.text)
        if n_characters > BATCH_CHARACTERS:
            yield batch
            batch, n_characters = [], 0
    if batch:
        yield batch


def _decimal_mark(layout: Layout, records: Records, options: ReadOptions) -> str | None:
    """The decimal mark, or None where the first rows do not show one."""
    if options.decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be '.' or ',', not {options.decimal!r}.")
    if options.decimal or records.separator is None:
        return options.decimal or "."
    sample = [row for row in layout.sample if not row.is_comment]
    cells = [(row.line, cell) for row in sample for cell in first_cells(row)]
    mark = evident_decimal(cell for _, cell in cells[: 2000 if len(cells) > 4000 else None])
    if mark == ",":
        records.notes.append("decimal commas")
    if mark is None:
        # Only where semicolons separate cells is a point likely to mark thousands.
        for line, cell in cells:
            if AMBIGUOUS.fullmatch(cell) and ("," in cell or records.separator == ";"):
                raise InputError(
                    f"{records.place(line)}: {cell!r} could have a decimal mark or a thousands "
                    "mark. Give the decimal mark with --decimal . or --decimal ,"
                )
    return mark


class _CellReader:
    """Reads cells as numbers, gaps, or codes from 1 into a growing list of words."""

    def __init__(self, decimal: str | None, options: ReadOptions) -> None:
        self.decimal = decimal
        self.gaps = GAPS | {token.strip() for token in options.missing}
        numeric_gaps = (parse_number(token, decimal or ".") for token in options.missing)
        self.numeric_gaps = [number for number in numeric_gaps if number is not None]
        self.words: dict[str, int] = {}

    def read(self, cells: pa.Array, numbers: NDArray[np.float64], codes: NDArray[np.int32]) -> None:
        numbers[:] = parse_plain(cells, self.decimal or ".")
        rest = np.flatnonzero(np.isnan(numbers))
        if 10 * len(rest) > len(cells):  # Padded numbers should not take the slow way.
            numbers[:] = parse_plain(pc.utf8_trim_whitespace(cells), self.decimal or ".")
            rest = np.flatnonzero(np.isnan(numbers))
        if len(rest):
            distinct = cells.take(rest).dictionary_encode()
            meanings = np.array([self._meaning(cell) for cell in distinct.dictionary.to_pylist()])
            numbers[rest], codes[rest] = meanings[distinct.indices.to_numpy()].T
        if self.numeric_gaps:
            numbers[np.isin(numbers, self.numeric_gaps)] = np.nan

    def _meaning(self, cell: str) -> tuple[float, int]:
        cell = cell.strip()
        if cell in self.gaps:
            return np.nan, 0
        number = parse_number(cell, self.decimal or ".")
        if number is not None and (self.decimal or "," not in cell):
            return number, 0
        return np.nan, self.words.setdefault(cell, len(self.words) + 1)


def _with_row_names(
    table: CellTable, id_cells: dict[int, list[str]], options: ReadOptions
) -> CellTable:
    """Take the row names out of the columns, and drop columns that hold nothing at all."""
    names, first = table.column_names, next(iter(id_cells))
    is_text = 2 * np.count_nonzero(table.codes, axis=0) > table.n_rows

    def column(place: int) -> pd.Index:
        if place in id_cells:
            return pd.Index(id_cells[place])
        return pd.Index(table.spelled(slice(None), place), dtype=str).fillna("")

    table.row_names, taken = find_row_names(names, is_text, column, first, options, table.file_name)
    # With features in rows, names may repeat, as gene symbols do, or be numbers.
    spare = first + len(taken)
    is_only_counted = taken == [first] and not names[first] and not is_text[first]
    if spare < len(names) and (not taken or is_only_counted):
        cells = column(spare)
        if is_text[spare] or (not taken and cells.is_unique and cells.str.isdecimal().all()):
            table.spare_row_names = cells
    unnamed = [int(place) for place in np.flatnonzero(names == "") if place not in taken]
    is_empty = np.isnan(table.numbers[:, unnamed]) & (table.codes[:, unnamed] == 0)
    empty = np.array(unnamed, np.intp)[is_empty.all(axis=0)]
    if unnamed:
        table.column_names = pd.Index([name or f"column {i}" for i, name in enumerate(names, 1)])
    return table.without_columns([*taken, *empty])
