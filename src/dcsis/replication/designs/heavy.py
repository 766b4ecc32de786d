"""Independent features from Student's t distribution, with df degrees of freedom."""

import numpy as np
from numpy.typing import NDArray

PARAMETERS = {"df": 3.0}


def draw(rng: np.random.Generator, n: int, p: int, df: float) -> NDArray:
    return rng.standard_t(df, (n, p))
