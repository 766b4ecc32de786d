"""A user's file, or pair of files, as features and a response."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from dcsis.errors import InputError, counted, listing, warn
from dcsis.inputs.columns import Columns
from dcsis.inputs.frames import distinct_labels
from dcsis.io.formats import open_table
from dcsis.io.names import exact_matches, find_all, find_name, folded
from dcsis.io.orientation import by_sample_names, by_variables, orientations
from dcsis.io.pairing import pair_samples
from dcsis.io.table import Places, ReadOptions, Table

Names = str | Iterable[str]
SUMMARY_NAMES = {"total", "totals", "grand total", "sum", "mean", "average"}


@dataclass(frozen=True)
class Dataset:
    X: pd.DataFrame | Columns
    y: pd.Series | pd.DataFrame
    # One or two lines on how the files were read.
    description: str
    # The columns asked for with `side`, row for row with y.
    side: pd.DataFrame = field(default_factory=pd.DataFrame)
    # Several lines on how the files were understood.
    details: str = ""

    @property
    def labels(self) -> pd.Index:
        """The features' names, as `read_groups` takes them."""
        return self.X.labels if isinstance(self.X, Columns) else self.X.columns


def read_dataset(
    path: str | os.PathLike[str],
    response: Names,
    *,
    response_file: str | os.PathLike[str] | None = None,
    samples: str = "auto",
    sheet: str | None = None,
    exclude: Names = (),
    categorical: Names = (),
    id_column: str | None = None,
    response_sheet: str | None = None,
    response_id_column: str | None = None,
    missing: Names = (),
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header_line: int | None = None,
    side: Names = (),
) -> Dataset:
    """Read delimited text, a workbook, Parquet or .npy. docs/files.md explains the options."""
    response, exclude, categorical, missing = map(
        _listed, (response, exclude, categorical, missing)
    )
    if not response:
        raise InputError("Name the response.")
    if samples not in ("auto", "rows", "columns"):
        raise InputError(f"samples must be 'auto', 'rows' or 'columns', not {samples!r}.")
    side = _listed(side)
    variables = [*response, *categorical, *side]
    options = ReadOptions(
        sheet, id_column, separator, decimal, encoding, header_line, missing, variables
    )
    if response_file is None and response_sheet is not None:
        response_file = path
    if response_file is None:
        ways = _orientations(Path(path), options, samples)
        way = by_variables(ways, response)
        responses = ways[way]
    else:
        # The small file goes first, so that a misspelt response fails at once.
        response_options = replace(
            options,
            sheet=response_sheet,
            id_column=response_id_column,
            separator=None,
            header_line=None,
            is_response_file=True,
        )
        responses = _read_responses(Path(response_file), response, response_options)
        if responses.row_names is not None:
            options = replace(options, join_column=responses.row_names.name or "")
        ways = orientations(open_table(Path(path), options), samples)
        way = by_sample_names(ways, responses)
    table = ways[way]

    targets = np.array(
        [find_name(n, responses.column_names, responses.file_name) for n in response]
    )
    if len(set(targets)) < len(targets):
        raise InputError(f"A response is named twice: {listing(response)}.")
    rows, columns, left_out = _kept(table, exclude, way)
    if responses is table:
        partners, source = rows, ""
        columns = columns[~np.isin(columns, targets)]
    else:
        rows, partners, pairing = pair_samples(table, rows, responses)
        source = f" from {responses.file_name}, {pairing}"
        # A copy of the response among the features would come first and mean nothing.
        copies = [place for name in response for place in _named(name, table)]
        columns = columns[~np.isin(columns, copies)]
        left_out += table.column_names[copies].tolist()
    parts = []
    for name in side:
        owner, places = (responses, partners) if _named(name, responses) else (table, rows)
        place = find_name(name, owner.column_names, owner.file_name)
        part = owner.frame(places, np.array([place]), [place] if name in categorical else [])
        parts.append(part.set_axis(table.row_index(rows)).set_axis([name], axis=1))
        columns = columns[~np.isin(columns, [place] if owner is table else _named(name, table))]
    beside = pd.concat(parts, axis=1) if parts else pd.DataFrame(index=table.row_index(rows))
    if not len(columns):
        raise InputError(f"{table.file_name} has no features besides the response.")

    text_targets = [t for n, t in zip(response, targets, strict=True) if n in categorical]
    text_columns = _places([n for n in categorical if n not in response + side], table)
    y = responses.frame(partners, targets, text_targets).set_axis(table.row_index(rows))
    _warn_of_lookalike_classes(y)
    X = table.features(rows, columns, text_columns)
    if isinstance(X, pd.DataFrame):
        X.columns = distinct_labels(X.columns)

    summary = (
        f"{table.file_name}: {counted(len(rows), 'sample')} in {way}, "
        f"{counted(len(columns), 'feature')}; response {listing(y.columns.tolist())}{source}."
    )
    notes = _notes(table, responses, X, left_out)
    text = summary + notes
    return Dataset(X, y.iloc[:, 0] if len(response) == 1 else y, text, beside, text)


