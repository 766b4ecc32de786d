"""Simulation models, one to a file. docs/extending.md describes what a file holds."""

import os
from collections.abc import Callable
from dataclasses import dataclass

from dcsis.base.extensions import load_file, locate, model_files
from dcsis.errors import InputError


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
    name, path = locate(spec, model_files(), "model")
    module = load_file(path)
    active = tuple(getattr(module, "ACTIVE", ()))
    if not active or not all(isinstance(k, int) and k >= 1 for k in active):
        raise InputError(f"{path} must list its active features from 1, as in ACTIVE = (1, 2).")
    if not callable(getattr(module, "respond", None)):
        raise InputError(f"The model file {path} must define a function respond(x, rng).")
    return Model(
        name=name,
        summary=(module.__doc__ or name).strip().partition("\n")[0],
        formula=getattr(module, "FORMULA", ""),
        active=active,
        respond=module.respond,
        coefficients=getattr(module, "coefficients", None),
        predictors=getattr(module, "predictors", None),
        groups=getattr(module, "groups", None),
    )
