"""A feature that acts on the variance alone."""

import numpy as np
from numpy.typing import NDArray

from dcsis.replication.models._article import C1, C2, C3, C4, Active, signed_coefficients

ACTIVE = (1, 2, 12, 22)
FORMULA = "Y = 2 beta_1 X_1 + 0.5 beta_2 X_2 + 3 beta_3 bb(1)(X_12 < 0) + exp(2 abs(X_22)) epsilon"

coefficients = signed_coefficients


def respond(x: Active, rng: np.random.Generator, beta: NDArray) -> NDArray:
    mean = C1 * beta[0] * x[1] + C2 * beta[1] * x[2] + C3 * beta[2] * (x[12] < 0)
    return mean + np.exp(C4 * np.abs(x[22])) * rng.standard_normal(len(x[1]))
