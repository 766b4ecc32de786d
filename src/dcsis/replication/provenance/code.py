"""The source files that a job runs, found by reading import statements."""

import ast
import functools
import hashlib
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).resolve().parents[2]


class Code(NamedTuple):
    files: dict[str, str]
    packages: tuple[str, ...]
    digest: str


@functools.cache
def code_of(roots: tuple[Path, ...]) -> Code:
    """The SHA-256 of each file that these import, directly or not, and a digest of them all."""
    files: dict[str, str] = {}
    packages: set[str] = set()
    pending = [root.resolve() for root in roots]
    while pending:
        path = pending.pop()
        if shown(path) not in files:
            files[shown(path)], imported, others = _scan(path)
            pending += imported
            packages |= others
    files = dict(sorted(files.items()))
    digest = hashlib.sha256(json.dumps(files).encode()).hexdigest()
    return Code(files, tuple(sorted(packages)), digest)


def shown(path: Path) -> str:
    """A path as records give it: relative to the project wherever it lies inside."""
    path, project = path.resolve(), Path.cwd().resolve()
    return (path.relative_to(project) if path.is_relative_to(project) else path).as_posix()


@functools.cache
def _scan(path: Path) -> tuple[str, list[Path], set[str]]:
    content = path.read_bytes()
    is_ours = path.is_relative_to(_PACKAGE)
    names = set(_imports(_parsed(path, content), in_functions=not is_ours))
    if is_ours:
        names.add(".".join(path.parent.relative_to(_PACKAGE.parent).parts))
    elif names & {"dcsis", "dcsis.screen"}:
        # The top package loads its names lazily, and a method may screen with any other.
        names.add("dcsis.screening")
        if path.suffix == ".py":
            names |= {f"dcsis.methods.{file.stem}" for file in _PACKAGE.glob("methods/[!_]*.py")}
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


def _imports(node: ast.AST, in_functions: bool) -> Iterator[str]:
    """The package puts an import inside a function where jobs do not need it, as for plots."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module:
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        return
    elif not isinstance(node, ast.expr) and (in_functions or not isinstance(node, ast.FunctionDef)):
        for child in ast.iter_child_nodes(node):
            yield from _imports(child, in_functions)


def _files(name: str) -> Iterator[Path]:
    """The files that importing this dotted name runs."""
    place = _PACKAGE.parent
    for part in name.split("."):
        place /= part
        yield from filter(Path.is_file, [place / "__init__.py", place.with_suffix(".py")])
