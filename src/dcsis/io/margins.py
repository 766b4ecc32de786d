"""Rows around a table's data: units under the header, and summaries and notes at the foot."""

import re
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dcsis.io.names import folded
from dcsis.io.table import ReadOptions, Table

MOST_UNIT_ROWS = 3
MOST_SUMMARY_ROWS = 15
COLUMNS_COMPARED = 8
# No sample has such a name.
SUMMARY_NAMES = {"total", "totals", "grand total", "sum", "mean", "average"}
SUMMARY = re.compile(
    rf"((grand|overall|column|group) )?({'|'.join(sorted(SUMMARY_NAMES))}|subtotals?|means|avg"
    r"|median|variance|sem|(std|st|standard)\.? ?(dev|deviation|err|error)[.a-z]*|minimum|maximum)"
    r"( ?\(.*\)| ?±.*)?"
)
# These are also names of genes, places and dogs.
STATISTICS: dict[str, Callable[..., Any]] = {
    r"((grand|column) )?(totals?|sum)|all|σ": np.nansum,
    r"means?|average|avg|ave?|m": np.nanmean,
    r"median|50%|q2": np.nanmedian,
    r"s\.?d\.?|std?\.? ?(dev.*)?|standard deviation": partial(np.nanstd, ddof=1),
    r"var|variance": partial(np.nanvar, ddof=1),
    r"s\.?e\.?m?\.?": lambda x, axis: np.nanstd(x, axis, ddof=1) / np.sqrt(len(x)),
    r"min\.?|minimum": np.nanmin,
    r"max\.?|maximum": np.nanmax,
    r"n|count": lambda x, axis: np.sum(~np.isnan(x), axis),
}
OTHER_STATISTICS = re.compile(
    r"\d+ ?%.*|q[1-3]|iqr|%? ?(cv|rsd).*|range|mode|p[ -]?value|.*\bci\b.*"
)
# HTSeq and STAR count the reads that belong to no gene in rows like these.
UNASSIGNED = re.compile(r"__(no_feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique)"
                        r"|N_(unmapped|multimapping|noFeature|ambiguous)")  # fmt: skip
UNITS = re.compile(r"|-+|units?|types?|[(\[].*[)\]]")


def without_margins(table: Table, options: ReadOptions, are_samples: bool) -> Table:
    """The table's rows of data. Names count for less where the rows may be features."""
    if table.n_rows < 3:
        return table
    is_text = table.is_text()
    numeric = np.flatnonzero(~is_text)
    looked_at = numeric[table.store.glance(table.rows, table.columns[numeric])]
    # The first column often holds codes, which no summary describes.
    data = table.with_columns(looked_at[looked_at > 0][:COLUMNS_COMPARED])
    if not len(data.columns):
        return table
    values = data.numbers().astype(np.float64)
    ends = np.unique(
        np.r_[: min(MOST_UNIT_ROWS + 1, len(values)), -MOST_SUMMARY_ROWS:0] % len(values)
    )
    labels = dict(zip(ends.tolist(), _labels(table.with_rows(ends), is_text), strict=True))
    asked_for = set(map(folded, options.variables))

    units = []
    for row in range(min(MOST_UNIT_ROWS, len(values) - 2)):
        label = folded(labels[row])
        may_be_units = are_samples or not is_text[0] or UNITS.fullmatch(label)
        if not (may_be_units and _is_worded(table, row, numeric)) or label in asked_for:
            break
        units.append(row)
    start = _start_of_foot(values[len(units) :], labels, len(units), are_samples, asked_for)
    foot = list(range(start, len(values)))
    counts = [row for row in labels if row < start and UNASSIGNED.fullmatch(labels[row])]
    for why, rows in (("units", units), ("summary rows", foot + counts)):
        names = [labels[row] or f"row {row + 1}" for row in rows]
        if rows is units:
            names = [_units_shown(table, row, numeric) for row in rows]
        table = table.leaving_out(why, names)
    dropped = units + foot + counts
    return table.with_rows(np.delete(np.arange(len(values)), dropped)) if dropped else table


