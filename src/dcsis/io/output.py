"""Writing results: whole or not at all, and with users' text kept as text."""

from __future__ import annotations

import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    import pandas as pd

ROWS_PER_WRITE = 10_000
# Text that already starts with apostrophes gains one too, so that the rule can be undone.
FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r])")
SIGNED_NUMBER = re.compile(r"[+-]\d+(\.\d+)?")
# Semicolons and tabs separate cells in some spreadsheets, and # starts a comment in R.
NEEDS_QUOTES = re.compile(r'[,;\t"\r\n#]|^\s|\s$')


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a path to write to, which becomes `path` only if the block succeeds."""
    if Path(path).is_char_device() or Path(path).is_fifo():
        yield Path(path)  # Renaming over /dev/null or a pipe would destroy it.
        return
    target = Path(os.path.realpath(path))
    # The suffix stays because writers choose their format by it.
    draft = target.with_name(f".{secrets.token_hex(6)}.partial{target.suffix}")
    try:
        try:
            draft.touch(exist_ok=False)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        yield draft
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def write_csv(
    frame: pd.DataFrame, target: str | os.PathLike[str] | TextIO, separator: str = ","
) -> None:
    """Write a frame without its index, as UTF-8 with floats that read back exactly.

    Text that a spreadsheet would run as a formula gets an apostrophe in front.
    """
    if isinstance(target, str | os.PathLike):
        with replacing(target) as draft, draft.open("w", encoding="utf-8", newline="") as stream:
            write_csv(frame, stream, separator)
        return
    target.write(separator.join(map(csv_cell, frame.columns)) + "\n")
    for start in range(0, len(frame), ROWS_PER_WRITE):
        part = frame.iloc[start : start + ROWS_PER_WRITE]
        columns = [_csv_cells(column) for _, column in part.items()]
        target.write("".join(separator.join(row) + "\n" for row in zip(*columns, strict=True)))


def csv_cell(value: object) -> str:
    """
    >>> print(csv_cell("=A1"), csv_cell("a;b"), csv_cell(-0.1), csv_cell("-12"))
    '=A1 "a;b" -0.1 -12
    """
    text = str(value)
    if isinstance(value, int | float):
        return text
    if FORMULA.match(text) and not SIGNED_NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if NEEDS_QUOTES.search(text) else text


def _csv_cells(column: pd.Series) -> list[str]:
    spell = str if column.dtype.kind in "biuf" else csv_cell
    values = zip(column.tolist(), column.isna().tolist(), strict=True)
    return ["" if is_missing else spell(value) for value, is_missing in values]
