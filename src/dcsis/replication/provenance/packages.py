"""The versions of the packages that a job imports, as installed and as locked."""

import functools
import platform
import re
from collections.abc import Iterable
from importlib import metadata

from dcsis.replication.project import actual

_DISTRIBUTIONS = {"sklearn": "scikit-learn", "yaml": "pyyaml", "PIL": "pillow"}
# Packages that do part of another's arithmetic or writing, without being imported by name.
_RELIES_ON = {
    "numba": ["llvmlite", "numpy"],
    "pandas": ["numpy", "pyarrow"],
    "pygam": ["numpy", "scipy"],
    "scikit-learn": ["numpy", "scipy"],
    "scipy": ["numpy"],
}


def versions(imported: Iterable[str]) -> dict[str, str]:
    """Such as {"numpy": "2.4.6"}, with the locked version in brackets where it is another."""
    names = {_DISTRIBUTIONS.get(name, name).replace("_", "-").lower() for name in imported}
    names |= {other for name in names for other in _RELIES_ON.get(name, [])}
    return {"python": platform.python_version()} | {name: _version(name) for name in sorted(names)}


def installed(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return "unknown"


@functools.cache
def locked() -> dict[str, list[str]]:
    """The lock file can list a package once for each version of Python."""
    pins: dict[str, list[str]] = {}
    lock = actual("requirements.lock").read_text()
    for name, version in re.findall(r"(?m)^([\w.-]+)==([^\s;]+)", lock):
        pins.setdefault(name, []).append(version)
    return pins


@functools.cache
def _version(name: str) -> str:
    version, pins = installed(name), locked().get(name, [])
    return version if not pins or version in pins else f"{version} (locked: {', '.join(pins)})"
