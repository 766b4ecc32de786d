"""Ridge regression, with its penalty by leave-one-out; on indicators, for classes."""

import numpy as np
from numpy.typing import NDArray

PENALTIES = np.geomspace(0.1, 1000, 9)


def predict(X: NDArray, y: NDArray, X_test: NDArray) -> NDArray:
    """scikit-learn's RidgeCV, less its checks, which cost ten times these small fits."""
    levels = np.unique(y) if y.dtype.kind == "i" else None
    Y = y[:, None] if levels is None else (y[:, None] == levels).astype(np.float64)
    centre = Y.mean(axis=0)
    U, singular, Vt = np.linalg.svd(X, full_matrices=False)
    projected = U.T @ (Y - centre)

    def left_out_error(penalty: float) -> float:
        kept = singular**2 / (singular**2 + penalty)
        leverage = 1 / len(X) + U**2 @ kept
        return np.mean(((Y - centre - U * kept @ projected) / (1 - leverage[:, None])) ** 2)

    weights = singular / (singular**2 + min(PENALTIES, key=left_out_error))
    fitted = centre + X_test @ Vt.T * weights @ projected
    return fitted[:, 0] if levels is None else levels[fitted.argmax(axis=1)]
