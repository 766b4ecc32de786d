"""Draw the permutations and halves of the rows."""

import numpy as np
from numpy.typing import NDArray


class Resampler:
    def __init__(self, y: NDArray, rng: np.random.Generator) -> None:
        self._y, self._rng = y, rng

    @property
    def is_free(self) -> bool:
        """Whether every order of the rows is as likely as any other."""
        return True

    def orders(self, count: int) -> NDArray[np.intp]:
        """Shape (count, n). Under the null hypothesis, X[order] is as likely beside y as X is."""
        return self._rng.permuted(np.tile(np.arange(len(self._y)), (count, 1)), axis=1)

    def half(self) -> NDArray[np.intp]:
        """A random half in which the response varies. At least half of them qualify."""
        y = self._y
        while True:
            half = np.sort(self._rng.permutation(len(y))[: len(y) // 2])
            if np.any(y[half] != y[half[0]]):
                return half
