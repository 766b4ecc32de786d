"""Where each path overtakes the one before it. kernels/distance.py holds the choice."""

import numpy as np
from timing import best_times, print_table

from dcsis.kernels import distance
from dcsis.kernels.distance import DistanceColumns, by_bands, by_pairs, by_sorting
from dcsis.kernels.response import ResponseDistances
from dcsis.methods._scorer import block_width


def microseconds(X, y, paths):
    response = ResponseDistances(y)
    runs = {path: lambda path=path: path(DistanceColumns(X), response) for path in paths}
    return [f"{1e6 * best / X.shape[1]:.3g}" for best in best_times(runs, 5, 0.04).values()]


if __name__ == "__main__":
    distance.BANDS_FROM, distance.TREE_FROM = 0, np.inf
    rng, rows = np.random.default_rng(0), []
    for n in (60, 100, 200, 300, 400, 1000, 2000, 3000, 4000):
        X = rng.normal(size=(n, block_width(n)))
        numbers = microseconds(X, rng.normal(size=n), (by_pairs, by_bands, by_sorting))
        rows.append([n, *numbers, *microseconds(X, rng.integers(0, 4, n), (by_pairs, by_sorting))])
    print_table(["n", "Pairs, µs", "Bands", "Tree", "Classes: pairs", "Classes: sorting"], rows)
