"""Compare our cells with the published ones. Both are Monte Carlo estimates."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dcsis.replication.study.metrics import CELL, QUANTILES, SETTING, minimum_sizes

PUBLISHED_N = 200
PUBLISHED_REPLICATES = 500
USUAL_Z, USUAL_SHARE, LARGEST_Z = 3.0, 0.99, 4.5
# Half a unit of the last printed digit.
_SHARE_ROUNDING, _SIZE_ROUNDING = 0.005, 0.05


def compare(
    summary: pd.DataFrame, ranks: pd.DataFrame, published: pd.DataFrame, n: int
) -> pd.DataFrame:
    """The cells that both sides have, with the distance z between them in standard errors."""
    published = published.assign(inconsistent=inconsistent(published))
    if n != PUBLISHED_N:
        published = published.iloc[:0]
    cells = summary.merge(published.rename(columns={"value": "published"}), on=CELL)
    sizes = {key: s.to_numpy() for key, s in minimum_sizes(ranks).groupby(SETTING, sort=False)}
    z = []
    for cell in cells.itertuples():
        s = sizes[cell.model, cell.p, cell.rho, cell.method]
        if cell.metric == "S":
            z.append(quantile_z(s, cell.published, QUANTILES[cell.item]))
        else:
            z.append(proportion_z(cell.value, cell.published, len(s)))
    return cells.assign(z=np.round(z, 4))[
        [*CELL, "value", "mcse", "published", "z", "inconsistent"]
    ]


def proportion_z(ours: float, published: float, replicates: int) -> float:
    moved = float(np.clip(ours, published - _SHARE_ROUNDING, published + _SHARE_ROUNDING))
    if moved == ours:
        return 0.0
    pooled = np.average([ours, moved], weights=[replicates, PUBLISHED_REPLICATES])
    return float(abs(ours - moved) / np.sqrt(pooled * (1 - pooled) * _inverse_size(replicates)))


def quantile_z(sizes: NDArray, published: float, level: float) -> float:
    """How far the level lies from the share of our S that the published quantile cuts off."""
    below = np.mean(sizes < published - _SIZE_ROUNDING)
    up_to = np.mean(sizes <= published + _SIZE_ROUNDING)
    distance = max(below - level, level - up_to, 0.0)
    return float(distance / np.sqrt(level * (1 - level) * _inverse_size(len(sizes))))


def inconsistent(published: pd.DataFrame) -> pd.Series:
    """Cells that cannot be right as printed: all features are kept more often than one of them."""
    single = published["value"].where(published["metric"] == "Ps")
    least = single.groupby([published[key] for key in [*SETTING, "d"]], dropna=False).transform(
        "min"
    )
    return (published["metric"] == "Pa") & (published["value"] > least + 1e-9)


def verdict(cells: pd.DataFrame) -> dict[str, Any]:
    beyond = int(np.sum(cells["z"] > USUAL_Z))
    largest = float(cells["z"].max()) if len(cells) else 0.0
    within = len(cells) - beyond
    return {
        "cells": len(cells),
        "beyond": beyond,
        "largest_z": largest,
        "agrees": bool(len(cells) and within >= USUAL_SHARE * len(cells) and largest <= LARGEST_Z),
    }


def _inverse_size(replicates: int) -> float:
    return 1 / PUBLISHED_REPLICATES + 1 / replicates
