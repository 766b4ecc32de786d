"""The benchmark: one table and one figure, and two tables of the real responses in detail."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from scipy.special import stdtrit

from dcsis.replication.benchmark.summary import at_size
from dcsis.replication.datasets import load_dataset
from dcsis.replication.project import actual
from dcsis.replication.render import labels
from dcsis.replication.render.style import BLUE, COLOURS, method_panels
from dcsis.replication.render.table import Entry, Table, fixed


def headline(summary: pd.DataFrame, settings: dict[str, Any]) -> pd.DataFrame:
    """Each task at one size of selection, with the methods best on real responses first."""
    cells, order = at_size(summary)
    titles = {"example_1": "Example 1"} | settings["titles"]
    headings = [
        f"Real, {evaluator}" if task == "real" else titles[task]
        for task, evaluator in zip(cells["task"], cells["evaluator"], strict=True)
    ]
    cells = cells.assign(
        heading=headings, label=cells["method"].map(labels.method_labels(settings))
    )
    return pd.concat([cells[cells["method"] == method] for method in order]).assign(
        column=lambda frame: frame["heading"].map(headings.index)
    )


def benchmark_table(cells: pd.DataFrame) -> Table:
    entries = []
    for c in labels.with_best(cells, "heading").itertuples():
        mean = Entry((c.label,), (c.heading, "Mean"), fixed(c.value, 3), bold=c.best)
        entries.append(mean._replace(interval=(c.low, c.high)))
        if c.method != c.reference:
            # In hundredths, which keeps the table narrow.
            gap, error = 100 * c.difference, 100 * c.difference_se
            shown = fixed(error, 1) if error > 0 else ""
            entries.append(Entry((c.label,), (c.heading, "Diff."), fixed(gap, 1), shown, error))
    return Table(["Method"], entries, [(h, k) for h in _headings(cells) for k in ("Mean", "Diff.")])


def benchmark_figure(cells: pd.DataFrame) -> Figure:
    names = cells["label"].unique().tolist()
    figure, panels = method_panels(names, _headings(cells))
    for heading, axes in panels.items():
        own = cells[cells["heading"] == heading]
        is_reference = own["method"] == own["reference"]
        if own["task"].iloc[0] == "real":
            axes.locator_params(axis="x", nbins=3)
            axes.set_xlabel("Held-out score")
        else:
            axes.set_xticks([0, 0.5, 1], ["0", "0.5", "1"])
            axes.set(xlim=(-0.05, 1.05), xlabel="Share found")
        places = own["label"].map(names.index)
        colours = [COLOURS[0] if each else BLUE for each in is_reference]
        axes.axvline(own["value"][is_reference].item(), color=COLOURS[0], linewidth=0.5)
        half = (stdtrit(own["units"] - 1, 0.975) * own["difference_se"]).fillna(0)
        axes.hlines(places, own["value"] - half, own["value"] + half, colours, linewidth=0.9)
        axes.scatter(own["value"], places, 11, colours, zorder=3, clip_on=False)
    return figure


def sizes_table(summary: pd.DataFrame, cells: pd.DataFrame) -> Table:
    real = summary[summary["task"] == "real"]
    real = real.assign(size=real["size"].astype(int).astype(str))
    return _means_table(real, ["evaluator", "size"], cells, 3)


def datasets_table(real: pd.DataFrame, cells: pd.DataFrame) -> Table:
    return _means_table(real[real["size"] == cells["size"].max()], ["dataset"], cells, 2)


def _means_table(scores: pd.DataFrame, by: list[str], cells: pd.DataFrame, digits: int) -> Table:
    means = scores.groupby([*by, "method"], sort=False)["value"].mean().reset_index()
    rows = cells[["method", "label"]].drop_duplicates()
    entries = [
        Entry((c.label,), tuple(getattr(c, key) for key in by), fixed(c.value, digits), bold=c.best)
        for c in rows.merge(labels.with_best(means, *by)).itertuples()
    ]
    return Table(["Method"], entries)


def benchmark_facts(cells: pd.DataFrame, real: pd.DataFrame, settings: dict[str, Any]) -> dict:
    used = real["dataset"].unique().tolist()
    by_size = real.groupby(["size", "method"])["value"].mean().round(6).reset_index()
    public = [load_dataset(actual(settings["files"][name]["code"])) for name in used]
    return {
        **{key: settings[key] for key in ("folds", "rounds", "sizes")},
        "size": int(cells["size"].max()),
        "methods": labels.described_methods(settings),
        "evaluators": labels.described_evaluators(settings),
        "datasets": [
            {"name": d.name, "summary": d.summary, "citation": d.citation} for d in public
        ],
        "by_size": by_size.loc[by_size.groupby("size")["value"].idxmax()].to_dict("records"),
        "missing": [name for name in settings["datasets"] if name not in used],
        "tasks": [
            cells[cells["heading"] == heading]
            .sort_values("value", ascending=False, kind="stable")
            .drop(columns=["size", "evaluator"])
            .fillna(0)
            .to_dict("records")
            for heading in _headings(cells)
        ],
    }


def _headings(cells: pd.DataFrame) -> list[str]:
    return cells.sort_values("column", kind="stable")["heading"].unique().tolist()
