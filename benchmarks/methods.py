"""What each method and each cutoff costs through screen(), on one thread."""

import numpy as np
from threadpoolctl import threadpool_limits
from timing import best_times, print_table

import dcsis
from dcsis.methods import load_method

N, P = 200, 5_000


def screening(X, y, method="dcsis", **options):
    if "numeric" not in load_method(method).responses:
        y = np.array(["low", "middle", "high"])[np.digitize(y, [0, 2])]
    return lambda: dcsis.screen(X, y, method, n_jobs=1, **options)


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    X = rng.normal(size=(N, P))
    y = X[:, 0] + X[:, 1] ** 2 + X[:, 2] * X[:, 3] + rng.normal(size=N)
    work = {name: screening(X, y, name) for name in dcsis.method_names()}
    age = rng.uniform(20, 80, N)
    for name, options in {
        "bias_corrected": {"bias_corrected": True},
        "a covariate": {"covariates": age},
        "keep=permutation": {"keep": "permutation"},
        "bootstrap=200": {"bootstrap": 200},
        "fdr=0.1": {"fdr": 0.1},
        "fdr=0.1, counted": {"fdr": 0.1, "p_values": "permutation"},
        "fdr=0.1, a covariate": {"fdr": 0.1, "covariates": age},
    }.items():
        work[f"dcsis, {name}"] = screening(X, y, **options)
    with threadpool_limits(1):
        times = best_times(work, rounds=3, seconds=0.1)
    rows = [
        [name, f"{1e3 * best:.0f}", f"{best / times['dcsis']:.1f}"] for name, best in times.items()
    ]
    print_table([f"n = {N}, p = {P:,}", "Milliseconds", "Plain screens"], rows)
