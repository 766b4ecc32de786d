"""What the commands print. Users' text passes through here as plain text only."""

import re
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO

from dcsis.base.option import declared, flags_of
from dcsis.engine.options import Screening
from dcsis.errors import DataWarning

# Control characters, and the marks that reverse the direction of text.
UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
# How the library's messages spell what are options here.
FLAGS = {name: flags_of(name, about)[0] for name, (_, about) in declared(Screening).items()}
KEYWORD = re.compile(
    rf"(?<= )({'|'.join(FLAGS)})=(?:True|'(\w+)'|(\d[\d.]*\b)|(?=[ ,.]))"
    rf"|^({'|'.join(FLAGS)})(?= must )"
)
SECONDS_BETWEEN_LOG_LINES = 10.0


def printable(text: str) -> str:
    r"""
    >>> print(printable("Δ9\x1b[2J"))
    Δ9\x1b[2J
    """
    return UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def with_option_names(message: str) -> str:
    """
    >>> with_option_names("Pass bias_corrected=True or ungrouped='drop'.")
    'Pass --bias-corrected or --ungrouped drop.'
    """

    def option(keyword: re.Match[str]) -> str:
        return f"{FLAGS[keyword[1] or keyword[4]]} {keyword[2] or keyword[3] or ''}".rstrip()

    return KEYWORD.sub(option, message)


def say(message: str) -> None:
    print(*map(printable, message.split("\n")), sep="\n", file=sys.stderr)


def show_table(
    headings: Sequence[str], rows: Sequence[Sequence[str]], left: Sequence[str], stream: TextIO
) -> None:
    """Columns whose headings are in `left` hold text. The others hold numbers."""
    from rich.cells import cell_len

    encoding = stream.encoding or "utf-8"
    lines = [
        [printable(cell).encode(encoding, "backslashreplace").decode(encoding) for cell in row]
        for row in [headings, *rows]
    ]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True))
        padded = zip(headings, line, gaps, strict=True)
        text = "  ".join(cell + gap if name in left else gap + cell for name, cell, gap in padded)
        print(text.rstrip(), file=stream)
    stream.flush()


@contextmanager
def plain_warnings() -> Iterator[None]:
    def show(message: Warning | str, *_: object, **__: object) -> None:
        say(f"Warning: {with_option_names(str(message))}")

    with warnings.catch_warnings():
        warnings.simplefilter("default", DataWarning)
        warnings.showwarning = show
        yield


@contextmanager
def progress(activity: str) -> Iterator[Callable[[int, int], None]]:
    """Yield `advance(done, total)`: a bar on a terminal, and a line now and then in a log."""
    if not sys.stderr.isatty():
        yield _logger(activity)
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True, soft_wrap=True), transient=True) as bar:
        task = bar.add_task(activity, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _logger(activity: str) -> Callable[[int, int], None]:
    last_line = time.monotonic()

    def advance(done: int, total: int) -> None:
        nonlocal last_line
        if time.monotonic() - last_line >= SECONDS_BETWEEN_LOG_LINES and total:
            last_line = time.monotonic()
            say(f"{activity}: {done / total:.0%}")

    return advance
