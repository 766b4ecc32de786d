"""The columns by which two files might be joined, and how much speaks for each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dcsis.io.keys import INSIDE, NUMBER, Keys, combined, equal_names, names_inside
from dcsis.io.names import are_among, folded, folded_all, matching, parts
from dcsis.io.row_names import ROW_NUMBERS, is_counter, is_identifier
from dcsis.io.table import ReadOptions, Table, Ways, spread

MOST_CANDIDATES = 30
MOST_COMBINED = 6
ROWS_GLANCED = 64
X_FIRST = ("x0", "x1", "X0", "X1")
# How seldom a column of numbers must fit the other file's by chance, to be taken for a key.
CHANCE = 1e-6
# Grades of evidence.
NONE, DOUBT, ROW_LABELS, SHARED_NUMBERS, NAMES = range(5)


@dataclass(frozen=True, eq=False)
class Column:
    cells: pd.Index
    # None for a header row, or names that stand under no heading.
    heading: str | None
    names_rows: bool = False
    is_chosen: bool = False
    # Its place among the features, if it is one.
    place: int | None = None
    # The headings of the columns that it combines, if it is not one itself.
    parts: tuple[str, ...] = ()

    @cached_property
    def is_numeric(self) -> bool:
        return bool(matching(self.cells[:1000], f"({NUMBER})?").all())

    @cached_property
    def numbers(self) -> NDArray:
        return pd.to_numeric(self.cells, errors="coerce").dropna().to_numpy()

    @cached_property
    def is_counter(self) -> bool:
        return is_counter(self.cells.str.lstrip("xX") if self.cells[0] in X_FIRST else self.cells)

    @cached_property
    def is_ascending(self) -> bool:
        """Whether it could be a counter from which some rows were removed."""
        if not (self.is_numeric and len(self.numbers)):
            return False
        return bool((np.diff(self.numbers) > 0).all() and self.numbers[-1] <= 2 * len(self.cells))

    @cached_property
    def is_unique(self) -> bool:
        return self.cells[self.cells != ""].is_unique

    @cached_property
    def is_distinct(self) -> bool:
        return 2 * self.cells.nunique() > len(self.cells)

    @cached_property
    def is_numbering(self) -> bool:
        """Whether it holds a program's row numbers, perhaps of rows since sorted or filtered."""
        is_unnamed = self.heading is not None and matching(pd.Index([self.heading]), ROW_NUMBERS)[0]
        return bool(is_unnamed and self.is_numeric)

    @cached_property
    def is_name(self) -> bool:
        is_headed = self.heading is not None and is_identifier(pd.Index([self.heading]))[0]
        return bool((self.names_rows or is_headed) and not self.is_numbering)


