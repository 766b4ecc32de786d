"""The article's Theorem 1 in a figure."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from dcsis.base.limits import default_size
from dcsis.replication.render.style import BLUE, COLOURS, new_figure
from dcsis.replication.study.contrasts import share_interval

_MARKERS = "os^vD"
_SQUEEZED = {"markersize": 3, "linewidth": 1, "elinewidth": 0.7}


def summarised(outcomes: Mapping[str, pd.DataFrame], active: int) -> pd.DataFrame:
    """A row for each law, n and p. `is_widest` marks the p that grows with n."""
    rows = []
    for law, own in outcomes.items():
        for (n, p), cell in own.groupby(["n", "p"]):
            kept = (cell["S"] <= default_size(n)).astype(float)
            low, high = share_interval(kept, len(cell))
            rows.append(
                {"law": law, "n": n, "p": p, "is_widest": p == own["p"][own["n"] == n].max()}
                | {"population": cell["population"].iloc[0], "passing": cell["passing"].median()}
                | {"error": cell["error"].mean(), "error_se": cell["error"].sem()}
                | {"null_error": cell["null_error"].mean()}
                | {"exact": (cell["S"] == active).mean(), "all_pass": cell["all_pass"].mean()}
                | {"value": kept.mean(), "low": low, "high": high}
            )
    return pd.DataFrame(rows).fillna({"error_se": 0}).round(6)


def convergence_figure(cells: pd.DataFrame) -> Figure:
    figure = new_figure(2.6)
    by_n, by_p, kept = figure.subplots(1, 3)
    widest, largest = cells[cells["is_widest"]], cells["n"].max()
    looks = zip(cells["law"].unique(), [BLUE, *COLOURS], _MARKERS * 2, strict=False)
    for k, (law, colour, marker) in enumerate(looks):
        look: dict[str, Any] = {"color": colour, "marker": marker, **_SQUEEZED}
        own, last = widest[widest["law"] == law], cells.query("law == @law and n == @largest")
        by_n.errorbar(own["n"], own["error"], own["error_se"], label=_law_label(law), **look)
        by_p.errorbar(last["p"], last["error"], last["error_se"], **look)
        by_p.plot(last["p"], last["null_error"], color=colour, linestyle=":", linewidth=1)
        ends = [own["value"] - own["low"], own["high"] - own["value"]]
        # A small shift keeps the intervals apart.
        kept.errorbar(own["n"] * 1.05 ** (k - 1), own["value"], ends, clip_on=False, **look)
        kept.plot(own["n"], own["exact"], color=colour, linestyle=":", linewidth=1)
    by_n.set(title="(a) Largest error", yscale="log")
    by_p.set(title=f"(b) Largest error, $n = {largest}$", xscale="log", yscale="log", xlabel="$p$")
    kept.set(title="(c) All active features kept", ylim=(0, 1.02))
    for axes in (by_n, by_p):
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
    for axes in (by_n, kept):
        _label_sizes(axes, widest.drop_duplicates("n"))
    for axes in (by_n, by_p, kept):
        axes.minorticks_off()
    figure.legend(loc="outside upper center", ncols=len(_MARKERS))
    return figure


def _label_sizes(axes: Axes, sizes: pd.DataFrame) -> None:
    axes.set(xscale="log", xlabel="$n$, above $p$")
    names = [f"{n}\n{p}" for n, p in zip(sizes["n"], sizes["p"], strict=True)]
    axes.set_xticks(sizes["n"], names, size="small")


def _law_label(law: str) -> str:
    return "Normal" if law == "normal" else f"Student's $t_{{{law[1:]}}}$"
