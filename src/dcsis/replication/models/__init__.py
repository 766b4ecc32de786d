"""Simulation models, one to a file. docs/extending.md describes what a file holds."""

import os
from collections.abc import Callable
from dataclasses import dataclass

from dcsis.errors import InputError
from dcsis.replication import project


@dataclass(frozen=True)
class Model:
    name: str
    summary: str
    formula: str
    active: tuple[int, ...]
    respond: Callable
    coefficients: Callable | None
    predictors: Callable | None
    groups: Callable | None


def load_model(spec: str | os.PathLike) -> Model:
    name, module = project.load(spec, "model")
    active = tuple(getattr(module, "ACTIVE", ()))
    if not active or not all(isinstance(k, int) and k >= 1 for k in active):
        raise InputError(f"{spec} must list its active features from 1, as in ACTIVE = (1, 2).")
    if not callable(getattr(module, "respond", None)):
        raise InputError(f"The model file {spec} must define a function respond(x, rng).")
    return Model(
        name=name,
        summary=project.summary_of(module) or name,
        formula=getattr(module, "FORMULA", ""),
        active=active,
        respond=module.respond,
        coefficients=getattr(module, "coefficients", None),
        predictors=getattr(module, "predictors", None),
        groups=getattr(module, "groups", None),
    )
