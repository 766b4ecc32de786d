"""Matrices that are read in blocks, and stopping long work."""

import signal
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from scipy import sparse

import dcsis
from dcsis.engine import blocks


@pytest.fixture
def data(rng, monkeypatch):
    monkeypatch.setattr(blocks, "_READ_CELLS", 1)
    X = rng.integers(0, 3, (120, 2500)) * (rng.random((120, 2500)) < 0.2)
    return X.astype(np.int8), X[:, 2400] + rng.normal(size=120)


def same_result(form, X, y):
    options = {"groups": {"g": [3, 2000, 7]}, "keep": "permutation"}
    return (
        dcsis.screen(form, y, **options).to_frame().equals(dcsis.screen(X, y, **options).to_frame())
    )


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.csc_array, sparse.coo_matrix])
def test_sparse_matrices(data, kind):
    assert same_result(kind(data[0]), *data)


@pytest.mark.parametrize("order", ["C", "F"])
def test_memory_maps_and_paths(data, order, tmp_path):
    np.save(tmp_path / "x.npy", np.array(data[0], order=order))
    assert same_result(np.load(tmp_path / "x.npy", mmap_mode="r"), *data)
    assert same_result(tmp_path / "x.npy", *data)


@pytest.mark.parametrize("mode", ["c", "r+"])
def test_edits_to_a_memory_map_survive(data, mode, tmp_path):
    X, y = data
    np.save(tmp_path / "x.npy", X)
    mapped = np.load(tmp_path / "x.npy", mmap_mode=mode)
    mapped[:60, 0] = X[:60, 0] = 9
    assert same_result(mapped, X, y) and np.array_equal(mapped, X)


def test_a_sparse_matrix_is_never_made_dense_whole(rng):
    X = sparse.random_array((200, 100_000), density=0.002, format="csr", rng=rng)
    y = rng.normal(size=200)
    dcsis.screen(X[:, :100], y)
    tracemalloc.start()
    dcsis.screen(X, y, n_jobs=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 200 * 100_000 / 3


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_ctrl_c_stops_every_thread():
    # Hours of work, were it left to run.
    program = """
import numpy as np, dcsis, signal, threading
# Tests that were started in the background inherit an ignored SIGINT.
signal.signal(signal.SIGINT, signal.default_int_handler)
X = np.broadcast_to(np.sin(np.arange(5000.0))[:, None], (5000, 1_000_000))
try:
    dcsis.screen(X, X[:, :2], n_jobs=2, progress=lambda *_: print("working", flush=True))
except KeyboardInterrupt:
    print("threads", threading.active_count())
"""
    with subprocess.Popen(
        [sys.executable, "-c", program], stdout=subprocess.PIPE, text=True
    ) as job:
        try:
            job.stdout.readline()
            job.send_signal(signal.SIGINT)
            assert job.communicate(timeout=120)[0].endswith("threads 1\n")
        finally:
            job.kill()
