"""The values of the top features and of the response, each reduced to one axis of a plot."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dcsis.base.ranks import leading
from dcsis.inputs.features import Features
from dcsis.inputs.response import Response
from dcsis.inputs.values import as_floats
from dcsis.kernels.scaling import standardized

MOST_FEATURES = 12


class Variable(NamedTuple):
    name: str
    # Numbers, or positions in `levels`. Gaps are NaN.
    values: NDArray
    levels: tuple[str, ...] = ()
    note: str = ""


class Glimpse:
    """Holds copies, so that a result neither keeps X alive nor changes with it."""

    def __init__(self, features: Features, response: Response, scores: NDArray) -> None:
        self._response = response
        self._features: list[tuple[str, NDArray | pd.Series]] = []
        top = leading(scores, MOST_FEATURES)
        if not len(top):
            return
        members = [features.grouped.get(k, features.single[k : k + 1]) for k in top.tolist()]
        positions = np.unique(np.concatenate(members))
        rows = slice(None) if response.rows is None else response.rows
        predictors = features.predictors
        values = as_floats(predictors.columns.read(positions)[rows])
        predictors.columns.release()
        for k, (label, columns) in enumerate(zip(features.labels[top], members, strict=True)):
            inputs = features.inputs_of(top[[k]]).tolist() if predictors.categories else []
            if len(inputs) == 1 and inputs[0] in predictors.categories:
                own = predictors.categories[inputs[0]].iloc[rows].copy()
            else:
                own = values[:, positions.searchsorted(columns)]
            self._features.append((str(label), own))

    def features(self) -> list[Variable]:
        return [_variable(name, values) for name, values in self._features]

    def response(self) -> Variable:
        given = pd.DataFrame(self._response.given)
        is_named = not isinstance(given.columns, pd.RangeIndex)
        name = ", ".join(map(str, given.columns)) if is_named else "y"
        if self._response.kind != "classes":
            return _variable(name, self._response.values.reshape(len(given), -1))
        is_single = given.shape[1] == 1
        return _variable(
            name, given.iloc[:, 0] if is_single else given.astype(str).agg(" ".join, axis=1)
        )


def _variable(name: str, values: NDArray | pd.Series) -> Variable:
    if isinstance(values, pd.Series):
        levels = pd.Categorical(values).remove_unused_categories()
        codes = np.where(levels.codes < 0, np.nan, levels.codes)
        return Variable(name, codes, tuple(map(str, levels.categories)))
    if values.shape[1] == 1:
        return Variable(name, values[:, 0])
    frame = pd.DataFrame(values)
    z = standardized(frame.fillna(frame.median()).fillna(0).to_numpy())
    direction = np.linalg.svd(z, full_matrices=False)[2][0]
    return Variable(name, z @ direction * np.sign(direction[0] or 1), note=" (first component)")