def _listed(names: Names) -> list[str]:
    return [str(name) for name in ([names] if isinstance(names, str | int) else names)]


def _orientations(path: Path, options: ReadOptions, samples: str) -> dict[str, Table]:
    table = open_table(path, options)
    is_bare_matrix = isinstance(table.column_names, pd.RangeIndex)
    return orientations(table, "rows" if samples == "auto" and is_bare_matrix else samples)


def _read_responses(path: Path, response: list[str], options: ReadOptions) -> Table:
    ways = _orientations(path, options, "auto")
    table = ways["rows"]
    # A .npy file has no names, so its columns take the ones given.
    if isinstance(table.column_names, pd.RangeIndex) and len(table.column_names) == len(response):
        table.column_names = pd.Index(response)
    return ways[by_variables(ways, response, "Rename one of them.")]


def _named(name: str, table: Table) -> list[int]:
    is_positional = isinstance(table.column_names, pd.RangeIndex)
    return [] if is_positional else exact_matches(name, table.column_names).tolist()


def _places(names: Sequence[str], table: Table) -> list[int]:
    return [p for name in names for p in find_all(name, table.column_names, table.file_name)]


def _kept(table: Table, exclude: list[str], way: str) -> tuple[Places, Places, list[object]]:
    """The samples and the columns that remain, and the names of the others."""
    rows = table.annotation_rows().tolist() if way == "columns" else []
    if table.n_rows and folded(table.row_index(np.array([-1]))[0]) in SUMMARY_NAMES:
        rows.append(table.n_rows - 1)
    features = []
    for name in exclude:
        samples = [] if table.row_names is None else exact_matches(name, table.row_names).tolist()
        if samples and not len(exact_matches(name, table.column_names)):
            rows += samples
        elif table.row_names is None or name != table.row_names.name:
            features.append(name)
    rows, columns = sorted(set(rows)), sorted(set(_places(features, table)))
    left_out = table.column_names[columns].tolist() + table.row_index(np.array(rows, int)).tolist()
    if len(rows) == table.n_rows:
        raise InputError(f"{table.file_name} has no samples to screen.")
    kept_rows = np.delete(np.arange(table.n_rows), np.array(rows, int))
    return (
        kept_rows,
        np.delete(np.arange(len(table.column_names)), np.array(columns, int)),
        left_out,
    )


def _warn_of_lookalike_classes(y: pd.DataFrame) -> None:
    for name, column in y.select_dtypes(exclude=["number", "bool"]).items():
        classes = pd.Index(column.dropna().unique().tolist())
        alike = classes[classes.map(folded).duplicated(keep=False)].tolist()
        if alike:
            warn(f"{name!r} has classes that differ only in case or spacing: {listing(alike)}.")


def _notes(table: Table, responses: Table, X: pd.DataFrame | Columns, left_out: list) -> str:
    notes = list(table.notes)
    if responses is not table:
        notes += [f"{note} in {responses.file_name}" for note in responses.notes]
    if table.row_names is not None and table.row_names.name is not None:
        notes.append(f"sample names from {table.row_names.name!r}")
    if isinstance(X, pd.DataFrame):
        text = X.columns[[dtype.kind not in "biuf" for dtype in X.dtypes]].tolist()
        notes += [f"not numeric: {listing(text, 3)}"] if text else []
    if left_out:
        notes.append(f"left out {listing(left_out)}")
    line = "; ".join(notes)
    return f"\n{line[0].upper()}{line[1:]}." if notes else ""
