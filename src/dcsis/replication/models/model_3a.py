"""Two responses whose correlation follows a sine."""

import numpy as np
from numpy.typing import NDArray

from dcsis.replication.models._article import Active, correlated_pair

ACTIVE = (1, 2)
FORMULA = 'op("corr")(Y_1, Y_2 | X) = sin(0.8 X_1 + 0.6 X_2)'


def respond(x: Active, rng: np.random.Generator) -> NDArray:
    return correlated_pair(rng, np.sin(0.8 * x[1] + 0.6 * x[2]))
