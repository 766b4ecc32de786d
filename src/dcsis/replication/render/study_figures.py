"""Figures of the article's study."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import ScalarFormatter

from dcsis.base.limits import default_size
from dcsis.replication.render.labels import method_labels, model_label
from dcsis.replication.render.style import BLUE, method_styles, new_figure
from dcsis.replication.study.agreement import USUAL_Z
from dcsis.replication.study.metrics import minimum_sizes

_PER_ROW = 4


def agreement_figure(cells: pd.DataFrame, settings: dict[str, Any]) -> Figure:
    figure = new_figure(2.45)
    shares, sizes, distances = figure.subplots(1, 3)
    labels = method_labels(settings)
    for method, (colour, _) in method_styles(labels).items():
        own = cells[cells["method"] == method]
        for axes, part in ((shares, own[own["metric"] != "S"]), (sizes, own[own["metric"] == "S"])):
            if len(part):
                look = {"s": 7, "color": colour, "alpha": 0.6, "linewidths": 0}
                axes.scatter(part["published"], part["value"], label=labels[method], **look)
    largest = 1.5 * max(settings["p"])
    shares.set(title="Proportions", xlim=(-0.03, 1.03), ylim=(-0.03, 1.03), ylabel="This study")
    sizes.set(
        title="Quantiles of $S$", xscale="log", yscale="log", xlim=(1, largest), ylim=(1, largest)
    )
    for axes in (shares, sizes):
        axes.plot(axes.get_xlim(), axes.get_xlim(), color="black", linewidth=0.5, zorder=0)
        axes.set_xlabel("Published")
        axes.minorticks_off()
    for axis in (sizes.xaxis, sizes.yaxis):
        axis.set_major_formatter(ScalarFormatter())
    if shares.collections:
        shares.legend(loc="upper left", handletextpad=0, borderaxespad=0, markerscale=1.6)
    edges = np.arange(0, np.max(cells["z"].to_numpy(), initial=4) + 0.5, 0.25)
    distances.hist(cells["z"].to_numpy(float), edges.tolist(), color=BLUE, rwidth=0.9)
    distances.axvline(USUAL_Z, color="black", linewidth=0.5, linestyle="--")
    distances.set(title="Distance", xlabel="Standard errors", ylabel="Cells")
    return figure


def model_size_figure(ranks: pd.DataFrame, settings: dict[str, Any]) -> Figure:
    """Distribution functions of S in the first design, a panel for each model."""
    p, rho = settings["p"][0], settings["rho"][0]
    sizes = minimum_sizes(ranks[(ranks["p"] == p) & (ranks["rho"] == rho)]).reset_index()
    models, labels = sizes["model"].unique(), method_labels(settings)
    styles, rows = method_styles(labels), len(models) // _PER_ROW + 1
    figure = new_figure(0.25 + 1.55 * rows)
    panels = figure.subplots(rows, _PER_ROW, sharey=True, squeeze=False).ravel()
    for axes, model in zip(panels, models, strict=False):
        for method, own in sizes[sizes["model"] == model].groupby("method", sort=False):
            values, counts = np.unique(own["S"], return_counts=True)
            shares = [0, *np.cumsum(counts) / len(own), 1]
            colour, dashes = styles[method]
            axes.step([1, *values, p], shares, dashes, where="post", color=colour, linewidth=1.1)
        axes.axvline(default_size(settings["n"]), color="black", linewidth=0.4)
        axes.set(xscale="log", xlim=(1, p), ylim=(0, 1.02))
        axes.set_xticks(10 ** np.arange(int(np.log10(p)) + 1))
        axes.set_title(f"Model {model_label(model)}", parse_math=False)
        axes.xaxis.set_major_formatter(ScalarFormatter())
        axes.minorticks_off()
    for axes in panels[len(models) :]:
        axes.set_axis_off()
    shown = [method for method in labels if method in set(sizes["method"])]
    lines = [Line2D([], [], color=styles[m][0], linestyle=styles[m][1]) for m in shown]
    legend = panels[len(models)].legend(lines, [labels[m] for m in shown], loc="center")
    for text in legend.get_texts():
        text.set_parse_math(False)
    figure.supxlabel("Model size $s$", size="medium")
    figure.supylabel(r"Share of replicates with $S \leq s$", size="medium")
    return figure
