"""The predictors of the article's study: normal, with correlation rho^|i - j|."""

import hashlib
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Design(NamedTuple):
    n: int
    p: int
    rho: float

    @property
    def names(self) -> tuple[str, str, str]:
        return f"n={self.n}", f"p={self.p}", f"rho={float(self.rho)}"


def plain_autoregressive(rng: np.random.Generator, n: int, p: int, rho: float) -> NDArray:
    """The matrix of `kernels.autoregression`, bit for bit, from NumPy alone."""
    columns = rng.standard_normal((p, n))
    for j in range(1, p):
        columns[j] = rho * columns[j - 1] + np.sqrt(1 - rho * rho) * columns[j]
    return columns.T


def checksum(X: NDArray[np.float64]) -> int:
    """A fingerprint that changes with any one value, at a fraction of the cost of a hash."""
    bits = X.view(np.uint64)
    digest = hashlib.sha256(bits.sum(axis=0).tobytes() + bits[:, 0].tobytes()).digest()
    return int.from_bytes(digest[:8], "big") >> 1
