"""A categorical predictor, scored as a group of three indicators."""

import numpy as np
from numpy.typing import NDArray

from dcsis.replication.models._article import C1, C2, C3, C4, Active, signed_coefficients

ACTIVE = (1, 2, 12, 22)
FORMULA = (
    "Y = 2 beta_1 X_1 + 0.5 beta_2 X_2 + 3 beta_3 (D_1 + 1.5 D_2 + 2 D_3) + 2 beta_4 X_22 + epsilon"
)

coefficients = signed_coefficients


def respond(x: Active, rng: np.random.Generator, beta: NDArray) -> NDArray:
    steps = np.sum(groups(x)[12] * [1, 1.5, 2], axis=1)
    mean = C1 * beta[0] * x[1] + C2 * beta[1] * x[2] + C3 * beta[2] * steps
    return mean + C4 * beta[3] * x[22] + rng.standard_normal(len(x[1]))


def groups(x: Active) -> dict[int, NDArray]:
    """Indicators of the first three quarters of X12, between its sample quartiles."""
    quarter = np.searchsorted(np.quantile(x[12], [0.25, 0.5, 0.75]), x[12], side="right")
    return {12: (quarter[:, None] == np.arange(3)).astype(np.float64)}
