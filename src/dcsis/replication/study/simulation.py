"""Generate and screen a block of replicates.

The matrices would fill gigabytes, so a block stores their seeds and checksums. Screening redraws
each matrix and checks it. A block is a dict of arrays such as "1a/y", with a row per replicate.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from dcsis.base.ranks import with_ties_joined
from dcsis.errors import MethodError
from dcsis.methods import Method
from dcsis.methods._scorer import Scorer, score_matrix, takes_response
from dcsis.replication.models import Model
from dcsis.replication.study.designs import Design, checksum
from dcsis.replication.study.replicates import (
    active_columns,
    draw_matrix,
    draw_response,
    matrix_seed,
    response_seed,
)


def generate_block(
    master: int, design: Design, models: Sequence[Model], replicates: range, signs: str
) -> dict[str, NDArray]:
    rows: dict[str, list] = defaultdict(list)
    for replicate in replicates:
        for family in _sharing_a_matrix(models):
            seed = matrix_seed(master, design, family[0], replicate)
            X = draw_matrix(seed, design, family[0])
            fingerprint = checksum(X)
            for model in family:
                own_seed = response_seed(master, design, model, replicate)
                drawn = draw_response(own_seed, X, design, model, signs)
                rows[f"{model.name}/matrix_seed"].append(seed)
                rows[f"{model.name}/checksum"].append(fingerprint)
                rows[f"{model.name}/response_seed"].append(own_seed)
                rows[f"{model.name}/coefficients"].append(drawn.coefficients)
                rows[f"{model.name}/y"].append(drawn.y)
    return {"replicate": np.array(replicates), **{key: np.array(v) for key, v in rows.items()}}


def screen_block(
    method: Method, design: Design, models: Sequence[Model], data: Mapping[str, NDArray]
) -> dict[str, NDArray]:
    """The ranks of the active features, in each of the models that the method can take."""
    models = [model for model in models if _suits(method, model, data[f"{model.name}/y"])]
    ranks = defaultdict(list)
    for row, replicate in enumerate(data["replicate"]):
        for family in _sharing_a_matrix(models):
            where = f"replicate {replicate} of {', '.join(design.names)}"
            X = draw_matrix(data[f"{family[0].name}/matrix_seed"][row], design, family[0])
            if checksum(X) != data[f"{family[0].name}/checksum"][row]:
                raise RuntimeError(f"The seed of {where} no longer gives the recorded matrix.")
            responses = [data[f"{model.name}/y"][row] for model in family]
            try:
                found = active_ranks(method, X, family, responses)
            except MethodError as error:
                names = ", ".join(model.name for model in family)
                raise MethodError(f"{error} This was in {where} (models {names}).") from error
            for model, model_ranks in zip(family, found, strict=True):
                ranks[f"{model.name}/ranks"].append(model_ranks)
    active = {f"{model.name}/active": np.array(model.active) for model in models}
    return {"replicate": data["replicate"], **active, **{k: np.array(v) for k, v in ranks.items()}}


def active_ranks(
    method: Method, X: NDArray, models: Sequence[Model], responses: Sequence[NDArray]
) -> list[NDArray]:
    """A rank is the number of scores at least as large, so a tie never flatters a method."""
    scorers = [Scorer(method, y) for y in responses]
    ranks = []
    for model, scorer, scores in zip(models, scorers, score_matrix(scorers, X), strict=True):
        groups = model.groups(active_columns(X, model)) if model.groups else {}
        for feature, columns in groups.items():
            scores[feature - 1] = scorer.groups(columns, [np.arange(columns.shape[1])])[0]
        joined = with_ties_joined(scores)
        ranks.append(np.sum(joined >= joined[np.array(model.active) - 1, None], axis=1))
    return ranks


def _suits(method: Method, model: Model, responses: NDArray) -> bool:
    return takes_response(method, responses[0]) and (method.takes_groups or not model.groups)


def _sharing_a_matrix(models: Sequence[Model]) -> list[list[Model]]:
    # The model that needs the most features comes first, and has the design checked for them all.
    shared = sorted((m for m in models if not m.predictors), key=lambda m: -max(m.active))
    return [family for family in [shared, *([m] for m in models if m.predictors)] if family]
