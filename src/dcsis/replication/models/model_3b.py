"""Two responses whose correlation follows four features."""

import numpy as np
from numpy.typing import NDArray

from dcsis.replication.designs import Design
from dcsis.replication.models._article import Active, correlated_pair

ACTIVE = (1, 2, 3, 4)
FORMULA = 'op("corr")(Y_1, Y_2 | X) = tanh((b_1 X_1 + dots.c + b_4 X_4) slash 2)'


def coefficients(rng: np.random.Generator, design: Design, signs: str) -> NDArray:
    return 2 - rng.random(4)


def respond(x: Active, rng: np.random.Generator, b: NDArray) -> NDArray:
    index = b[0] * x[1] + b[1] * x[2] + b[2] * x[3] + b[3] * x[4]
    return correlated_pair(rng, np.tanh(index / 2))
