"""Draw one replicate of one model from its seeds."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dcsis.errors import InputError
from dcsis.kernels.autoregression import autoregressive
from dcsis.replication.models import Model
from dcsis.replication.study.designs import Design
from dcsis.replication.study.seeds import generator, seed_for


@dataclass(frozen=True)
class Replicate:
    X: NDArray[np.float64]
    y: NDArray
    coefficients: NDArray[np.float64]


def matrix_seed(master: int, design: Design, model: Model, replicate: int) -> int:
    """Models share a matrix unless they draw their own predictors."""
    owner = (model.name,) if model.predictors else ()
    return seed_for(master, "predictors", *owner, *design.names, replicate)


def response_seed(master: int, design: Design, model: Model, replicate: int) -> int:
    return seed_for(master, "response", model.name, *design.names, replicate)


def draw_matrix(seed: int, design: Design, model: Model) -> NDArray[np.float64]:
    if max(model.active) > design.p:
        raise InputError(f"Model {model.name!r} needs p of at least {max(model.active)}.")
    if model.predictors is None:
        return autoregressive(seed, *design)
    X = np.asarray(model.predictors(generator(seed), *design), np.float64)
    if X.shape != (design.n, design.p) or not np.isfinite(X).all():
        raise InputError(f"predictors() of model {model.name!r} must give n by p finite numbers.")
    return X


def draw_response(seed: int, X: NDArray, design: Design, model: Model, signs: str) -> Replicate:
    rng = generator(seed)
    drawn = [model.coefficients(rng, design, signs)] if model.coefficients else []
    y = np.asarray(model.respond(active_columns(X, model), rng, *drawn))
    y = y.astype(np.int64 if y.dtype.kind in "biu" else np.float64)
    if y.ndim not in (1, 2) or len(y) != design.n or not np.isfinite(y).all():
        raise InputError(f"respond() of model {model.name!r} must give n rows of finite numbers.")
    return Replicate(X, y, np.asarray(drawn[0] if drawn else [], np.float64))


def draw(
    master: int, design: Design, model: Model, replicate: int, signs: str = "shared"
) -> Replicate:
    X = draw_matrix(matrix_seed(master, design, model, replicate), design, model)
    return draw_response(response_seed(master, design, model, replicate), X, design, model, signs)


def active_columns(X: NDArray, model: Model) -> dict[int, NDArray]:
    """All that a model sees of X, by feature number, so no other feature can be active."""
    return {feature: X[:, feature - 1].copy() for feature in model.active}
