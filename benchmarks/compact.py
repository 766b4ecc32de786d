"""Genotypes and sparse counts beside dense columns and scikit-learn's F test, on one thread."""

import numpy as np
from scipy import sparse
from sklearn.feature_selection import f_classif
from threadpoolctl import threadpool_limits
from timing import best_times, print_table

import dcsis

N = 20_000


def microseconds(matrices, y, rival):
    """For a feature of each matrix, and of the rival's."""
    runs = {name: lambda X=X: dcsis.screen(X, y, n_jobs=1) for name, X in matrices.items()}
    widths = {name: X.shape[1] for name, X in matrices.items()}
    for name, X in rival.items():
        runs[name], widths[name] = lambda X=X: f_classif(X, y), X.shape[1]
    return {name: 1e6 * best / widths[name] for name, best in best_times(runs, 5, 0.1).items()}


def main():
    rng = np.random.default_rng(0)
    genotypes = rng.binomial(2, rng.uniform(0.05, 0.5, 2000), (N, 2000)).astype(np.int8)
    counts = sparse.random_array((N, 5000), density=0.02, format="csc", rng=rng)
    logs = counts.copy()
    counts.data = 1.0 + rng.poisson(1, counts.nnz)
    matrices = {
        "Dense": rng.normal(size=(N, 200)),
        "Genotypes, int8": genotypes,
        "Genotypes, float64": genotypes[:, :1000].astype(np.float64),
        "Sparse counts": counts,
        "Sparse counts, by rows (CSR)": counts.tocsr(),
        "Sparse, continuous": logs,
    }
    rival = {"`f_classif`, sparse counts": counts, "`f_classif`, by rows": counts.tocsr()}
    classes = np.array(list("abcdefghij"))[rng.integers(0, 10, N)]
    numeric = microseconds(matrices, rng.normal(size=N), {})
    classed = microseconds(matrices, classes, rival)

    def cells(times, name):
        if name not in times:
            return ["", ""]
        return [f"{times[name]:.3g}", f"{times['Dense'] / times[name]:.1f}"]

    rows = [[name, *cells(numeric, name), *cells(classed, name)] for name in classed]
    print_table([f"n = {N:,}", "Numeric, µs", "Speed-up", "Ten classes, µs", "Speed-up"], rows)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
