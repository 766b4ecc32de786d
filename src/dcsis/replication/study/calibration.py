"""Do the cutoffs that rest on permutations keep their error rates, and what do they find?

The response is drawn first and the active columns lean on it, so every other column is exactly
independent of it and its selection is a false discovery.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dcsis.replication.study.designs import plain_autoregressive
from dcsis.replication.study.seeds import generator, seed_for
from dcsis.screening import screen

# An active column is SIGNAL / sqrt(n) times the response, plus noise.
SIGNAL = 5.0
CORRELATION = 0.8
BINARY_CUT = 0.5


def draw(
    rng: np.random.Generator, columns: str, n: int, p: int, active: int
) -> tuple[NDArray, NDArray]:
    if columns == "heavy":
        y, X = rng.standard_cauchy(n), rng.standard_cauchy((n, p))
    else:
        y = rng.standard_normal(n)
        X = plain_autoregressive(rng, n, p, CORRELATION if columns == "correlated" else 0.0)
    X[:, :active] += SIGNAL / np.sqrt(n) * y[:, None]
    return (X > BINARY_CUT if columns == "binary" else X), y


def discoveries(
    columns: str,
    n: int,
    *,
    p: int,
    active: int,
    fdr: float,
    replicates: int,
    seed: int,
    method: str,
) -> pd.DataFrame:
    """The true and false discoveries of each cutoff in each replicate."""
    rows = []
    for replicate in range(1, replicates + 1):
        own = seed_for(seed, "calibration", columns, f"n={n}", f"p={p}", replicate)
        X, y = draw(generator(own), columns, n, p, active)
        for cutoff, keep, level in (("fdr", None, fdr), ("permutation", "permutation", None)):
            selected = screen(X, y, method, keep, level, n_jobs=1, random_state=own).selected
            true = sum(feature < active for feature in selected)
            rows.append((columns, n, cutoff, replicate, own, true, len(selected) - true))
    return pd.DataFrame(
        rows, columns=["columns", "n", "cutoff", "replicate", "seed", "true", "false"]
    )
