"""The files of the article's data. `datasets/` serves every data set alike."""

from collections.abc import Mapping
from pathlib import Path

from dcsis.replication.datasets import _download
from dcsis.replication.datasets._download import (
    DEADLINE_SECONDS,
    PATIENCE_SECONDS,
    Unavailable,
    cache_folder,
    find,
    is_offline,
)
from dcsis.replication.datasets.cardiomyopathy import CHECKSUMS, COMMIT, SOURCE

__all__ = ["CHECKSUMS", "COMMIT", "DEADLINE_SECONDS", "HOW_TO_SUPPLY", "PATIENCE_SECONDS", "SOURCE"]
__all__ += ["Unavailable", "cache_folder", "find", "is_offline", "local_state", "obtain"]
HOW_TO_SUPPLY = _download.how_to_supply(CHECKSUMS, SOURCE)


def local_state() -> str:
    """Whether this machine's files are "complete", "incomplete" or "wrong"."""
    return _download.local_state(CHECKSUMS)


def obtain(checksums: Mapping[str, str] = CHECKSUMS, source: str = SOURCE) -> dict[str, Path]:
    """The files' paths, each checked against its SHA-256."""
    return _download.obtain(checksums, source)
