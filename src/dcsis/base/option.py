"""Declare an option once. The command's flags and the workflow's schema follow from it."""

from dataclasses import field, fields
from typing import Any, NamedTuple


class About(NamedTuple):
    help: str
    # JSON Schema of a value, such as {"type": "integer", "minimum": 0}. It also types the flag.
    schema: dict[str, Any]
    metavar: str | None = None
    # By default the field's name, with dashes.
    flags: tuple[str, ...] = ()
    # The heading under which --help lists it.
    panel: str | None = None


def option(default: Any, help: str, schema: dict[str, Any], **more: Any) -> Any:
    """A field of a frozen dataclass of options."""
    return field(default=default, metadata={"about": About(help, schema, **more)})


def declared(*classes: Any) -> dict[str, tuple[Any, About]]:
    """The default and the declaration of every option of these dataclasses, by name."""
    return {f.name: (f.default, f.metadata["about"]) for cls in classes for f in fields(cls)}


def flags_of(name: str, about: About) -> tuple[str, ...]:
    return about.flags or (f"--{name.replace('_', '-')}",)
