"""What the features are scored against: the response, or what censoring and covariates leave."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dcsis.base.samples import Samples, row_codes
from dcsis.engine.adjustment import Adjustment
from dcsis.engine.survival import martingale_residuals
from dcsis.errors import InputError
from dcsis.kernels.distance import column_correlations, group_correlations
from dcsis.kernels.response import ResponseDistances
from dcsis.methods import Method, load_method
from dcsis.methods._scorer import Scorer

# From this many rows, sorting once for each class beats one pass over all pairs.
_ONE_BY_ONE_FROM = 1500


def uncensored(samples: Samples) -> NDArray:
    """The response as methods take it. Censored times become martingale residuals."""
    if samples.event is None:
        return samples.values
    y = martingale_residuals(samples.values, samples.event)
    if np.ptp(y) < 1e-12:
        raise InputError(
            "The times tell no rows apart: every event falls at one time, with no row left at risk."
        )
    return y


class Target:
    def __init__(self, samples: Samples, method: Method, bias_corrected: bool = False) -> None:
        self._method, self._bias_corrected = method, bias_corrected
        self.values = self.unadjusted = y = uncensored(samples)
        self.adjustment = Adjustment(samples, y) if samples.covariates else None
        # The adjusted response, if it is one that a plot can show.
        self.shown: NDArray | None = None
        if self.adjustment is None:
            return
        if y.dtype.kind == "f" and row_codes(y).max() > 1:
            self.values = self.shown = (
                self.adjustment(y.reshape(len(y), -1)).reshape(y.shape).copy()
            )
        elif method == load_method("dcsis"):
            classes = row_codes(y)
            self.values = self.adjustment.project(np.eye(classes.max() + 1)[classes]).copy()
            self._method = replace(
                method,
                prepare=_class_residuals,
                score=partial(_summed, column_correlations),
                score_groups=partial(_summed, group_correlations),
            )
        # Other methods get the classes as they are. Only the features are then adjusted.

    def scorer(self, rows: NDArray[np.intp] | None = None) -> Scorer:
        """For all the rows, or for some of them."""
        y = self.values if rows is None else self.values[rows]
        return Scorer(self._method, y, self._bias_corrected)

    def moved(self, order: NDArray[np.intp]) -> Scorer:
        """For the response in another order, beside covariates that stay."""
        y = self.values[order]
        if self.adjustment and self.values is not self.unadjusted:
            y = self.adjustment.project(y.reshape(len(y), -1)).reshape(y.shape)
        return Scorer(self._method, y, self._bias_corrected)


Parts = list[tuple[float, ResponseDistances]]


def _class_residuals(residuals: NDArray, bias_corrected: bool = False) -> Parts:
    """The distance between classes is half the squared distance between their indicators.

    The same distance between the indicators' residuals has covariance zero with any function of
    the covariates, so a feature gains nothing from what the adjustment has left in it.
    """
    vectors, sizes, _ = np.linalg.svd(residuals - residuals.mean(axis=0), full_matrices=False)
    components = (vectors * sizes)[:, sizes > 1e-7 * sizes[0]]
    if len(components) < _ONE_BY_ONE_FROM:
        return [(1.0, ResponseDistances(components, bias_corrected, squared=True))]
    weights = sizes**2 / np.linalg.norm(sizes**2)
    return [
        (weight, ResponseDistances(component, bias_corrected, squared=True))
        for weight, component in zip(weights, components.T, strict=False)
    ]


def _summed(correlations: Any, *arguments: Any) -> NDArray[np.float64]:
    *features, parts = arguments
    return np.sum([weight * correlations(*features, response) for weight, response in parts], 0)
