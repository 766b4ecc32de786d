"""One interaction."""

import numpy as np
from numpy.typing import NDArray

from dcsis.replication.models._article import C1, C3, C4, Active, signed_coefficients

ACTIVE = (1, 2, 12, 22)
FORMULA = "Y = 2 beta_1 X_1 X_2 + 3 beta_2 bb(1)(X_12 < 0) + 2 beta_3 X_22 + epsilon"

coefficients = signed_coefficients


def respond(x: Active, rng: np.random.Generator, beta: NDArray) -> NDArray:
    mean = C1 * beta[0] * x[1] * x[2] + C3 * beta[1] * (x[12] < 0) + C4 * beta[2] * x[22]
    return mean + rng.standard_normal(len(x[1]))
