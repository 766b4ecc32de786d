"""Time and peak memory of `dcsis screen` on wide files, from file to ranking.

    python benchmarks/wide_files.py [--scale 0.1] [--only csv] [--jobs 1] [--folder DIR]

Each format runs at two widths, a factor of ten apart, in a process of its own. CPU seconds and
megabytes are those above a run on 100 features, which holds the imports and the kernels.
Files of up to 2 GB are written to a temporary folder, one at a time, and are read from the
operating system's cache.
"""

import argparse
import multiprocessing
import tempfile
from pathlib import Path

from timing import command_cost

N_ROWS = 200
# The name of each case, and its larger number of features.
CASES = {
    "csv": 500_000,
    "csv, features in rows": 500_000,
    "npy int8, C order": 1_000_000,
    "npy int8, Fortran order": 1_000_000,
    "npy float64, C order": 1_000_000,
    "npy float64, Fortran order": 1_000_000,
    "parquet": 100_000,
    "parquet, features in rows": 1_000_000,
}


def write_case(case, p, path):
    """Write a matrix whose feature 0 is the response."""
    import numpy as np
    import pyarrow as pa
    import pyarrow.parquet as pq

    rng = np.random.default_rng(0)
    shape = (p + 1, N_ROWS) if "Fortran" in case or "in rows" in case else (N_ROWS, p + 1)
    X = rng.integers(0, 3, shape, np.int8) if "int8" in case else rng.standard_normal(shape)
    if case.startswith("npy"):
        with path.open("wb") as file:
            np.save(file, X.T if "Fortran" in case else X)
        return
    features, samples = [str(j) for j in range(p + 1)], [f"s{i}" for i in range(N_ROWS)]
    rows, columns = (features, samples) if "in rows" in case else (samples, features)
    if case.startswith("parquet"):
        pq.write_table(pa.table([rows, *X.T], names=["id", *columns]), path)
        return
    template = "%s" + ",%.6g" * len(columns) + "\n"
    with path.open("w") as file:
        file.write(",".join(["id", *columns]) + "\n")
        for name, values in zip(rows, X, strict=True):
            file.write(template % (name, *values.tolist()))


def measure(case, p, folder, jobs):
    """The file's megabytes, and the command's seconds and peak megabytes."""
    path = folder / "matrix"
    # A child inherits its parent's peak memory, so this process must stay small.
    writer = multiprocessing.Process(target=write_case, args=(case, p, path))
    writer.start()
    writer.join()
    flags = ["--response-type", "numeric", "--jobs", str(jobs), "--out", folder / "ranking.csv"]
    cost = command_cost([path, "--response", "0", *flags])
    return path.stat().st_size / 1e6, cost.cpu, cost.megabytes


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--scale", type=float, default=1, help="multiplies every width")
    parser.add_argument("--only", default="", help="run the cases whose name holds this text")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--folder", help="where to put the temporary files")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=options.folder) as name:
        folder = Path(name)
        for _ in range(2):  # The first run may compile.
            _, base_seconds, base_peak = measure("csv", 100, folder, options.jobs)
        print(f"Start-up: {base_seconds:.1f} s and {base_peak:.0f} MB\n")
        print("| File, 200 samples | Features | File, MB | Seconds | Memory, MB |")
        print("|---|--:|--:|--:|--:|")
        for case, widest in CASES.items():
            if options.only not in case:
                continue
            for p in (int(widest * options.scale) // 10, int(widest * options.scale)):
                size, seconds, peak = measure(case, p, folder, options.jobs)
                cells = f"{size:,.0f} | {seconds - base_seconds:.1f} | {peak - base_peak:,.0f}"
                print(f"| {case} | {p:,} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
