"""Find and load the one-file extensions: methods, and what the replication adds to them."""

import functools
import hashlib
import importlib
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

from dcsis.errors import InputError, suggestion

_PACKAGE = Path(__file__).resolve().parents[1]


def files_in(folders: Iterable[Path], prefix: str = "") -> dict[str, Path]:
    """The Python files in these folders, by name. Earlier folders take precedence."""
    found: dict[str, Path] = {}
    for folder in folders:
        for path in sorted(folder.glob(f"{prefix}*.py")):
            if not path.name.startswith(("_", ".")):
                found.setdefault(path.stem.removeprefix(prefix), path)
    return found


def method_files() -> dict[str, Path]:
    """The package's methods, then those in the folders that DCSIS_METHODS lists."""
    listed = os.environ.get("DCSIS_METHODS", "").split(os.pathsep)
    own, others = _own_methods(), files_in(Path(name).expanduser() for name in listed if name)
    return own | {name: path for name, path in others.items() if name not in own}


@functools.cache
def _own_methods() -> dict[str, Path]:
    return files_in([_PACKAGE / "methods"])


def locate(spec: str | os.PathLike, known: dict[str, Path], kind: str) -> tuple[str, Path]:
    """The name and file of an extension given by its name or by the path of a .py file."""
    text = os.fspath(spec)
    if text in known:
        return text, known[text]
    if not text.endswith(".py"):
        raise InputError(
            f"There is no {kind} {text!r}.{suggestion(text.lower(), known)} "
            f"Give one of {', '.join(known)}, or the path of a .py file."
        )
    path = Path(text).expanduser()
    if not path.is_file():
        raise InputError(f"The {kind} file {text} does not exist.")
    return path.stem.removeprefix(f"{kind}_"), path


def load_file(path: Path) -> ModuleType:
    if _own_methods().get(path.stem) == path:
        return importlib.import_module(f"dcsis.methods.{path.stem}")
    path = path.resolve()
    if path.is_relative_to(_PACKAGE) and path.with_name("__init__.py").exists():
        parts = path.relative_to(_PACKAGE).with_suffix("").parts
        return importlib.import_module(".".join(["dcsis", *parts]))
    # Named after its content, so that an edit takes effect in a running notebook.
    source = path.read_bytes()
    name = f"dcsis_plugin_{hashlib.sha256(bytes(path) + source).hexdigest()[:16]}"
    if name not in sys.modules:
        module = ModuleType(name)
        module.__file__ = str(path)
        sys.modules[name] = module
        try:
            exec(compile(source, path, "exec"), module.__dict__)
        except Exception as error:
            del sys.modules[name]
            raise InputError(f"{path} cannot be loaded: {error!r}") from error
    return sys.modules[name]
