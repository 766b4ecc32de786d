"""Recompute one replicate from its seeds, with none of the kernels."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dcsis.base.ranks import with_ties_joined
from dcsis.errors import InputError
from dcsis.methods import load_method
from dcsis.methods._scorer import Scorer
from dcsis.replication.models import Model, load_model
from dcsis.replication.pipeline.plan import models_by_name
from dcsis.replication.pipeline.trace import intact_record, narrowed, results_name, screened_blocks
from dcsis.replication.study.designs import Design, plain_autoregressive
from dcsis.replication.study.replicates import (
    active_columns,
    draw_response,
    matrix_seed,
    response_seed,
)
from dcsis.replication.study.seeds import generator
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
    cell = next(stored.itertuples())
    screened = next(iter(screened_blocks(folder, experiment, cell).values()))
    settings = intact_record(folder, next(iter(screened["inputs"])))["settings"]
    design = Design(settings["n"], cell.p, cell.rho)
    model = load_model(models_by_name(settings["models"])[cell.model])
    if [f"X{k}" for k in model.active] != stored["feature"].tolist():
        raise InputError(f"Model {model.name} has other active features now. Run the workflow.")
    names = settings["seed"], design, model, cell.replicate
    seeds = matrix_seed(*names), response_seed(*names)
    X = np.asarray((model.predictors or plain_autoregressive)(generator(seeds[0]), *design), float)
    y = draw_response(seeds[1], X, design, model, settings["signs"]).y
    method = screened["settings"]["method"]
    scores = with_ties_joined(_scores(method, model, X, y))
    active = scores[np.array(model.active) - 1]
    ranks = {"score": active, "replayed": np.sum(scores >= active[:, None], axis=1)}
    frame = stored[["feature"]].assign(**ranks, stored=stored["rank"])
    return Replay(seeds, method in FORMULAS, frame)


def _scores(method: str, model: Model, X: NDArray, y: NDArray) -> NDArray:
    groups = model.groups(active_columns(X, model)) if model.groups else {}
    if method in FORMULAS:
        if y.dtype.kind == "i" and "classes" not in load_method(method).responses:
            y = y.astype(float)
        return np.array([FORMULAS[method](groups.get(k, x), y) for k, x in enumerate(X.T, 1)])
    scorer = Scorer(load_method(method), y)
    scores = scorer.columns(X)
    for feature, columns in groups.items():
        scores[feature - 1] = scorer.groups(columns, [np.arange(columns.shape[1])])[0]
    return scores
