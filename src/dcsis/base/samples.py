"""What is known of each row: the response, and any covariates, subject and event."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


def response_kind(y: NDArray) -> str:
    """Integers are class codes, a vector of floats is numeric, and a matrix is multivariate."""
    if y.dtype.kind in "iu":
        return "classes"
    return "numeric" if y.ndim == 1 else "multivariate"


class Covariate(NamedTuple):
    name: str
    # Floats, or integer codes of categories.
    values: NDArray


@dataclass(frozen=True)
class Samples:
    # The response: floats of shape (n,) or (n, q), or integer class codes. With `event`, times.
    values: NDArray
    # Where these rows stand in X, or None if they are all of its rows.
    rows: NDArray[np.intp] | None = None
    covariates: tuple[Covariate, ...] = ()
    # Integer codes. Rows with the same one are not independent.
    subjects: NDArray[np.intp] | None = None
    # False where the time is censored.
    event: NDArray[np.bool_] | None = None

    def __len__(self) -> int:
        return len(self.values)

    @property
    def kind(self) -> str:
        return "survival" if self.event is not None else response_kind(self.values)

    def take(self, rows: NDArray[np.intp]) -> "Samples":
        """
        >>> Samples(np.array([0.5, 1.5, 2.5]), rows=np.array([0, 2, 3])).take(np.array([2])).rows
        array([3])
        """
        return Samples(
            self.values[rows],
            rows if self.rows is None else self.rows[rows],
            tuple(Covariate(name, values[rows]) for name, values in self.covariates),
            None if self.subjects is None else self.subjects[rows],
            None if self.event is None else self.event[rows],
        )
