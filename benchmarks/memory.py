"""Time and peak memory of screen() on memory maps and sparse matrices. Linux only."""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import sparse
from timing import print_table

import dcsis

N = 200


def megabytes(field):
    return int(re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())[1]) / 1000


def measure(path):
    """Run in a process of its own, so that nothing before it counts."""
    X = sparse.load_npz(path) if path.endswith(".npz") else np.load(path, mmap_mode="r")
    y = np.random.default_rng(1).normal(size=N)
    dcsis.screen(X[:, :1000].copy(), y)
    before, start = megabytes("VmRSS"), time.process_time()
    dcsis.screen(X, y, n_jobs=1)
    print(f"{time.process_time() - start:.2f} {megabytes('VmHWM') - before:.0f}")


def write(kind, p, folder):
    rng = np.random.default_rng(0)
    if kind == "sparse rows":
        matrix = sparse.random_array((N, p), density=0.02, format="csr", rng=rng)
        sparse.save_npz(folder / "x.npz", matrix, compressed=False)
        return folder / "x.npz"
    X = np.lib.format.open_memmap(folder / "x.npy", "w+", kind, (N, p))
    for row in X:
        row[:] = rng.integers(0, 3, p) if kind == "int8" else rng.normal(size=p)
    return folder / "x.npy"


def main():
    rows = []
    for kind in ("int8", "float64", "sparse rows"):
        for p in (100_000, 1_000_000):
            with tempfile.TemporaryDirectory() as folder:
                command = [sys.executable, __file__, write(kind, p, Path(folder))]
                rows.append([kind, f"{p:,}", *subprocess.check_output(command, text=True).split()])
    print_table(["200 rows of", "p", "Seconds", "Working memory, MB"], rows)


if __name__ == "__main__":
    measure(sys.argv[1]) if len(sys.argv) > 1 else main()
