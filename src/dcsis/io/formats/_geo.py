"""What GEO says of each sample, as columns."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from dcsis.io.numerals import MISSING_MARKS
from dcsis.io.parsing import parse_columns
from dcsis.io.table import ReadOptions, Table

# A sample's attributes without their prefix !Sample_, as in ("characteristics_ch1", "age: 45").
Attributes = list[tuple[str, str]]
USEFUL = re.compile(
    r"title|geo_accession|source_name|organism|description|platform_id|supplementary_file"
)
WITH_UNIT = re.compile(r"(-?\d+\.?\d*) ?([A-Za-z][A-Za-z ./]*)")
UNITS = re.compile(
    r"y|yo|y\.o\.|(yr|year|month|mo|week|wk|day|hour|hr|min)s?( old)?|[dh]|[mk]?g|[cm]m", re.I
)
MISSING = ("--", "N.A.", "ND", "not available", "unknown", "Unknown")


def sample_traits(file_name: str, samples: Iterable[Attributes], options: ReadOptions) -> Table:
    """The characteristics by their tags, and then the titles and accessions."""
    rows = [_named(attributes) for attributes in samples]
    names = sorted(
        dict.fromkeys(name for row in rows for name in row), key=lambda n: bool(USEFUL.match(n))
    )
    columns, notes = [], []
    for name in names:
        cells, unit = _as_numbers([row.get(name, "") for row in rows])
        columns.append((name, cells))
        notes += [f"{name!r} is in {unit}"] * (bool(unit) and name in options.variables)
    return replace(parse_columns(file_name, columns, options), notes=notes)


def _named(attributes: Attributes) -> dict[str, str]:
    row: dict[str, str] = {}
    counts: Counter[str] = Counter()
    for attribute, text in attributes:
        if attribute.startswith("characteristics"):
            channel = "" if attribute.endswith(("ch1", "characteristics")) else f":{attribute[-3:]}"
            pairs = [(tag + channel, value) for tag, value in _tagged(text)] or [(attribute, text)]
        else:
            pairs = [(attribute, text)] if USEFUL.match(attribute) else []
        for name, value in pairs:
            if value or name != attribute:
                row[f"{name}.{counts[name]}" if counts[name] else name] = value
            counts[name] += 1
    return row


def _tagged(text: str) -> list[tuple[str, str]]:
    """
    >>> _tagged("age: 45; tissue: liver, left lobe")
    [('age', '45'), ('tissue', 'liver, left lobe')]
    """
    parts = re.split(r"[;,]\s*(?=[A-Za-z][^:;,()]*: )", text.strip().rstrip(";"))
    if not all(":" in part for part in parts):
        parts = [text]
    pairs = (part.partition(": " if ": " in part else ":") for part in parts)
    return [(tag.strip(), value.strip()) for tag, colon, value in pairs if colon and tag.strip()]


def _as_numbers(cells: list[str]) -> tuple[list[str], str]:
    """Cells such as '45 years' as numbers, with their unit, if all the known ones have the same."""
    known = [cell for cell in cells if cell not in MISSING_MARKS and cell not in MISSING]
    matches = [WITH_UNIT.fullmatch(cell) for cell in known]
    units = {match[2].lower().removesuffix("s") if match else None for match in matches}
    if known and len(units) == 1 and matches[0] and UNITS.fullmatch(matches[0][2]):
        numbers = {match[0]: match[1] for match in matches if match}
        # A few times or doses may as well be classes.
        if len(numbers) > 5:
            return [numbers.get(cell, "") for cell in cells], matches[0][2]
    if known and all(re.fullmatch(r"-?\d+\.?\d*", cell) for cell in known):
        return ["" if cell in MISSING else cell for cell in cells], ""
    return cells, ""
