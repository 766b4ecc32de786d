"""Compare methods on the same data.

Settings of one design share their matrices, so an average is first taken within each replicate,
and its standard error comes from the replicates.
"""

import numpy as np
import pandas as pd

from dcsis.base.limits import default_size
from dcsis.replication.study.metrics import minimum_sizes

EXAMPLE_1 = ["1a", "1b", "1c", "1d"]


def successes(ranks: pd.DataFrame, n: int) -> pd.DataFrame:
    """For each setting, method and replicate: were all active features in the top n / ln n?"""
    return (minimum_sizes(ranks) <= default_size(n)).astype(float).rename("kept").reset_index()


def averaged(outcomes: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """The mean of `kept` for each combination of these columns, with its standard error."""
    each = outcomes.groupby([*by, "replicate"], sort=False)["kept"].mean()
    groups = each.groupby(by, sort=False)
    error = groups.std(ddof=0) / np.sqrt(groups.size())
    return pd.DataFrame({"value": groups.mean(), "mcse": error}).round(6).reset_index()


def gains(outcomes: pd.DataFrame, method: str, baseline: str) -> pd.DataFrame:
    """Outcomes in which `kept` is the method's success less the baseline's."""
    wide = outcomes.pivot(index=["model", "p", "rho", "replicate"], columns="method", values="kept")
    return (wide[method] - wide[baseline]).dropna().rename("kept").reset_index()
