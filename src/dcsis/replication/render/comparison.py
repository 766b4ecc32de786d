"""All methods side by side."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from dcsis.base.limits import default_size
from dcsis.replication.render import labels
from dcsis.replication.render.style import BLUE, new_figure
from dcsis.replication.render.table import Table
from dcsis.replication.study.contrasts import EXAMPLE_1, averaged, gains

_SETTING = ["model", "p", "rho"]
_PER_ROW = 5


def comparison_table(kept: pd.DataFrame, settings: dict[str, Any]) -> Table:
    names = labels.method_labels(settings)
    cells = averaged(kept, [*_SETTING, "method"]).sort_values(["p", "rho"], kind="stable")
    cells["row"] = cells["model"].map(labels.model_label)
    cells["band"] = [
        labels.design(*design) for design in zip(cells["p"], cells["rho"], strict=True)
    ]
    means = _example_1(kept).assign(row="Example 1", band="Mean over settings")
    cells = pd.concat([cells, means], ignore_index=True)
    best = cells.groupby(["band", "row"], sort=False)["value"].transform("max")
    cells["bold"] = (cells["value"] == best) & (best > 0)
    entries = [
        labels.estimate((c.row,), (names[c.method],), c, 2, band=c.band, bold=c.bold)
        for c in cells.itertuples()
    ]
    columns = [(names[method],) for method in names if method in set(cells["method"])]
    return Table(["Model"], entries, columns)


def comparison_figure(kept: pd.DataFrame, settings: dict[str, Any]) -> Figure:
    cells, names = averaged(kept, ["model", "method"]), labels.method_labels(settings)
    models, places = cells["model"].unique(), {method: k for k, method in enumerate(names)}
    across = min(_PER_ROW, len(models))
    rows = -(-len(models) // across)
    figure = new_figure(0.3 + rows * (0.5 + 0.135 * len(names)))
    panels = figure.subplots(rows, across, sharey=True, squeeze=False).ravel()
    for axes, model in zip(panels, models, strict=False):
        own = cells[cells["model"] == model]
        look = {"color": BLUE, "markersize": 3.2, "elinewidth": 0.9, "clip_on": False}
        axes.errorbar(own["value"], own["method"].map(places), xerr=own["mcse"], fmt="o", **look)
        axes.set_title(f"Model {labels.model_label(model)}", parse_math=False)
        axes.set_xticks([0, 0.5, 1], ["0", "0.5", "1"])
        axes.set(xlim=(-0.08, 1.08), ylim=(len(names) - 0.4, -0.6), axisbelow=True)
        axes.set_yticks(range(len(names)), list(names.values()), parse_math=False)
        axes.tick_params(axis="y", length=0)
        axes.grid(axis="y", color="0.88", linewidth=0.5)
    for axes in panels[len(models) :]:
        axes.set_axis_off()
    d = default_size(settings["n"])
    figure.supxlabel(f"Share of replicates with every active feature in the top {d}", size="medium")
    return figure


def comparison_facts(kept: pd.DataFrame, settings: dict[str, Any]) -> dict[str, Any]:
    example = kept[kept["model"].isin(EXAMPLE_1)]
    facts = {
        "replicates": settings["replicates"],
        "n": settings["n"],
        "d": default_size(settings["n"]),
        "methods": labels.described_methods(settings),
        "models": labels.described_models(settings),
        "by_model": averaged(kept, ["model", "method"]).to_dict("records"),
        "example_1": _example_1(kept).to_dict("records"),
        "example_1_settings": len(example.drop_duplicates(_SETTING)),
        "gains": [],
    }
    if {"dcsis", "dcsis_plus"} <= set(kept["method"]):
        differences = averaged(gains(kept, "dcsis_plus", "dcsis"), _SETTING)
        differences["model"] = differences["model"].map(labels.model_label)
        facts["gains"] = differences.sort_values("value", kind="stable").to_dict("records")
    return facts


def _example_1(kept: pd.DataFrame) -> pd.DataFrame:
    return averaged(kept[kept["model"].isin(EXAMPLE_1)], ["method"])