def _labels(table: Table, is_text: NDArray) -> list[str]:
    """For each row, a cell that names a statistic, or else its first cell."""
    places = dict.fromkeys([0, *np.flatnonzero(is_text)[:2].tolist(), 1])
    columns = [table.written(place).tolist() for place in places if place < len(is_text)]
    return [
        next((cell for cell in cells if cell and _names_statistic(_bare(cell))), cells[0])
        if not cells[0] or cells[0].isdecimal()
        else cells[0]
        for cells in zip(*columns, strict=True)
    ]


def _bare(label: str) -> str:
    return folded(label).strip(":*# ")


def _names_statistic(label: str) -> bool:
    patterns = [SUMMARY.pattern, OTHER_STATISTICS.pattern, *STATISTICS]
    return any(re.fullmatch(pattern, label) for pattern in patterns if label != "m")


def _is_worded(table: Table, row: int, numeric: NDArray) -> bool:
    """Whether a row has words in columns of numbers, and no number."""
    rows, columns = table.rows[[row]], table.columns[numeric[:1000]]
    has_words = table.store.is_text(rows, columns).any()
    return bool(has_words and np.isnan(table.store.numbers(rows, columns)).all())


def _units_shown(table: Table, row: int, numeric: NDArray) -> str:
    first = table.with_rows(np.array([row]))
    cells = dict.fromkeys(first.written(place)[0] for place in numeric[:COLUMNS_COMPARED])
    return ", ".join([cell for cell in cells if cell][:3])


def _start_of_foot(
    values: NDArray, labels: dict[int, str], offset: int, are_samples: bool, asked_for: set[str]
) -> int:
    """The first of the last rows, if all of them sum up or comment on the rows above."""
    end = start = len(values)
    for row in range(end - 1, max(1, end - MOST_SUMMARY_ROWS - 1), -1):
        label = _bare(labels[row + offset])
        is_blank = np.isnan(values[row]).all()
        if label in asked_for:
            break
        is_note = is_blank and (len(label.split()) > 2 or ": " in label)
        if (
            is_note
            or (are_samples and SUMMARY.fullmatch(label))
            or (not is_blank and _sums_up(values[row], values[:row], label))
        ):
            start = row
        elif not (is_blank or not label or _names_statistic(label)):
            break
    return start + offset


def _sums_up(row: NDArray, above: NDArray, label: str) -> bool:
    """Whether a row holds the statistic that its label names. Any label may head a sum or mean."""
    named = [how for pattern, how in STATISTICS.items() if re.fullmatch(pattern, label)]
    with warnings.catch_warnings(action="ignore"):
        is_compared = ~np.isnan(row) & (np.nanmax(above, axis=0) > np.nanmin(above, axis=0))
        if is_compared.sum() < (1 if named else 3) or len(above) < 4:
            return False
        row, above = row[is_compared], above[:, is_compared]
        for how in named or (np.nansum, np.nanmean):
            exact = how(above, axis=0)
            error = np.abs(exact - row)
            is_rounded = np.any([error <= _half_unit(row, digits) for digits in range(10)], axis=0)
            if named and np.mean(is_rounded | (error < 0.06 * np.abs(exact))) > 0.7:
                return True
            # Without a label that says so, a value that is rounded coarsely is no evidence.
            if (
                is_rounded.all()
                and (error < 0.01 * np.abs(exact)).all()
                and _stand_out(error, above)
            ):
                return True
    return False


def _half_unit(values: NDArray, digits: int) -> NDArray:
    """The most that rounding can have moved the values, if they have so many decimals."""
    return np.where(
        np.round(values, digits) == values, 0.501 * 10.0**-digits, 1e-9 * np.abs(values)
    )


def _stand_out(errors: NDArray, above: NDArray) -> bool:
    """Whether a row of data would hardly come so near by chance."""
    return bool(np.prod(np.minimum(1, errors / np.nanstd(above, axis=0))) < 1e-6)
