"""The thin plate regression spline of Wood (2003), as a pyGAM term."""

from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse
from numpy.typing import NDArray
from pygam.terms import Term

# Beyond this many distinct values, evenly spaced ones among them serve as knots.
MOST_KNOTS = 500


class ThinPlateBasis:
    """The basis for one feature: rank - 2 penalised columns, then the straight line."""

    def __init__(self, x: NDArray, rank: int) -> None:
        self._centre, self._scale = x.mean(), x.std() or 1.0
        knots = np.unique((x - self._centre) / self._scale)
        chosen = np.linspace(0, len(knots) - 1, min(len(knots), MOST_KNOTS)).round().astype(int)
        self._knots = knots[chosen]
        values, vectors = np.linalg.eigh(self._radial(self._knots))
        largest = np.argsort(-np.abs(values))[:rank]
        values, vectors = values[largest], vectors[:, largest]
        lines = np.vstack([np.ones(len(self._knots)), self._knots])
        free = scipy.linalg.null_space(lines @ vectors)
        # Whitened, so that the penalty is the identity. Directions with none are rounding noise.
        weights, turn = np.linalg.eigh(free.T @ (values[:, None] * free))
        is_real = weights > 1e-13 * weights.max(initial=0)
        self._transform = vectors @ free @ (turn[:, is_real] / np.sqrt(weights[is_real]))
        self.is_penalised = np.append(np.ones(self._transform.shape[1]), 0.0)
        self._means = 0.0
        self._means = self(x).mean(axis=0)

    def __call__(self, x: NDArray) -> NDArray[np.float64]:
        z = (x - self._centre) / self._scale
        return np.column_stack([self._radial(z) @ self._transform, z]) - self._means

    def _radial(self, z: NDArray) -> NDArray:
        return np.abs(z[:, None] - self._knots) ** 3 / 12


class ThinPlateTerm(Term):
    def __init__(self, feature: int, basis: ThinPlateBasis, smoothing: float) -> None:
        self._name = "thin_plate_term"
        self._minimal_name = "tp"
        self._basis, self._smoothing = basis, smoothing
        super().__init__(feature=feature, lam=smoothing, penalties="l2", constraints=None)

    @property
    def n_coefs(self) -> int:
        return len(self._basis.is_penalised)

    def compile(self, X: NDArray, verbose: bool = False) -> "ThinPlateTerm":
        self.edge_knots_ = np.array([X[:, self.feature].min(), X[:, self.feature].max()])
        return self

    def build_columns(self, X: NDArray, verbose: bool = False) -> Any:
        return scipy.sparse.csc_array(self._basis(X[:, self.feature]))

    def build_penalties(self, verbose: bool = False) -> Any:
        return scipy.sparse.csc_array(np.diag(self._smoothing * self._basis.is_penalised))
