"""The article's study in brief: one small table, and the numbers in the prose."""

from typing import Any

import pandas as pd

from dcsis.base.limits import default_size
from dcsis.replication.render import labels
from dcsis.replication.render.table import Table
from dcsis.replication.study import agreement


def kept_table(kept: pd.DataFrame, settings: dict[str, Any]) -> Table:
    names = labels.method_labels(settings)
    rows = {m["name"]: (m["label"], m["summary"]) for m in labels.described_models(settings)}
    return Table(
        ["Model", "Description"],
        [labels.share(rows[c.model], (names[c.method],), c) for c in kept.itertuples()],
    )


def study_facts(cells: pd.DataFrame, kept: pd.DataFrame, settings: dict[str, Any]) -> dict:
    d = default_size(settings["n"])
    named = cells.assign(method=cells["method"].map(labels.method_labels(settings)))
    named["model"] = named["model"].map(labels.model_label)
    return {
        **{key: settings[key] for key in ("n", "p", "rho", "replicates", "signs")},
        "d": d,
        "sizes": [k * d for k in settings["size_multiples"]],
        "models": labels.described_models(settings),
        "methods": labels.described_methods(settings),
        "kept": kept.to_dict("records"),
        "test": {
            "n": agreement.PUBLISHED_N,
            "replicates": agreement.PUBLISHED_REPLICATES,
            "usual": agreement.USUAL_Z,
            "share": agreement.USUAL_SHARE,
            "largest": agreement.LARGEST_Z,
        },
        "verdict": agreement.verdict(cells),
        "inconsistent": named.loc[
            named["inconsistent"].astype(bool), ["table", "model", "p", "rho", "method", "d"]
        ].to_dict("records"),
    }
