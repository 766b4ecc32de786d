"""The look of the report's figures, and their files, which are the same bytes on every run."""

import itertools
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib.figure import Figure

TEXT_WIDTH = 6.3
# Okabe and Ito's colours, which the colour-blind can tell apart.
_COLOURS = ["#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555"]
_DASHES = ["--", "-.", ":"]
BLUE = "#0072B2"
_STYLE = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "legend.frameon": False,
    "svg.hashsalt": "dcsis",
    "pdf.fonttype": 42,
    "savefig.dpi": 300,
}


def new_figure(height: float) -> Figure:
    """An empty figure as wide as the text. The user's own Matplotlib settings are set aside."""
    matplotlib.style.use(["default", _STYLE])
    return Figure(figsize=(TEXT_WIDTH, height), layout="constrained")


def method_styles(methods: Iterable[str]) -> dict[str, Any]:
    """A colour and a line style for each method."""
    others = zip(itertools.cycle(_COLOURS), itertools.cycle(_DASHES))
    return {name: (BLUE, "-") if name == "dcsis" else next(others) for name in methods}


def write_figure(files: list[Path], figure: Figure) -> None:
    svg, pdf = files
    figure.savefig(svg, metadata={"Date": None})
    figure.savefig(pdf, metadata={"CreationDate": None})
