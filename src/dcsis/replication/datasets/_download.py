"""Find or download a data set's files, by checksum. The project holds a copy of none."""

import hashlib
import os
import threading
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

import platformdirs

from dcsis.errors import InputError
from dcsis.io.output import replacing

# For a server to answer, and for one whole file.
PATIENCE_SECONDS, DEADLINE_SECONDS = 4, 120
# Before each further try, when a server is busy or breaks off.
PAUSES_SECONDS = (1.0, 4.0)
_BUSY = (408, 429, 500, 502, 503, 504)


class Unavailable(InputError):
    """A file is neither on this machine nor to be had from the network."""


def is_offline() -> bool:
    return os.environ.get("DCSIS_OFFLINE", "").lower() not in ("", "0", "false", "no")


def cache_folder() -> Path:
    return Path(os.environ.get("DCSIS_CACHE") or platformdirs.user_cache_dir("dcsis")).expanduser()


def find(name: str) -> Path | None:
    """The file in DCSIS_DATA, else in the cache."""
    given = os.environ.get("DCSIS_DATA")
    folders = [Path(given).expanduser()] if given else []
    return next((f / name for f in [*folders, cache_folder()] if os.path.isfile(f / name)), None)  # noqa: PTH113


def how_to_supply(checksums: Mapping[str, str], source: str) -> str:
    return (
        f"Download {' and '.join(checksums)} from {source} into a folder, name that folder in the "
        "environment variable DCSIS_DATA, and run again."
    )


def local_state(checksums: Mapping[str, str]) -> Literal["complete", "incomplete", "wrong"]:
    """What this machine holds of the files."""
    found = {name: path for name in checksums if (path := find(name))}
    if any(_digest(path.read_bytes()) != checksums[name] for name, path in found.items()):
        return "wrong"
    return "complete" if len(found) == len(checksums) else "incomplete"


def obtain(checksums: Mapping[str, str], source: str) -> dict[str, Path]:
    """The files' paths, each checked against its SHA-256."""
    found = {name: path for name in checksums if (path := find(name))}
    for name, path in found.items():
        if (digest := _digest(path.read_bytes())) != checksums[name]:
            raise InputError(
                f"{path} has the wrong checksum: SHA-256 {digest}, not {checksums[name]}. "
                "Replace or delete it. Its lines must keep their original ends."
            )
    return {name: found.get(name) or _download(name, checksums[name], source) for name in checksums}


def _download(name: str, checksum: str, source: str) -> Path:
    absent = f"{name} is not in DCSIS_DATA or the cache, and"
    if is_offline():
        raise Unavailable(f"{absent} DCSIS_OFFLINE is set.")
    try:
        cache_folder().mkdir(parents=True, exist_ok=True)
        with replacing(cache_folder() / name) as draft:
            content = _fetched(source + name)
            if isinstance(content, str):
                raise Unavailable(f"{absent} its download failed ({content}).")
            if _digest(content) != checksum:
                if content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
                    raise Unavailable(
                        f"{absent} a web page came in its place, as when a proxy wants a sign-in."
                    )
                raise InputError(
                    f"The download of {source}{name} has the wrong checksum: "
                    f"SHA-256 {_digest(content)}, not {checksum}."
                )
            draft.write_bytes(content)
    except OSError as error:
        raise Unavailable(
            f"{name} is not in DCSIS_DATA, and the cache cannot be written ({error.strerror}). "
            "Name a writable folder in DCSIS_CACHE."
        ) from None
    return cache_folder() / name


def _fetched(address: str) -> bytes | str:
    """The content, or else what went wrong."""
    import requests

    outcome: list[bytes | str] = []

    def fetch() -> None:
        for pause in (*PAUSES_SECONDS, None):
            try:
                answer = requests.get(address, timeout=PATIENCE_SECONDS)
                answer.raise_for_status()
            except requests.RequestException as error:
                status = error.response.status_code if error.response is not None else None
                was_cut = isinstance(error, requests.exceptions.ChunkedEncodingError)
                if pause is None or not (status in _BUSY or was_cut):
                    return outcome.append(f"{type(error).__name__} {status or ''}".strip())
                time.sleep(pause)
            else:
                return outcome.append(answer.content)
        return None

    # The timeout covers neither a name lookup that hangs nor a server that trickles.
    thread = threading.Thread(target=fetch, daemon=True)
    thread.start()
    thread.join(DEADLINE_SECONDS)
    return outcome[0] if outcome else "Timeout"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
