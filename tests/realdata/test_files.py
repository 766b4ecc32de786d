"""Finding and downloading data, against a server on loopback."""

import functools
import hashlib
import http.server
import socket
import threading

import pytest

from dcsis import InputError
from dcsis.replication.realdata import files

CONTENT = b"a,b\r1,2\r"
CHECKSUMS = {"x.csv": hashlib.sha256(CONTENT).hexdigest()}


@pytest.fixture(autouse=True)
def folders(tmp_path, monkeypatch):
    for variable, name in {"DCSIS_DATA": "given", "DCSIS_CACHE": "cache"}.items():
        monkeypatch.setenv(variable, str(tmp_path / name))
        (tmp_path / name).mkdir()
    monkeypatch.delenv("DCSIS_OFFLINE", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def source(tmp_path):
    (tmp_path / "x.csv").write_bytes(CONTENT)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_a_download_is_cached(source, tmp_path):
    assert files.obtain(CHECKSUMS, source)["x.csv"].read_bytes() == CONTENT
    (tmp_path / "x.csv").unlink()
    assert files.obtain(CHECKSUMS, source)["x.csv"].parent == tmp_path / "cache"


def test_the_given_folder_comes_first(source, tmp_path):
    (tmp_path / "given/x.csv").write_bytes(CONTENT)
    assert files.obtain(CHECKSUMS, source)["x.csv"].parent == tmp_path / "given"


@pytest.mark.parametrize("place", ["given/x.csv", "cache/x.csv", "x.csv"])
def test_a_wrong_checksum_is_always_an_error(source, tmp_path, place):
    (tmp_path / place).write_bytes(b"other")
    with pytest.raises(InputError, match="wrong checksum") as caught:
        files.obtain(CHECKSUMS, source)
    assert not isinstance(caught.value, files.Unavailable)
    assert (tmp_path / place).read_bytes() == b"other"
    assert (tmp_path / "cache/x.csv").exists() == place.startswith("cache")


def test_offline_touches_no_network(source, monkeypatch, tmp_path):
    monkeypatch.setenv("DCSIS_OFFLINE", "1")
    with pytest.raises(files.Unavailable, match="DCSIS_OFFLINE"):
        files.obtain(CHECKSUMS, source)
    assert not list((tmp_path / "cache").iterdir())


def test_a_file_that_the_server_lacks(source):
    with pytest.raises(files.Unavailable, match="HTTPError"):
        files.obtain({"y.csv": CHECKSUMS["x.csv"]}, source)


@pytest.mark.parametrize("limit", ["PATIENCE_SECONDS", "DEADLINE_SECONDS"])
def test_a_server_that_never_answers(monkeypatch, limit):
    monkeypatch.setattr(files, limit, 0.2)
    with (
        socket.create_server(("127.0.0.1", 0)) as silent,
        pytest.raises(files.Unavailable, match="Timeout"),
    ):
        files.obtain(CHECKSUMS, f"http://127.0.0.1:{silent.getsockname()[1]}/")
