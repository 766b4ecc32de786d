"""Choose smoothing parameters by the global minimum of n RSS / (n - edf)².

pyGAM's own search uses a criterion that falls again past its pole, and so picks a fit that
interpolates when rows are few.
"""

import itertools
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

# In natural logarithms, for whitened bases of standardised features.
_LOWEST, _HIGHEST = -18.0, 16.0
_GRID_POINTS = 1300
_STARTS = 3


def best_smoothing(bases: Sequence[NDArray], penalised: Sequence[NDArray], y: NDArray) -> NDArray:
    """One parameter for each centred basis, whose penalty is 1 on its penalised columns."""
    design, centred = np.hstack(bases), (y - y.mean()) / (y.std() or 1.0)
    gram, moments = design.T @ design, design.T @ centred
    owner = np.repeat(np.arange(len(bases)), [len(mask) for mask in penalised])
    mask, n = np.concatenate(penalised), len(y)

    def log_gcv(logs: NDArray) -> tuple[NDArray, NDArray]:
        """The criterion and its gradient, for a stack of log parameters."""
        penalty = np.exp(logs)[:, owner] * mask
        # The small ridge copes with features that are copies of each other.
        inverse = np.linalg.inv(gram + (penalty + 1e-10)[:, None, :] * np.eye(len(mask)))
        beta = inverse @ moments
        rss = np.maximum(centred @ centred - beta @ moments - np.sum(penalty * beta**2, 1), 1e-12)
        influence = inverse @ gram
        left = np.maximum(n - 1 - np.trace(influence, axis1=1, axis2=2), 1e-6)
        rss_slope = 2 * beta * np.einsum("kij,kj->ki", inverse, penalty * beta) / rss[:, None]
        left_slope = np.sum(influence * inverse, axis=2) / left[:, None]
        gradient = penalty * (rss_slope - 2 * left_slope) @ np.eye(len(bases))[owner]
        return np.log(n * rss / left**2), gradient

    def one(logs: NDArray) -> tuple[float, NDArray]:
        value, gradient = log_gcv(logs[None])
        return value[0], gradient[0]

    steps = np.linspace(_LOWEST, _HIGHEST, min(69, max(4, int(_GRID_POINTS ** (1 / len(bases))))))
    grid = np.array(list(itertools.product(steps, repeat=len(bases))))
    bounds, options = [(_LOWEST, _HIGHEST)] * len(bases), {"ftol": 1e-14, "gtol": 1e-9}
    fits = [
        minimize(one, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        for start in grid[np.argsort(log_gcv(grid)[0])[:_STARTS]]
    ]
    return np.exp(min(fits, key=lambda fit: fit.fun).x)
