"""Error rates and power of the cutoffs."""

from typing import Any

import pandas as pd

from dcsis.engine.permutations import EXCEEDANCES, THRESHOLD_PERMUTATIONS
from dcsis.replication.render import labels
from dcsis.replication.render.table import Table
from dcsis.replication.study import scenarios

_COLUMNS = {
    ("fdr", "fdr"): ("False discovery rate cutoff", "FDR"),
    ("fdr", "power"): ("False discovery rate cutoff", "Power"),
    ("permutation", "any_false"): ("Permutation cutoff", "Any false"),
    ("permutation", "power"): ("Permutation cutoff", "Power"),
}


def calibration_table(rates: pd.DataFrame) -> Table:
    entries = [
        labels.estimate((str(c.n), c.columns), column, c, 3)
        for (cutoff, metric), column in _COLUMNS.items()
        for c in _rates(rates, cutoff, metric).itertuples()
    ]
    return Table([labels.N, "Columns"], entries)


def calibration_facts(rates: pd.DataFrame, settings: dict[str, Any]) -> dict[str, Any]:
    return settings | {
        "signal": scenarios.SIGNAL,
        "correlation": scenarios.CORRELATION,
        "exceedances": EXCEEDANCES,
        "permutations": THRESHOLD_PERMUTATIONS,
        "rates": _rates(rates, "fdr", "fdr").to_dict("records"),
        "power": _rates(rates, "fdr", "power").to_dict("records"),
    }


def _rates(rates: pd.DataFrame, cutoff: str, metric: str) -> pd.DataFrame:
    return rates[
        (rates["cutoff"] == cutoff)
        & (rates["metric"] == metric)
        & ~rates["columns"].isin(scenarios.STUDIES)
    ]
