"""A method's parameters: what it declares, the values given, and the functions that get them."""

import ast
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from dcsis.errors import InputError, listing, suggestion

# What a default's type asks of a value. A bool is also a whole number, so it comes first.
_KINDS: dict[Any, str] = {
    (bool, np.bool_): "true or false",
    Integral: "a whole number",
    Real: "a number",
}


class Parameter(NamedTuple):
    name: str
    default: Any
    value: Any

    @property
    def is_changed(self) -> bool:
        return self.value is not self.default and repr(self.value) != repr(self.default)


def declared(method: str, source: Any, functions: Sequence[Callable]) -> tuple[Parameter, ...]:
    """A file's PARAMETERS, or the arguments that a function takes after X and y."""
    if not isinstance(source, ModuleType):
        return tuple(Parameter(k, v, v) for k, v in _keywords(source, skip=2).items())
    defaults = getattr(source, "PARAMETERS", {})
    if not isinstance(defaults, Mapping):
        raise InputError(f"PARAMETERS of method {method!r} must map names to defaults.")
    if unused := [name for name in defaults if not any(name in _keywords(f) for f in functions)]:
        raise InputError(
            f"PARAMETERS of method {method!r} has {listing(unused)}, "
            "which none of its functions takes."
        )
    return tuple(Parameter(name, default, default) for name, default in defaults.items())


def with_values(
    method: str, parameters: Sequence[Parameter], values: Mapping[str, Any]
) -> tuple[Parameter, ...]:
    if not isinstance(values, Mapping):
        raise InputError(f"parameters must map names to values, not be {values!r}.")
    names = [each.name for each in parameters]
    for name in values:
        if name not in names:
            known = f"It has {listing(names, most=20)}." if names else "It has none."
            raise InputError(
                f"Method {method!r} has no parameter {name!r}.{suggestion(name, names)} {known}"
            )
    return tuple(
        each._replace(value=_read(method, each, values[each.name])) if each.name in values else each
        for each in parameters
    )


def shown(parameters: Sequence[Parameter]) -> str:
    """What a label gains from the values that are not the defaults."""
    changed = ", ".join(f"{each.name}={each.value}" for each in parameters if each.is_changed)
    return f" ({changed})" if changed else ""


def bind(function: Callable, parameters: Sequence[Parameter]) -> Callable:
    """The function with the values that it names, where they are not its own defaults."""
    function = unbound(function)
    own = _keywords(function) if parameters else {}
    values = {k: value for k, _, value in parameters if k in own and value is not own[k]}
    return _Bound(function, values) if values else function


def unbound(function: Callable) -> Callable:
    return function.function if isinstance(function, _Bound) else function


@dataclass(frozen=True)
class _Bound:
    """A partial that compares by value, so that two loads of one method are equal."""

    function: Callable
    values: dict[str, Any] = field(hash=False)

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        return self.function(*arguments, **self.values, **options)


def _keywords(function: Callable, skip: int = 0) -> dict[str, Any]:
    """The arguments that can be given by name, with their defaults."""
    try:
        arguments = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):  # Some compiled functions have no signature.
        return {}
    return {
        each.name: each.default
        for place, each in enumerate(arguments)
        if each.kind == each.KEYWORD_ONLY
        or (each.kind == each.POSITIONAL_OR_KEYWORD and place >= skip)
    }


def _read(method: str, parameter: Parameter, given: Any) -> Any:
    """The value, read from text if need be, and of the default's kind."""
    default, value = parameter.default, given
    if isinstance(given, str) and not isinstance(default, str):
        value = _literal(given)
    wanted, kind = _kind(default), _kind(value)
    if wanted == "a number" and kind in ("a number", "a whole number"):
        return float(value)
    if wanted and kind != wanted and value is not None:
        raise InputError(
            f"Parameter {parameter.name!r} of method {method!r} must be {wanted}, not {given!r}."
        )
    return value.item() if isinstance(value, np.generic) else value


def _kind(value: Any) -> str | None:
    return next((kind for types, kind in _KINDS.items() if isinstance(value, types)), None)


def _literal(text: str) -> Any:
    words = {"true": True, "false": False, "none": None}
    try:
        return words[text.lower()] if text.lower() in words else ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return text
