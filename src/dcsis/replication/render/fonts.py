"""Fonts for users' names. This machine's own are used only for what the bundled ones lack."""

import functools
from pathlib import Path
from typing import NamedTuple

import matplotlib
from matplotlib.font_manager import findSystemFonts
from matplotlib.ft2font import FT2Font

BUNDLED = Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSans.ttf")


class Fallback(NamedTuple):
    files: list[Path]
    # The characters that no font has.
    missing: str


def fallback_for(text: str) -> Fallback:
    """
    >>> fallback_for("Größe, вес, β")
    Fallback(files=[], missing='')
    """
    wanted = {ord(each) for each in text if each.isprintable()} - _characters(BUNDLED)
    files: list[Path] = []
    installed = sorted(map(Path, findSystemFonts()), key=_plainest_first) if wanted else []
    for path in installed:
        if found := wanted & _characters(path):
            files.append(path)
            wanted -= found
        if not wanted:
            break
    return Fallback(files, "".join(map(chr, sorted(wanted))))


def _plainest_first(path: Path) -> tuple[bool, str]:
    styles = ("bold", "italic", "oblique", "light", "thin", "black")
    return any(style in path.stem.lower() for style in styles), str(path)


@functools.cache
def _characters(path: Path) -> frozenset[int]:
    try:
        font = FT2Font(str(path))
    except (OSError, RuntimeError):
        return frozenset()
    # A font of last resort draws a box for everything.
    is_usable = font.scalable and "lastresort" not in font.family_name.lower().replace(" ", "")
    return frozenset(font.get_charmap() if is_usable else ())
