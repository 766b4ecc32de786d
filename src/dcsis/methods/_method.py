"""A method as the rest of the package sees it, whether it came from a file or a function."""

import inspect
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from dcsis.base.extensions import load_file, locate, method_files
from dcsis.errors import InputError

RESPONSE_KINDS = ("numeric", "classes", "multivariate")
SCOPES = ("column", "matrix", "iterative")


@dataclass(frozen=True)
class Method:
    name: str
    label: str
    summary: str
    citation: str
    responses: tuple[str, ...]
    scope: str
    score: Callable = field(repr=False)
    prepare: Callable | None = field(repr=False)
    prepare_columns: Callable | None = field(repr=False)
    score_groups: Callable | None = field(repr=False)

    @property
    def takes_groups(self) -> bool:
        return self.score_groups is not None

    @property
    def takes_bias_correction(self) -> bool:
        return bool(self.prepare and "bias_corrected" in inspect.signature(self.prepare).parameters)

    def __reduce_ex__(self, protocol: Any) -> Any:
        # By name where it has one: the functions of a file outside the package do not pickle.
        files = method_files()
        module = inspect.getmodule(self.score)
        if module and module.__name__.startswith("dcsis_plugin_"):
            return load_method, (module.__file__,)
        if self.name in files and self == load_method(self.name):
            return load_method, (self.name,)
        return super().__reduce_ex__(protocol)


MethodSpec: TypeAlias = str | os.PathLike | Callable | Method


def method_names() -> list[str]:
    return list(method_files())


def load_method(spec: MethodSpec) -> Method:
    """Load a method by name or by the path of its file, or wrap a function `f(X, y)`."""
    if isinstance(spec, Method):
        return spec
    if callable(spec):
        return _describe(getattr(spec, "__name__", type(spec).__name__), spec, spec)
    if not isinstance(spec, str | os.PathLike):
        raise InputError(f"method must be a name, a .py file or a function, not {spec!r}.")
    name, path = locate(spec, method_files(), "method")
    module = load_file(path)
    if not callable(getattr(module, "score", None)):
        raise InputError(f"The method file {path} must define a function score(X, y).")
    return _describe(name, module, module.score)


def _describe(name: str, source: Any, score: Callable) -> Method:
    responses = getattr(source, "RESPONSES", ("numeric",))
    responses = (responses,) if isinstance(responses, str) else tuple(responses)
    scope = getattr(source, "SCOPE", "matrix")
    if not responses or not set(responses) <= set(RESPONSE_KINDS):
        raise InputError(f"RESPONSES of method {name!r} must list some of {RESPONSE_KINDS}.")
    if scope not in SCOPES:
        raise InputError(f"SCOPE of method {name!r} must be one of {SCOPES}, not {scope!r}.")
    return Method(
        name=name,
        label=getattr(source, "LABEL", name),
        summary=(source.__doc__ or "").strip().partition("\n")[0],
        citation=getattr(source, "CITATION", ""),
        responses=responses,
        scope=scope,
        score=score,
        prepare=getattr(source, "prepare", None),
        prepare_columns=getattr(source, "prepare_columns", None),
        score_groups=getattr(source, "score_groups", None),
    )
