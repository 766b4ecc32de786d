"""Tables 1-5 in the article's layout."""

from typing import Any

import pandas as pd

from dcsis.replication.render import labels
from dcsis.replication.render.labels import correlation, design, estimate, model_label
from dcsis.replication.render.table import Entry, Label, Table
from dcsis.replication.study.metrics import OTHER_TABLE


def article_tables(summary: pd.DataFrame, settings: dict[str, Any]) -> dict[str, Table]:
    methods = labels.method_labels(settings)

    def cells(table: int, *order: str) -> list[Any]:
        chosen = summary[summary["table"] == table]
        return list(chosen.sort_values(list(order), kind="stable").itertuples())

    def sole(table: int) -> tuple[list[Label], Any]:
        """The article's Tables 3-5 are of DC-SIS alone. More methods need a column of names."""
        if set(summary.loc[summary["table"] == table, "method"]) <= {"dcsis"}:
            return [], lambda cell: ()
        return ["Method"], lambda cell: (methods[cell.method],)

    (stub3, by3), (stub4, by4) = sole(3), sole(4)
    first = [
        _entry(c, (model_label(c.model),), (methods[c.method],), design(c.p, c.rho))
        for c in cells(1, "p", "rho")
    ]
    second = [
        _entry(c, (model_label(c.model), str(c.d)), (methods[c.method],), design(c.p, c.rho))
        for c in cells(2, "p", "rho")
    ]
    third = [_entry(c, (*by3(c), f"{c.rho:g}"), (design(c.p),)) for c in cells(3, "p", "rho")]
    fourth = [
        _entry(c, (*by4(c), f"{c.rho:g}", model_label(c.model)), (design(c.p),))
        for c in cells(4, "p", "rho")
    ]
    fifth = [
        _entry(c, (*by4(c), f"{c.rho:g}", str(c.d)), (design(c.p), model_label(c.model)))
        for c in cells(5, "p", "rho")
    ]
    others = [
        _other_entry(c, methods[c.method])
        for c in cells(OTHER_TABLE, "p", "rho")
        if c.metric != "Ps"
    ]
    return {
        "table1": Table(["Model"], first),
        "table2": Table(["Model", labels.SIZE], second),
        "table3": Table([*stub3, labels.RHO], third),
        "table4": Table([*stub4, labels.RHO, "Model"], fourth),
        "table5": Table([*stub4, labels.RHO, labels.SIZE], fifth),
        "other_models": Table(["Model", "Method"], others),
    }


def upright_table1(summary: pd.DataFrame, settings: dict[str, Any]) -> Table:
    """Table 1 for the page: the article's fifteen columns leave no room for standard errors."""
    methods = labels.method_labels(settings)
    cells = summary[summary["table"] == 1].sort_values(["p", "rho"], kind="stable")
    entries = [
        _entry(c, (model_label(c.model), methods[c.method]), (correlation(c.rho),), design(c.p))
        for c in cells.itertuples()
    ]
    return Table(["Model", "Method"], entries)


def _entry(cell: Any, row: tuple, group: tuple, band: Label = "") -> Entry:
    if cell.metric == "S":
        return estimate(row, (*group, _percent(cell)), cell, 1, band=band)
    is_all = cell.metric == "Pa"
    column = (labels.P_ALL, "All") if is_all else (labels.P_EACH, labels.feature(cell.item))
    # A share's standard error follows from the share, so the caption gives it.
    return estimate(row, (*group, *column), cell, 2, band=band, error="")


def _other_entry(cell: Any, method: str) -> Entry:
    row, band = (model_label(cell.model), method), design(cell.p, cell.rho)
    if cell.metric == "S":
        return estimate(row, ("Quantile of S", _percent(cell)), cell, 1, band=band)
    return estimate(row, (labels.P_ALL, f"d = {cell.d}"), cell, 2, band=band)


def _percent(cell: Any) -> str:
    return f"{int(cell.item[1:])}%"
