"""The picture of a screening result."""

import io
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from dcsis.engine.glimpse import Variable

if TYPE_CHECKING:
    from dcsis.result import ScreeningResult

BLUE, ORANGE, GREY = "#0072B2", "#D55E00", "#8C8C8C"
_PER_ROW = 4
_MOST_LEVELS = 12
# Users' names are plain text, never formulas.
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}


class ResultFigure(Figure):
    """A figure that shows in a notebook even if pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=100)
        return buffer.getvalue()


def screening_figure(result: "ScreeningResult", top: int) -> Figure:
    leading, response = result.glimpse.features()[:top], result.glimpse.response()
    rows = -(-len(leading) // _PER_ROW)
    figure = ResultFigure(figsize=(9, 3 + 2.4 * rows), layout="constrained")
    grid = figure.add_gridspec(1 + rows, max(1, min(len(leading), _PER_ROW)))
    frame = result.to_frame()
    draw_profile(figure.add_subplot(grid[0, :]), frame["score"], frame["selected"], result.cutoff)
    figure.axes[0].set_ylabel(f"{result.method.label} score", **PLAIN)
    for k, feature in enumerate(leading):
        axes = figure.add_subplot(grid[1 + k // _PER_ROW, k % _PER_ROW])
        draw_against(axes, feature, response, name_response=k % _PER_ROW == 0)
        axes.set_title(f"{k + 1}. score {frame['score'][k]:.3g}", size="medium", loc="left")
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    return figure


def draw_profile(axes: Axes, scores: Any, is_selected: Any, cutoff: str) -> None:
    """Scores, best first, against their place on a log scale."""
    scores, is_selected = np.asarray(scores), np.asarray(is_selected, bool)
    # Far down the list, neighbours fall on one pixel.
    places = np.unique(np.geomspace(1, len(scores), 2000).round().astype(int))
    axes.plot(places, scores[places - 1], color=GREY, linewidth=1.2)
    marked = places[is_selected[places - 1]]
    label = f"{is_selected.sum():,} selected" + (f": {cutoff}" if cutoff else "")
    axes.plot(marked, scores[marked - 1], "o", color=BLUE, markersize=3.5, label=label)
    edge = marked.max() if len(marked) else 0.4
    axes.axvline(edge + 0.5, color=ORANGE, linestyle="--", linewidth=1)
    axes.set(xscale="log", xlabel="Rank")
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.0f}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.legend(loc="upper right", framealpha=0.9, edgecolor="none")


def draw_against(axes: Axes, x: Variable, y: Variable, name_response: bool = True) -> None:
    """A scatter plot, with categories jittered."""
    jitter = np.random.default_rng(0)
    coordinates = []
    for axis, variable in ((axes.xaxis, x), (axes.yaxis, y)):
        values = np.array(variable.values, float)
        if variable.levels:
            names = [shortened(level, 12) for level in variable.levels]
            if len(names) <= _MOST_LEVELS:
                turn = 45 if axis is axes.xaxis and sum(map(len, names)) > 18 else 0
                axis.set_ticks(range(len(names)), names, rotation=turn, **PLAIN)
            values += jitter.uniform(-0.2, 0.2, len(values))
        coordinates.append(values)
    is_crowded = len(x.values) > 2000
    style: dict[str, Any] = {"s": 2, "alpha": 0.2} if is_crowded else {"s": 12, "alpha": 0.7}
    axes.scatter(*coordinates, color=BLUE, linewidths=0, rasterized=is_crowded, **style)
    axes.set_xlabel(shortened(x.name) + x.note, **PLAIN)
    axes.set_ylabel(shortened(y.name) + y.note if name_response else "", **PLAIN)


def shortened(label: object, width: int = 30) -> str:
    text = " ".join(str(label).split())
    return text if len(text) <= width else textwrap.wrap(text, width - 1)[0] + "…"
