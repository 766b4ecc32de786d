"""An additive model of a few features, fitted by pyGAM with thin plate splines."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from pygam import LinearGAM
from pygam.terms import TermList

from dcsis.errors import InputError
from dcsis.replication.realdata.smoothing import best_smoothing
from dcsis.replication.realdata.thin_plate import ThinPlateBasis, ThinPlateTerm


@dataclass(frozen=True)
class AdditiveFit:
    gam: LinearGAM
    centre: float
    adj_r2: float
    deviance_explained: float
    edf: float
    gcv: float

    def predict(self, X: NDArray) -> NDArray[np.float64]:
        return self.centre + self.gam.predict(X)


def fit_additive(X: NDArray, y: NDArray, rank: int = 10) -> AdditiveFit:
    """No p-values are given: pyGAM's would ignore both the smoothing and the screening."""
    n, terms = X.shape
    if n < terms + 2:
        raise InputError(f"An additive model of {terms} features needs at least {terms + 2} rows.")
    # With more coefficients than rows, pyGAM returns a wrong fit without warning.
    rank = min(rank, 1 + (n - 2) // terms)
    bases = [ThinPlateBasis(x, rank) for x in X.T]
    columns = [basis(x) for basis, x in zip(bases, X.T, strict=True)]
    smoothing = best_smoothing(columns, [basis.is_penalised for basis in bases], y)
    model = TermList(*(ThinPlateTerm(k, bases[k], smoothing[k]) for k in range(terms)))
    centred = y - y.mean()
    gam = LinearGAM(model, callbacks=[]).fit(X, centred)
    rss, tss = np.sum((centred - gam.predict(X)) ** 2), np.sum(centred**2)
    edf = float(gam.statistics_["edof"])
    return AdditiveFit(
        gam=gam,
        centre=float(y.mean()),
        adj_r2=float(1 - (rss / (n - edf)) / (tss / (n - 1))),
        deviance_explained=float(1 - rss / tss),
        edf=edf,
        gcv=float(n * rss / (n - edf) ** 2),
    )
