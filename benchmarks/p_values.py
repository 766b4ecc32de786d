"""The cost and the accuracy of the p-values behind fdr=. docs/cutoffs.md gives the figures.

python benchmarks/p_values.py quick       the cost on four designs, in about a minute
python benchmarks/p_values.py cost        on all designs
python benchmarks/p_values.py accuracy    estimates against two million permutations each
python benchmarks/p_values.py restricted  the same with covariates, subjects and censored times
"""

import argparse
import time
import warnings

import numpy as np
from timing import print_table

import dcsis

LEVEL = 0.05


def cpu_time(function, *arguments, **options):
    start = time.process_time()
    result = function(*arguments, **options)
    return time.process_time() - start, result


def cost_design(rng, n, p, columns, classes, active):
    """The active columns lean on the response, from hardly at all to plainly."""
    signal, X = rng.normal(size=n), rng.normal(size=(n, p))
    X[:, :active] += signal[:, None] * rng.uniform(2, 10, active) / np.sqrt(n)
    X = {
        "normal": lambda: X,
        "lognormal": lambda: np.exp(X),
        "genotypes": lambda: np.digitize(X, [0.3, 1.5]).astype(np.int8),
        "90% zeros": lambda: np.maximum(X - 1.28, 0),
    }[columns]()
    if not classes:
        return X, signal
    cuts = np.quantile(signal, np.arange(1, classes) / classes)
    return X, np.digitize(signal, cuts).astype(str).astype(object) + "c"


def cost(designs, sizes, replicates):
    rows = []
    for columns, classes, active in designs:
        row = [columns, f"{classes} classes" if classes else "numeric", active]
        for n, p in sizes:
            ratios = []
            for seed in range(replicates):
                X, y = cost_design(np.random.default_rng(seed), n, p, columns, classes, active)
                if not seed:
                    dcsis.screen(X[:, :200], y, fdr=LEVEL, n_jobs=1)
                plain = min(cpu_time(dcsis.screen, X, y, n_jobs=1)[0] for _ in range(2))
                ratios.append(cpu_time(dcsis.screen, X, y, fdr=LEVEL, n_jobs=1)[0] / plain)
            row.append(f"{np.median(ratios):.0f} ({max(ratios):.0f})")
        rows.append(row)
    print(f"Plain screens for fdr={LEVEL}: the median (and the most) of {replicates} data sets")
    print_table(["Features", "Response", "Active", *(f"{n:,} x {p:,}" for n, p in sizes)], rows)


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("part", choices=["quick", "cost", "accuracy", "restricted"])
    part = parser.parse_args().part
    warnings.simplefilter("ignore", dcsis.DataWarning)
    if part == "quick":
        designs = [("normal", classes, active) for classes in (0, 2) for active in (5, 100)]
        cost(designs, [(200, 5000), (2000, 2000)], 3)
    elif part == "cost":
        designs = [("normal", classes, k) for classes in (0, 2) for k in (0, 5, 100, 1500)]
        designs += [("normal", 10, 100), ("lognormal", 0, 100), ("90% zeros", 0, 100)]
        cost([*designs, ("genotypes", 2, 100)], [(200, 5000), (2000, 5000)], 5)


if __name__ == "__main__":
    main()
