"""Every method on every task: its mean, an interval, and its paired difference from one method."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from scipy.special import stdtrit

from dcsis.errors import InputError, listing
from dcsis.replication.study.contrasts import EXAMPLE_1, found_shares, share_interval
from dcsis.replication.study.metrics import setting_of

COLUMNS = ["task", "evaluator", "size", "method", "value", "low", "high", "units"]
COLUMNS += ["reference", "difference", "difference_se"]
USUAL_SIZE = 20


def read_scores(path: Path) -> pd.DataFrame:
    names = dict.fromkeys(["task", "dataset", "evaluator", "method", "reference"], str)
    return pd.read_csv(path, dtype=names, keep_default_na=False, na_values=[""])


def at_size(summary: pd.DataFrame, size: int | None = None) -> tuple[pd.DataFrame, list[str]]:
    """The rows for one size of selection, and the methods, best on real responses first."""
    sizes = summary["size"].dropna().astype(int).unique().tolist()
    size = size or min(sizes, key=lambda each: abs(each - USUAL_SIZE))
    if size not in sizes:
        raise InputError(f"This run has no selections of size {size}. It has {listing(sizes)}.")
    cells = summary[summary["size"].fillna(size) == size]
    real = cells["value"].where(cells["task"] == "real").groupby(cells["method"], sort=False).mean()
    return cells, real.sort_values(ascending=False, kind="stable").index.tolist()


def real_scores(scores: pd.DataFrame) -> pd.DataFrame:
    """The mean over the rounds."""
    keys = ["dataset", "evaluator", "size", "method"]
    return scores.groupby(keys, sort=False)["value"].mean().round(6).reset_index()


def summarise(
    real: pd.DataFrame, experiments: Mapping[str, pd.DataFrame], study_n: int, reference: str
) -> pd.DataFrame:
    """A simulation's units are its replicates, and those of the real responses the data sets."""
    rows = []
    for name, ranks in experiments.items():
        if name == "comparison":
            name, ranks = "example_1", ranks[ranks["model"].isin(EXAMPLE_1)].assign(n=study_n)
        if ranks.empty:
            continue
        designs = ranks[[key for key in setting_of(ranks) if key not in ("model", "method")]]
        for method, own, paired in _by_method(_shares_found(ranks), reference):
            ends = share_interval(own, len(designs.drop_duplicates()) * len(own))
            rows.append((name, "", None, method, own.mean(), *ends, *paired))
    for (evaluator, size), task in real.groupby(["evaluator", "size"], sort=False):
        wide = task.pivot(index="dataset", columns="method", values="value")
        for method, own, paired in _by_method(wide[task["method"].unique()], reference):
            half = stdtrit(len(own) - 1, 0.975) * own.sem()
            ends = own.mean() - half, own.mean() + half
            rows.append(("real", evaluator, size, method, own.mean(), *ends, *paired))
    return pd.DataFrame(rows, columns=COLUMNS).astype({"size": "Int64"}).round(6)


def _shares_found(ranks: pd.DataFrame) -> pd.DataFrame:
    """The share of active features in the top n / ln n, for each replicate and method.

    A method that cannot take one of the models is left out, as its mean would be of easier ones.
    """
    cell = [key for key in setting_of(ranks) if key != "method"]
    wide = found_shares(ranks).pivot_table("kept", [*cell, "replicate"], "method", sort=False)
    takes_all = wide.notna().groupby(cell).any().all()
    return wide.loc[:, takes_all].groupby("replicate").mean()


def _by_method(wide: pd.DataFrame, reference: str) -> list[tuple[str, pd.Series, tuple]]:
    reference = reference if reference in wide else next(iter(wide), "")
    gaps = {method: wide[method] - wide[reference] for method in wide}
    return [
        (method, wide[method].dropna(), (wide[method].count(), reference, gap.mean(), gap.sem()))
        for method, gap in gaps.items()
    ]
