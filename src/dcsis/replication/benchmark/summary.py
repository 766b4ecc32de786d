"""Every method on every task: its mean, an interval, and its paired difference from one method."""

from collections.abc import Mapping

import pandas as pd
from scipy.special import stdtrit

from dcsis.base.limits import default_size
from dcsis.replication.study.contrasts import EXAMPLE_1, share_interval
from dcsis.replication.study.metrics import setting_of

COLUMNS = ["task", "evaluator", "size", "method", "value", "low", "high", "units"]
COLUMNS += ["reference", "difference", "difference_se"]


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
        matrices = len(designs.drop_duplicates()) * ranks["replicate"].nunique()
        for method, own, paired in _by_method(_shares_found(ranks), reference):
            rows.append(
                (name, "", None, method, own.mean(), *share_interval(own, matrices), *paired)
            )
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
    found = (ranks["rank"] <= ranks["n"].map(default_size)).astype(float)
    wide = ranks.assign(found=found).pivot_table(
        "found", [*cell, "replicate"], "method", sort=False
    )
    return wide.dropna(axis=1).groupby("replicate").mean()


def _by_method(wide: pd.DataFrame, reference: str) -> list[tuple[str, pd.Series, tuple]]:
    reference = reference if reference in wide else next(iter(wide), "")
    gaps = {method: wide[method] - wide[reference] for method in wide}
    return [
        (method, wide[method], (len(wide), reference, gap.mean(), gap.sem()))
        for method, gap in gaps.items()
    ]
