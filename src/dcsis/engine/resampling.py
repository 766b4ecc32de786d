"""Draw the permutations and halves of the rows."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dcsis.engine.blocks import Block
from dcsis.errors import InputError
from dcsis.methods._scorer import Scorer, block_width

# With no seed given, results are still the same on every run.
DEFAULT_SEED = 0


def as_generator(random_state: Any) -> np.random.Generator:
    if isinstance(random_state, np.random.RandomState):
        random_state = random_state.randint(2**31, size=4)
    try:
        return np.random.default_rng(DEFAULT_SEED if random_state is None else random_state)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"random_state must be a whole number from 0, or a generator, not {random_state!r}."
        ) from error


class Resampler:
    def __init__(self, y: NDArray, rng: np.random.Generator) -> None:
        self._y, self._rng = y, rng
        # No p-value can be below one over the number of distinct arrangements.
        self.smallest_p = 0.0

    @property
    def is_free(self) -> bool:
        """Whether every order of the rows is as likely as any other."""
        return True

    def orders(self, count: int) -> NDArray[np.intp]:
        """Shape (count, n). Under the null hypothesis, X[order] is as likely beside y as X is."""
        return self._rng.permuted(np.tile(np.arange(len(self._y)), (count, 1)), axis=1)

    def scores(self, block: Block, scorer: Scorer, orders: NDArray) -> NDArray[np.float64]:
        """A row of scores for each order. Narrow blocks go side by side, to fill the kernel."""
        n, width = block.X.shape
        together = max(1, block_width(n) // width)
        parts = []
        for start in range(0, len(orders), together):
            some = orders[start : start + together]
            X = block.X.take(some.T, axis=0).reshape(n, -1)
            if block.groups is None:
                parts.append(scorer.columns(X))
            else:
                groups = [group + k * width for k in range(len(some)) for group in block.groups]
                parts.append(scorer.groups(X, groups))
        return np.concatenate(parts).reshape(len(orders), -1)

    def half(self) -> NDArray[np.intp]:
        """A random half in which the response varies. At least half of them qualify."""
        y = self._y
        while True:
            half = np.sort(self._rng.permutation(len(y))[: len(y) // 2])
            if np.any(y[half] != y[half[0]]):
                return half