@dataclass(frozen=True, eq=False)
class Join:
    way: str
    ours: Column
    theirs: Column
    keys: Keys

    @cached_property
    def n_shared(self) -> int:
        return len(self.keys.shared())

    @property
    def share_heading(self) -> bool:
        ours, theirs = self.ours.heading, self.theirs.heading
        return ours is not None and theirs is not None and folded(ours) == folded(theirs)

    @property
    def spent_headings(self) -> list[str]:
        """The key's column, unless it is a measurement that happens to tell the samples apart."""
        key = self.ours
        is_measured = key.is_numeric and (key.numbers % 1 > 0).any()
        return [] if key.heading is None or is_measured else list(key.parts or [key.heading])

    @property
    def is_chosen(self) -> bool:
        return self.ours.is_chosen or self.theirs.is_chosen

    @property
    def follows_order(self) -> bool:
        return self.ours.is_ascending and self.theirs.is_ascending

    def covers(self, share: float) -> bool:
        """Whether it pairs this share of the samples of the smaller file."""
        return self.n_shared >= share * min(len(self.ours.cells), len(self.theirs.cells))

    def covers_both(self, share: float) -> bool:
        return self.n_shared >= share * max(len(self.ours.cells), len(self.theirs.cells))

    @cached_property
    def grade(self) -> int:
        ours, theirs, is_chosen = self.ours, self.theirs, self.is_chosen
        if not self.n_shared or not (is_chosen or ours.is_distinct or theirs.is_distinct):
            return NONE
        if (ours.is_chosen and theirs.is_chosen) or not matching(self.keys.shared(), NUMBER).all():
            is_named = (ours.is_name and theirs.is_name) or self.share_heading
            is_whole = self.keys.how != INSIDE
            return NAMES if self.covers(0.5) or (is_named and is_whole) else NONE
        return self._grade_of_numbers(is_chosen)

    def _grade_of_numbers(self, is_chosen: bool) -> int:
        """Numbers fit by chance far more easily than words, and small ones most of all."""
        ours, theirs = self.ours, self.theirs
        are_names = (ours.is_name and theirs.is_name) or (
            self.share_heading and not ours.is_numbering
        )
        is_nested = self.covers(1)
        if self.keys.how == INSIDE:
            return SHARED_NUMBERS if are_names and self.covers_both(0.8) else NONE
        if is_chosen and self.covers(0.5):
            return ROW_LABELS if ours.is_counter or theirs.is_counter else NAMES
        if ours.is_counter and theirs.is_counter:
            # They say no more than the order of the rows does.
            is_uneven = len(ours.cells) != len(theirs.cells)
            return (
                ROW_LABELS if are_names and self.share_heading and is_nested and is_uneven else NONE
            )
        if ours.is_numbering and theirs.is_numbering:
            return ROW_LABELS if self.covers(0.9) else NONE
        if ours.is_counter or theirs.is_counter:
            other = theirs if ours.is_counter else ours
            is_like = self.covers_both(0.5) or (ours.heading is not None and not ours.is_counter)
            if are_names and (self.covers(0.5) if self.share_heading else is_nested and is_like):
                return SHARED_NUMBERS
            is_telling = other.is_name or other.is_numbering or self.covers_both(1)
            return DOUBT if is_telling and self.covers(0.8) else NONE
        if ours.is_name and theirs.is_name:
            is_clear = self.share_heading or self.covers_both(0.5) or self._is_beyond_chance()
            if is_clear:
                return SHARED_NUMBERS if self.follows_order else NAMES
            return DOUBT if self.covers(0.5) else NONE
        is_plausible = self.share_heading or ours.is_name or theirs.is_name
        is_distinct = ours.is_distinct and theirs.is_distinct
        is_same = are_names and ours.is_unique and theirs.is_unique
        if self.covers(0.5) and (is_same or self._is_beyond_chance()):
            return SHARED_NUMBERS
        if is_distinct and (self.covers_both(1) or (is_plausible and self.covers_both(0.9))):
            return SHARED_NUMBERS if is_plausible else DOUBT
        return NONE

    def _is_beyond_chance(self) -> bool:
        """Whether the numbers lie so far apart that so many would not meet by luck."""
        from scipy.special import bdtrc

        sides = [np.unique(side.numbers) for side in (self.ours, self.theirs)]
        if all((numbers > 2**53).all() for numbers in sides):
            return True
        if any(len(numbers) < 4 or (numbers % 1 > 0).any() for numbers in sides):
            return self.share_heading and self.covers(0.9)
        step = min(np.median(np.diff(numbers)) for numbers in sides)
        return bool(bdtrc(self.n_shared - 1, min(map(len, sides)), 1 / step) < CHANCE)

    @property
    def merit(self) -> tuple[object, ...]:
        sides = (self.ours, self.theirs)
        naming = self.share_heading + sum(side.is_name for side in sides)
        return (
            self.grade > DOUBT and self.covers(0.5),
            self.grade,
            not self.follows_order,
            self.n_shared,
            self.covers_both(0.5),
            naming,
        )


def find_joins(ways: Ways, responses: Table, ours: ReadOptions, theirs: ReadOptions) -> list[Join]:
    """Every join for which there is some evidence, the best first."""
    others = list(_candidates(responses, ways.get("rows"), theirs))
    own = {way: list(_candidates(table, responses, ours)) for way, table in ways.items()}
    joins = [join for way in ways for join in _equal(way, own[way], others, Keys)]
    if not any(join.grade == NAMES and join.covers(1) for join in joins):
        joins = [join for way in ways for join in _equal(way, own[way], others)]
    # The wider searches take longer, and seldom beat names that match.
    if not any(join.grade == NAMES and join.covers(0.5) for join in joins):
        numeric = [] if _has_choice(others) else list(_whole_numbers(responses, theirs, others))
        for way, table in ways.items():
            held = [] if _has_choice(own[way]) else _holding(table, others + numeric, own[way])
            joins += _equal(way, own[way], numeric) + _equal(way, held, others + numeric)
            joins += [
                Join(way, a, b, names_inside(a.cells, b.cells))
                for a, b in product(own[way], others + numeric[:1])
                if _may_hold(a, b)
            ]
    is_settled = (j.grade > ROW_LABELS and j.theirs.is_unique and j.covers(0.5) for j in joins)
    if "rows" in ways and not (any(is_settled) or _has_choice(own["rows"] + others)):
        joins += _combinations(own["rows"], others)
    return sorted((join for join in joins if join.grade), key=lambda j: j.merit, reverse=True)


def _equal(
    way: str, ours: list[Column], theirs: list[Column], match: Callable[..., Keys] = equal_names
) -> list[Join]:
    pairs = (pair for pair in product(ours, theirs) if _may_meet(*pair))
    return [Join(way, a, b, match(a.cells, b.cells)) for a, b in pairs]


