"""Fail unless the full run in results/ reproduces the article and keeps the project's claims."""

import sys

import pandas as pd

from dcsis.replication.study.agreement import verdict
from dcsis.replication.study.contrasts import EXAMPLE_1, averaged, successes
from dcsis.replication.study.metrics import read_cells


def kept(experiment):
    ranks = pd.read_parquet(f"results/{experiment}/ranks.parquet")
    return successes(ranks[ranks["method"] == "dcsis_plus"], 200)


study = verdict(read_cells("results/agreement.csv"))
rates = pd.read_csv("results/calibration/summary.csv").query("cutoff == 'fdr' and metric == 'fdr'")
example_1 = kept("comparison").loc[lambda rows: rows["model"].isin(EXAMPLE_1), "kept"].mean()
hidden = averaged(kept("further"), ["model", "rho"]).query("model == 'hidden'")["value"].min()
checks = {
    f"Agreement with the article: {study}": study["agrees"] and study["cells"] == 1116,
    f"Highest false discovery rate: {rates['value'].max():.3f}": all(
        rates["value"] <= 0.1 + 3 * rates["mcse"]
    ),
    f"DC-SIS+ on Example 1: {example_1:.3f}": example_1 >= 0.85,
    f"DC-SIS+ on the hidden feature: {hidden:.3f}": hidden >= 0.9,
}
for description, holds in checks.items():
    print("ok    " if holds else "FAILED", description)
sys.exit(not all(checks.values()))
