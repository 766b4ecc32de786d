"""Compare dcsis, dcisis and dcsis_plus on the further models, with standard errors and costs.

    python benchmarks/iterative.py [--replicates 100] [--features 2000] [--only TEXT] [--seed 1]

A cell is the share of replicates with every active feature among the top n / ln n. The gain is
dcsis_plus less dcsis on the same data. Costs are CPU times in plain screens, so set
OPENBLAS_NUM_THREADS=1.
"""

import argparse
import time
import zlib

import numpy as np
from iterative_models import DEVELOPMENT, HELD_OUT

from dcsis.base.limits import default_size
from dcsis.base.ranks import ranks_of
from dcsis.methods import load_method
from dcsis.methods._scorer import Scorer, score_matrix

METHODS = [load_method(name) for name in ("dcsis", "dcisis", "dcsis_plus")]


def keeps_all_and_seconds(method, X, y, active):
    start = time.process_time()
    scores = score_matrix([Scorer(method, y)], X)[0]
    seconds = time.process_time() - start
    return ranks_of(scores)[:active].max() <= default_size(len(y)), seconds


def with_error(values, sign=""):
    return f"{values.mean():{sign}.2f} ({values.std(ddof=1) / np.sqrt(len(values)):.2f})"


def table_row(name, case, options):
    results = []
    for replicate in range(options.replicates):
        rng = np.random.default_rng([options.seed, zlib.crc32(name.encode()), replicate])
        X, y = case.draw(rng, options.features)
        results.append([keeps_all_and_seconds(method, X, y, case.active) for method in METHODS])
    kept, seconds = np.transpose(results)
    # Medians, since the first call loads the kernels.
    costs = np.median(seconds[1:], axis=1) / np.median(seconds[0])
    shares = [*map(with_error, kept), with_error(kept[2] - kept[0], "+")]
    return f"| {name} | {' | '.join(shares)} | {costs[0]:.0f}, {costs[1]:.0f} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--replicates", type=int, default=100)
    parser.add_argument("--features", type=int, default=2000)
    parser.add_argument("--only", default="", help="part of the name of a model or of a table")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    for title, cases in {"Development": DEVELOPMENT, "Held out": HELD_OUT}.items():
        names = [name for name in cases if options.only in name or options.only in title]
        if names:
            print(f"\n| {title} | `dcsis` | `dcisis` | `dcsis_plus` | Gain | Costs |")
            print("|---" * 6 + "|")
        for name in names:
            print(table_row(name, cases[name], options), flush=True)


if __name__ == "__main__":
    main()
