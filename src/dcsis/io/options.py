"""The options for reading files. It imports no NumPy, so that --help is quick."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from os import PathLike

from dcsis.base.option import option

_TEXT = {"type": "string"}
_TEXTS = {"type": "array", "items": _TEXT}
_response = partial(option, panel="Response")
_reading = partial(option, panel="Reading the file")


@dataclass(frozen=True)
class Reading:
    """The options of `read_dataset`, each of which is a flag and a key of the configuration.

    Examples
    --------
    >>> from dataclasses import asdict
    >>> asdict(Reading(sheet="plasma"))["sheet"]  # read_dataset(path, response, **asdict(...))
    'plasma'
    """

    response_file: str | PathLike[str] | None = _response(
        None, "A second file that holds it.", _TEXT, metavar="FILE"
    )
    response_sheet: str | None = _response(
        None, "The worksheet that holds it.", _TEXT, metavar="NAME"
    )
    response_id_column: str | None = _response(
        None, "The sample names in the second file.", _TEXT, metavar="NAME"
    )
    samples: str = _reading(
        "auto", "Where the samples are.", {"type": "string", "enum": ["auto", "rows", "columns"]}
    )
    sheet: str | None = _reading(
        None, "The worksheet, layer or matrix, if there are several.", _TEXT, metavar="NAME"
    )
    id_column: str | None = _reading(None, "The column that names the rows.", _TEXT, metavar="NAME")
    exclude: Sequence[str] = _reading(
        (), "A feature or sample to leave out.", _TEXTS, metavar="NAME"
    )
    categorical: Sequence[str] = _reading(
        (), "A column whose numbers are categories.", _TEXTS, metavar="NAME"
    )
    missing: Sequence[str] = _reading(
        (), "A further mark for missing values, like -999.", _TEXTS, metavar="TEXT"
    )
    separator: str | None = _reading(
        None, "One character, 'tab' or 'space'.", _TEXT, metavar="CHAR"
    )
    decimal: str | None = _reading(None, "The decimal mark: '.' or ','.", _TEXT, metavar="CHAR")
    encoding: str | None = _reading(None, "The text encoding, like cp1251.", _TEXT, metavar="NAME")
    header_line: int | None = _reading(
        None, "The header's line, or 0 for none.", {"type": "integer", "minimum": 0}, metavar="N"
    )