def _combinations(ours: list[Column], theirs: list[Column]) -> list[Join]:
    """The fewest columns of both files that name the rows together, as subject and visit do."""
    others = {folded(c.heading): c for c in theirs if c.heading and not c.is_numbering}
    shared = [(c, others[folded(c.heading)]) for c in ours if folded(c.heading) in others]
    shared = [pair for pair in shared if not (pair[0].is_unique and pair[1].is_unique)]
    for pairs in (c for size in (2, 3) for c in combinations(shared[:MOST_COMBINED], size)):
        if all(a.is_numeric and not a.is_name for a, _ in pairs):
            continue
        a, b = (_combination(side) for side in zip(*pairs, strict=True))
        join = Join("rows", a, b, Keys(a.cells, b.cells))
        if a.is_unique and b.is_unique and join.covers(0.5):
            return [join]
    return []


def _combination(columns: tuple[Column, ...]) -> Column:
    headings = tuple(str(column.heading) for column in columns)
    cells = combined([column.cells for column in columns])
    return Column(cells, " + ".join(headings), names_rows=True, parts=headings)


def _has_choice(columns: list[Column]) -> bool:
    return any(column.is_chosen for column in columns)


def _may_meet(ours: Column, theirs: Column) -> bool:
    return ours.is_distinct or theirs.is_distinct or ours.is_chosen or theirs.is_chosen


def _may_hold(ours: Column, theirs: Column) -> bool:
    is_text = not (ours.is_numeric and theirs.is_numeric)
    return is_text and ours.is_distinct and theirs.is_distinct and (ours.is_name or theirs.is_name)


def _candidates(table: Table, other: Table | None, options: ReadOptions) -> Iterator[Column]:
    """The row names, and the columns whose text or heading suggests a key."""
    names, seen = table.row_names, None
    if names is not None:
        seen = names.name
        if seen is None and table.traits is not None and names.equals(table.traits.written(0)):
            seen = table.traits.column_names[0]
        is_chosen = seen is not None and folded(seen) == folded(options.id_column)
        yield Column(names, seen, names_rows=True, is_chosen=is_chosen)
        if is_chosen:
            return
    responses = set(map(folded, options.responses))
    for part in parts(table):
        if not part.store.may_hold_names:
            continue
        headings = part.column_names
        is_likely = part.is_text() | is_identifier(headings)
        if other is not None:
            is_likely |= are_among(headings, other.column_names)
        for place in np.flatnonzero(is_likely | (part is table.traits))[:MOST_CANDIDATES].tolist():
            if headings[place] != seen and folded(headings[place]) not in responses:
                cells = part.written(place)
                yield Column(cells, str(cells.name), place=place if part is table else None)


def _whole_numbers(table: Table, options: ReadOptions, known: list[Column]) -> Iterator[Column]:
    """The response file's further columns of distinct whole numbers."""
    places, values = _glanced(table, known)
    is_whole = (values % 1 == 0).mean(axis=0) > 0.5
    is_whole &= ~folded_all(table.column_names[places]).isin(list(map(folded, options.responses)))
    for place in places[is_whole][:MOST_CANDIDATES].tolist():
        cells = table.written(place)
        is_leading = not place and table.row_names is None and cells.is_unique
        yield Column(cells, str(cells.name), names_rows=is_leading, place=place)


def _holding(table: Table, others: list[Column], known: list[Column]) -> list[Column]:
    """The further columns of numbers that hold the most values of the other file's."""
    wanted = [other.numbers for other in others if other.is_numeric and other.is_distinct]
    if not wanted:
        return []
    places, values = _glanced(table, known)
    n_held = np.max([np.isin(values, numbers).sum(axis=0) for numbers in wanted], axis=0)
    best = np.argsort(-n_held, kind="stable")[:5]
    return [
        Column(table.written(place), str(table.column_names[place]), place=place)
        for place in places[best[n_held[best] > 0]].tolist()
    ]


def _glanced(table: Table, known: list[Column]) -> tuple[NDArray, NDArray]:
    """Some rows of the columns of mostly distinct numbers that are cheap to read."""
    if not table.store.may_hold_names:
        return np.empty(0, np.intp), np.empty((1, 0))
    places = table.store.glance(table.rows, table.columns)
    places = places[~np.isin(places, [c.place for c in known if c.place is not None])]
    values = table.store.numbers(spread(table.rows, ROWS_GLANCED), table.columns[places])
    values = np.where(np.isfinite(values), values, np.nan)
    n_distinct = 1 + (np.diff(np.sort(values, axis=0), axis=0) > 0).sum(axis=0)
    # Long codes differ in digits that a float does not hold.
    is_distinct = (2 * n_distinct > len(values)) | (values > 2**53).all(axis=0)
    return places[is_distinct], values[:, is_distinct]
