"""The source files that a job runs, found by reading import statements."""

import ast
import functools
import hashlib
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import dcsis
from dcsis._released import MOVED
from dcsis.replication.project import PACKAGE, actual, shown

# Imported inside functions that no job of the package calls without importing them itself.
OPTIONAL = ("dcsis.plots.", "matplotlib.")
_IMPORT = re.compile(r"(?m)^( *)(?:from ([\w.]+) )?import (?:\(([^)]*)\)|([\w., ]+))")
_FOR_TYPES = re.compile(r"(?m)^if TYPE_CHECKING:\n(?:(?:    .*)?\n)*")
_LOADED_BY_NAME = re.compile(rb'load_method\("(\w+)"')


class Code(NamedTuple):
    files: dict[str, str]
    packages: tuple[str, ...]
    digest: str


@functools.cache
def code_of(roots: tuple[str, ...]) -> Code:
    """The SHA-256 of each file that these import, directly or not, and a digest of them all."""
    files: dict[str, str] = {}
    packages: set[str] = set()
    pending = list(roots)
    while pending:
        name = pending.pop()
        if name not in files:
            files[name], imported, others = _scan(actual(name))
            pending += imported
            packages |= others
    files = dict(sorted(files.items()))
    digest = hashlib.sha256(json.dumps(files).encode()).hexdigest()
    return Code(files, tuple(sorted(packages)), digest)


@functools.cache
def _scan(path: Path) -> tuple[str, list[str], set[str]]:
    content = path.read_bytes()
    is_ours = path.is_relative_to(PACKAGE)
    names = set(own_imports(content.decode()) if is_ours else imports(_parsed(path, content)))
    names |= {f"dcsis.methods.{name.decode()}" for name in _LOADED_BY_NAME.findall(content)}
    if is_ours:
        names.add(".".join(path.parent.relative_to(PACKAGE.parent).parts))
    if names & {"dcsis", *(f"dcsis.{name}" for name in dcsis.__all__)} and (
        not is_ours or path.parent.name == "methods"
    ):
        # The top package loads its names when they are used, and they can screen by any method.
        names |= {f"dcsis.{file.stem}" for file in PACKAGE.glob("[!_]*.py")} - {"dcsis.plots"}
        if path.suffix == ".py":
            names |= {f"dcsis.methods.{file.stem}" for file in PACKAGE.glob("methods/[!_]*.py")}
    imported = [file for name in names if name.split(".")[0] == "dcsis" for file in _files(name)]
    packages = {name.split(".")[0] for name in names} - {"dcsis", *sys.stdlib_module_names}
    return hashlib.sha256(content).hexdigest(), imported, packages


def _parsed(path: Path, content: bytes) -> ast.AST:
    source: str | bytes = content
    if path.suffix == ".ipynb":
        cells = [cell for cell in json.loads(content)["cells"] if cell["cell_type"] == "code"]
        lines = "\n".join("".join(cell["source"]) for cell in cells).splitlines()
        source = "\n".join(line for line in lines if not line.startswith(("%", "!")))
    return ast.parse(source, filename=path)


def imports(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module:
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imports(child)


def own_imports(source: str) -> Iterator[str]:
    """`imports` for the package's formatted files, which every job would be slow to parse."""
    for indent, module, wrapped, plain in _IMPORT.findall(_FOR_TYPES.sub("", source)):
        for item in filter(str.strip, re.sub("#.*", "", wrapped or plain).split(",")):
            name = f"{module}.{item.split()[0]}".lstrip(".")
            if not (indent and f"{name}.".startswith(OPTIONAL)):
                yield name


@functools.cache
def _files(name: str) -> list[str]:
    """The files that importing this dotted name runs."""
    parent = name.rpartition(".")[0]
    place = PACKAGE.joinpath(*MOVED.get(name, name).split(".")[1:])
    own = filter(Path.is_file, [place / "__init__.py", place.with_suffix(".py")])
    return [*map(shown, own), *(_files(parent) if parent else [])]
