"""How models, methods and settings are named in tables and figures."""

import re
from typing import Any

from dcsis.methods import load_method
from dcsis.replication.models import load_model
from dcsis.replication.render.table import Entry, Formula, fixed

RHO = Formula("rho", "rho", r"\rho")
N = Formula("n", "n", "n")
P_EACH = Formula("Ps", "cal(P)_s", r"\mathcal{P}_s")
P_ALL = Formula("Pa", "cal(P)_a", r"\mathcal{P}_a")
SIZE = Formula("d", "d", "d")


def method_labels(settings: dict[str, Any]) -> dict[str, str]:
    """By name. Methods that share a label, as a copied file would, go by their names."""
    methods = [load_method(spec) for spec in settings["methods"]]
    labels = [method.label for method in methods]
    return {m.name: m.label if labels.count(m.label) == 1 else m.name for m in methods}


def model_label(name: str) -> str:
    """
    >>> model_label("1a"), model_label("hidden")
    ('1.a', 'hidden')
    """
    return re.sub(r"^(\d)([a-z])$", r"\1.\2", name)


def described_models(settings: dict[str, Any]) -> list[dict[str, Any]]:
    return [
        {"name": m.name, "label": model_label(m.name), "formula": m.formula, "summary": m.summary}
        | {"active": m.active}
        for m in map(load_model, settings["models"])
    ]


def described_methods(settings: dict[str, Any]) -> list[dict[str, str]]:
    labels = method_labels(settings)
    return [
        {"name": m.name, "label": labels[m.name], "summary": m.summary, "citation": m.citation}
        for m in map(load_method, settings["methods"])
    ]


def design(p: int, rho: float | None = None) -> Formula:
    if rho is None:
        return Formula(f"p = {p}", f"p = {p}", f"p = {p}")
    start, value = f"p = {p},", f"= {rho:g}"
    return Formula(f"{start} rho {value}", f"{start} thick rho {value}", rf"{start}\; \rho {value}")


def feature(item: str) -> Formula:
    return Formula(item, f"X_({item[1:]})", f"X_{{{item[1:]}}}")


def estimate(row: tuple, column: tuple, cell: Any, digits: int, **more: Any) -> Entry:
    """The entry for a cell that has a value and a standard error."""
    more = {"error": fixed(cell.mcse, digits)} | more
    return Entry(row, column, fixed(cell.value, digits), mcse=cell.mcse, **more)
