"""Users' files in, rankings out."""

import importlib
from types import ModuleType


def __getattr__(name: str) -> ModuleType:
    if name not in ("dataset", "groups", "matrix", "output"):
        raise AttributeError(f"module 'dcsis.io' has no attribute {name!r}")
    return importlib.import_module(f"dcsis.io.{name}")
