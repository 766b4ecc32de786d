"""A method as the rest of the package sees it, whether it came from a file or a function."""

import functools
import inspect
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from dcsis.base.extensions import load_file, locate, method_files
from dcsis.errors import InputError
from dcsis.methods._parameters import Parameter, bind, declared, shown, unbound, with_values

RESPONSE_KINDS = ("numeric", "classes", "multivariate")
SCOPES = ("column", "matrix", "iterative")
_FUNCTIONS = ("score", "prepare", "prepare_columns", "score_groups")


@dataclass(frozen=True)
class Method:
    """A screening method, as `load_method` returns it. docs/extending.md explains the fields."""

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
    declared: tuple[Parameter, ...] = field(default=(), repr=False, hash=False)

    @property
    def parameters(self) -> dict[str, Any]:
        """The value of every parameter."""
        return {each.name: each.value for each in self.declared}

    @property
    def changed_parameters(self) -> dict[str, Any]:
        """The values that are not the defaults."""
        return {each.name: each.value for each in self.declared if each.is_changed}

    @property
    def takes_groups(self) -> bool:
        return self.score_groups is not None

    @property
    def takes_bias_correction(self) -> bool:
        prepare = self.prepare and unbound(self.prepare)
        return bool(prepare and "bias_corrected" in inspect.signature(prepare).parameters)

    def __reduce_ex__(self, protocol: Any) -> Any:
        # By name where it has one: the functions of a file outside the package do not pickle.
        changed = self.changed_parameters
        module = inspect.getmodule(unbound(self.score))
        if module and module.__name__.startswith("dcsis_plugin_"):
            return load_method, (module.__file__, changed)
        if self.name in method_files() and self._is_that_of_its_name():
            return load_method, (self.name, changed)
        return super().__reduce_ex__(protocol)

    def _is_that_of_its_name(self) -> bool:
        named = load_method(self.name)
        is_alike = named.parameters.keys() == self.parameters.keys()
        return is_alike and self == load_method(named, self.changed_parameters)


MethodSpec: TypeAlias = str | os.PathLike | Callable | Method


def method_names() -> list[str]:
    """The names that `load_method` knows: the package's, then those in DCSIS_METHODS.

    Returns
    -------
    list of str

    Examples
    --------
    >>> "dcsis" in method_names()
    True
    """
    return list(method_files())


def load_method(spec: MethodSpec, parameters: Mapping[str, Any] | None = None) -> Method:
    """Load a method by name or by the path of its file, or wrap a function `f(X, y)`.

    Parameters
    ----------
    spec : str, path, callable or Method
    parameters : mapping, optional
        Values for the file's `PARAMETERS`, or for the function's keyword arguments. Text is
        read as a number or a truth value where the default is one.

    Returns
    -------
    Method
        Its label shows the values that are not the defaults.

    Examples
    --------
    >>> def moment(X, y, power=1):
    ...     return abs(y @ X**power)
    >>> load_method(moment, {"power": 2}).label
    'moment (power=2)'
    """
    method = _load(spec)
    if parameters is None:
        return method
    values = with_values(method.name, method.declared, parameters)
    label = method.label.removesuffix(shown(method.declared)) + shown(values)
    return _bound(replace(method, label=label, declared=values))


def _load(spec: MethodSpec) -> Method:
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
    is_own = module.__name__.startswith("dcsis.")
    return (_describe_once if is_own else _describe)(name, module, module.score)


def _describe(name: str, source: Any, score: Callable) -> Method:
    responses = getattr(source, "RESPONSES", ("numeric",))
    responses = (responses,) if isinstance(responses, str) else tuple(responses)
    scope = getattr(source, "SCOPE", "matrix")
    if not responses or not set(responses) <= set(RESPONSE_KINDS):
        raise InputError(f"RESPONSES of method {name!r} must list some of {RESPONSE_KINDS}.")
    if scope not in SCOPES:
        raise InputError(f"SCOPE of method {name!r} must be one of {SCOPES}, not {scope!r}.")
    functions: dict[str, Any] = {key: getattr(source, key, None) for key in _FUNCTIONS[1:]}
    method = Method(
        name=name,
        label=getattr(source, "LABEL", name),
        summary=(source.__doc__ or "").strip().partition("\n")[0],
        citation=getattr(source, "CITATION", ""),
        responses=responses,
        scope=scope,
        score=score,
        declared=declared(name, source, [score, *filter(None, functions.values())]),
        **functions,
    )
    return _bound(method)


_describe_once = functools.cache(_describe)


def _bound(method: Method) -> Method:
    functions: dict[str, Any] = {
        key: bind(function, method.declared)
        for key in _FUNCTIONS
        if (function := getattr(method, key))
    }
    return replace(method, **functions)
