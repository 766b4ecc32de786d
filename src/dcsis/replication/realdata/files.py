"""Find or download the cardiomyopathy files. They state no licence, so the project has no copy."""

import os
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

import pooch

from dcsis.errors import InputError

COMMIT = "a618c78bb544c51b1e628588d01c962eee0cad40"
SOURCE = f"https://raw.githubusercontent.com/matteopelagatti/indeptest/{COMMIT}/data/"
CHECKSUMS = {
    "Ro131.csv": "a047583e88bc045c7a1ec12846a9dc3044082baeffd3552920dc4e70820c7367",
    "Genenum.csv": "ce3799c505d6b09b9e605a889486afc2650f799cb41c0bb964e9fe3ada523fb0",
}
HOW_TO_SUPPLY = (
    f"Download {' and '.join(CHECKSUMS)} from {SOURCE} into a folder, name that folder in the "
    "environment variable DCSIS_DATA, and run again."
)
# For a server to answer, and for one whole file.
PATIENCE_SECONDS, DEADLINE_SECONDS = 4, 20


class Unavailable(InputError):
    """A file is neither on this machine nor to be had from the network."""


def is_offline() -> bool:
    return os.environ.get("DCSIS_OFFLINE", "").lower() not in ("", "0", "false", "no")


def cache_folder() -> Path:
    return Path(os.environ.get("DCSIS_CACHE") or pooch.os_cache("dcsis")).expanduser()


def find(name: str) -> Path | None:
    """The file in DCSIS_DATA, else in the cache."""
    given = os.environ.get("DCSIS_DATA")
    folders = [Path(given).expanduser()] if given else []
    return next((f / name for f in [*folders, cache_folder()] if (f / name).is_file()), None)


def local_state() -> Literal["complete", "incomplete", "wrong"]:
    """What this machine holds of the files."""
    found = {name: path for name in CHECKSUMS if (path := find(name))}
    if any(pooch.file_hash(str(path)) != CHECKSUMS[name] for name, path in found.items()):
        return "wrong"
    return "complete" if len(found) == len(CHECKSUMS) else "incomplete"


def obtain(checksums: Mapping[str, str] = CHECKSUMS, source: str = SOURCE) -> dict[str, Path]:
    """The files' paths, each checked against its SHA-256."""
    found = {name: path for name in checksums if (path := find(name))}
    for name, path in found.items():
        if (digest := pooch.file_hash(str(path))) != checksums[name]:
            raise InputError(
                f"{path} has the wrong checksum: SHA-256 {digest}, not {checksums[name]}. "
                "Replace or delete it. Its lines must keep their original ends."
            )
    return {name: found.get(name) or _download(name, checksums[name], source) for name in checksums}


def _download(name: str, checksum: str, source: str) -> Path:
    if is_offline():
        raise Unavailable(f"{name} is not in DCSIS_DATA or the cache, and DCSIS_OFFLINE is set.")
    outcome: list[str | Exception] = []

    def fetch() -> None:
        downloader = pooch.HTTPDownloader(timeout=PATIENCE_SECONDS)
        try:
            outcome.append(
                pooch.retrieve(source + name, checksum, name, cache_folder(), downloader=downloader)
            )
        except (OSError, ValueError) as error:
            outcome.append(error)

    # The timeout covers neither a name lookup that hangs nor a server that trickles.
    thread = threading.Thread(target=fetch, daemon=True)
    thread.start()
    thread.join(DEADLINE_SECONDS)
    result = outcome[0] if outcome else TimeoutError()
    if isinstance(result, str):
        return Path(result)
    if isinstance(result, OSError):
        raise Unavailable(
            f"{name} is not in DCSIS_DATA or the cache, and its download failed "
            f"({type(result).__name__})."
        )
    raise InputError(f"The download of {source}{name} has the wrong checksum. {result}")
