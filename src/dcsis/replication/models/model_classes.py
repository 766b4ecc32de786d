"""Four unordered classes, one of which is favoured at both extremes of a feature."""

import numpy as np
from numpy.typing import NDArray

ACTIVE = (1, 10, 20)
FORMULA = "P(Y = k) prop exp(eta_k), quad eta = (0, 1.5 X_1, 1.5 X_10, 1.5 (X_20^2 - 1))"


def respond(x: dict[int, NDArray], rng: np.random.Generator) -> NDArray:
    log_odds = 1.5 * np.column_stack([np.zeros(len(x[1])), x[1], x[10], x[20] ** 2 - 1])
    return np.argmax(log_odds + rng.gumbel(size=log_odds.shape), axis=1)
