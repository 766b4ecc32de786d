"""Recompute one replicate from its seeds, with none of the kernels."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dcsis.base.ranks import with_ties_joined
from dcsis.errors import InputError
from dcsis.methods import Method
from dcsis.methods._scorer import Scorer
from dcsis.replication.models import Model
from dcsis.replication.pipeline.entries import designs_of, method_of, models_of
from dcsis.replication.pipeline.trace import (
    intact_record,
    narrowed,
    results_name,
    screened_blocks,
    the_one,
)
from dcsis.replication.study.metrics import setting_of
from dcsis.replication.study.replicates import active_columns, draw, matrix_seed, response_seed
from dcsis.textbook import FORMULAS


class Replay(NamedTuple):
    seeds: tuple[int, int]
    by_textbook: bool
    # feature, score, replayed, stored
    ranks: pd.DataFrame


def replay(folder: Path, experiment: str, wanted: dict[str, Any]) -> Replay:
    name = results_name(experiment, "ranks.parquet")
    intact_record(folder, name)
    stored = narrowed(pd.read_parquet(folder / name), wanted)
    cell = the_one(stored, setting_of(stored), "settings")
    block = next(screened_blocks(folder, experiment, cell))
    settings, matrices = block.settings, block.generated["inputs"]
    for matrix in matrices:
        intact_record(folder, matrix)
    design = designs_of(settings["designs"], [folder / name for name in matrices])[block.design]
    (model,) = models_of({cell.model: settings["models"][cell.model]})
    if [f"X{k}" for k in model.active] != stored["feature"].tolist():
        raise InputError(f"Model {model.name} has other active features now. Run the workflow.")
    names = settings["seed"], design, model, cell.replicate
    drawn, method = draw(*names, settings["signs"], plain=True), method_of(settings["method"])
    is_ours = settings["method"]["code"].startswith("src/dcsis/")
    formula = FORMULAS.get(method.name) if is_ours and not method.changed_parameters else None
    scores = with_ties_joined(_scores(method, formula, model, drawn.X, drawn.y))
    active = scores[np.array(model.active) - 1]
    ranks = {"score": active, "replayed": np.sum(scores >= active[:, None], axis=1)}
    frame = stored[["feature"]].assign(**ranks, stored=stored["rank"])
    return Replay((matrix_seed(*names), response_seed(*names)), formula is not None, frame)


def _scores(
    method: Method, formula: Callable | None, model: Model, X: NDArray, y: NDArray
) -> NDArray:
    if np.all(y == y[0]):
        return np.zeros(X.shape[1])
    groups = model.groups(active_columns(X, model)) if model.groups else {}
    if formula:
        if y.dtype.kind == "i" and "classes" not in method.responses:
            y = y.astype(float)
        return np.array([formula(groups.get(k, x), y) for k, x in enumerate(X.T, 1)])
    scorer = Scorer(method, y)
    scores = scorer.columns(X)
    for feature, columns in groups.items():
        scores[feature - 1] = scorer.groups(columns, [np.arange(columns.shape[1])])[0]
    return scores
