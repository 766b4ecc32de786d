"""What the library raises and warns, and how its messages list things."""

import difflib
import sys
import warnings
from collections.abc import Iterable, Sequence
from types import FrameType


class InputError(ValueError):
    """Data or options that cannot be used. The message names the cause.

    Examples
    --------
    >>> import dcsis
    >>> dcsis.screen([[1], [2], [3], [4]], [5, 5, 5, 5])
    Traceback (most recent call last):
    dcsis.errors.InputError: The response is constant, so no feature can depend on it.
    """


class MethodError(RuntimeError):
    """A screening method failed, or returned something other than one finite score per feature.

    Examples
    --------
    >>> import dcsis
    >>> try:
    ...     dcsis.screen([[1], [2], [3], [4]], [1, 3, 2, 5], method=lambda X, y: [0.1, 0.2])
    ... except dcsis.MethodError as error:
    ...     print(str(error).partition("returned ")[2])
    shape (2,) for 1 features; it must be (1,).
    """


class DataWarning(UserWarning):
    """The data was used, but not quite as it was given.

    Examples
    --------
    >>> import warnings, dcsis
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     result = dcsis.screen([[1], [2], [3], [4], [5]], [1, 3, 2, 5, float("nan")])
    >>> print(caught[0].message)
    Left out 1 row with no response.
    """


def warn(message: str) -> None:
    """Issue a DataWarning that points at the first caller outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "dcsis":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DataWarning, stacklevel=level)


def listing(items: Sequence[object], most: int = 5) -> str:
    """Name the first few items and count the rest.

    >>> listing(["a", "b", "c"], most=2)
    "'a', 'b' and 1 more"
    """
    shown = ", ".join(quoted(item) for item in items[:most])
    return f"{shown} and {len(items) - most:,} more" if len(items) > most else shown


def quoted(item: object) -> str:
    """A label as messages show it: text in quotes, anything else as it prints."""
    return repr(str(item)) if isinstance(item, str) else str(item)


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "row"), counted(2000, "row")
    ('1 row', '2,000 rows')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def suggestion(name: object, known: Iterable[object]) -> str:
    """A sentence that offers the known names nearest to a wrong one, or nothing."""
    near = difflib.get_close_matches(str(name), [str(item) for item in known], n=3)
    return f" Did you mean {' or '.join(map(repr, near))}?" if near else ""
