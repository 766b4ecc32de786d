"""Fail unless the full run in results/ reproduces the article and keeps the project's claims."""

import re
import sys
from pathlib import Path

import pandas as pd

from dcsis.replication.benchmark.summary import at_size, read_scores
from dcsis.replication.study.agreement import verdict
from dcsis.replication.study.contrasts import EXAMPLE_1, averaged, successes
from dcsis.replication.study.metrics import read_cells

CLAIM = r"every active feature in ([\d.]+) of replicates, where DC-SIS does in ([\d.]+\d)"


def kept(experiment, models, method="dcsis_plus", by=("method",)):
    ranks = pd.read_parquet(f"results/{experiment}/ranks.parquet")
    ranks = ranks[(ranks["method"] == method) & ranks["model"].isin(models)]
    return averaged(successes(ranks, 200), list(by)).sort_values("value").iloc[0]


def is_as_claimed(cell, printed):
    return abs(cell["value"] - float(printed)) <= 0.005 + 2 * cell["mcse"]


study = verdict(read_cells("results/agreement.csv"))
# One scenario is there to show how adjusting fails.
rates = pd.read_csv("results/calibration/summary.csv").query(
    "cutoff == 'fdr' and metric == 'fdr' and columns != 'mismeasured'"
)
claimed = re.search(CLAIM, " ".join(Path("README.md").read_text("utf-8").split())).groups()
plus, plain = kept("comparison", EXAMPLE_1), kept("comparison", EXAMPLE_1, "dcsis")
hidden = kept("further", ["hidden"], by=["rho"])["value"]
tasks = at_size(read_scores("results/benchmark/summary.csv"))[0].query("method != reference")
nearest = tasks[tasks["task"] != "real"].groupby("task")["difference"].max()
checks = {
    f"Agreement with the article: {study}": study["agrees"] and study["cells"] == 1116,
    f"Highest false discovery rate: {rates['value'].max():.3f}": all(
        rates["value"] <= 0.1 + 3 * rates["mcse"]
    ),
    f"DC-SIS+ on Example 1: {plus['value']:.3f}": plus["value"] >= 0.97,
    f"The README's figures for it and for DC-SIS: {claimed}": all(
        map(is_as_claimed, (plus, plain), claimed)
    ),
    f"DC-SIS+ on the hidden feature: {hidden:.3f}": hidden >= 0.9,
    f"Its nearest rivals on simulations: {nearest.round(3).to_dict()}": all(nearest < 0),
}
for description, holds in checks.items():
    print("ok    " if holds else "FAILED", description)
sys.exit(not all(checks.values()))
