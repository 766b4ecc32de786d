"""Screening as a step of a scikit-learn pipeline."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator
from sklearn.feature_selection import SelectorMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from dcsis.errors import warn
from dcsis.inputs.response import looks_like_class_codes
from dcsis.methods import MethodSpec
from dcsis.screening import screen


class ScreeningSelector(SelectorMixin, BaseEstimator):
    """Keep the features that `dcsis.screen` selects. The parameters are those of `screen`.

    With `response_type="auto"`, a target of a few repeated whole numbers is taken as classes, as
    scikit-learn takes it, and a warning asks for the type to be stated. Selecting a group keeps
    all its columns.

    Attributes
    ----------
    result_ : the `ScreeningResult`
    scores_ : a score for each column of X. A grouped column has that of its best group, and a
        column that was not scored has NaN.
    pvalues_, qvalues_ : likewise with `fdr`, else None
    """

    def __init__(
        self,
        method: MethodSpec = "dcsis",
        keep: int | str | None = None,
        *,
        fdr: float | None = None,
        groups: Mapping[Any, Iterable[Hashable]] | None = None,
        response_type: str = "auto",
        bias_corrected: bool = False,
        standardize: bool = False,
        ungrouped: str = "keep",
        n_jobs: int | None = None,
        random_state: Any = None,
        bootstrap: int = 0,
        parameters: Mapping[str, Any] | None = None,
        p_values: str = "auto",
    ) -> None:
        self.method = method
        self.keep = keep
        self.fdr = fdr
        self.groups = groups
        self.response_type = response_type
        self.bias_corrected = bias_corrected
        self.standardize = standardize
        self.ungrouped = ungrouped
        self.n_jobs = n_jobs
        self.random_state = random_state
        self.bootstrap = bootstrap
        self.parameters = parameters
        self.p_values = p_values

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A selector stored by an earlier release lacks the options that came after it.
        super().__setstate__(ScreeningSelector().get_params() | state)

    def fit(
        self, X: Any, y: Any, covariates: Any = None, subjects: Any = None, event: Any = None
    ) -> Self:
        validate_data(self, X, y, skip_check_array=True)
        if not isinstance(X, pd.DataFrame) and not hasattr(X, "to_pandas"):
            formats = ("csc", "csr")
            X = validate_data(self, X, accept_sparse=formats, dtype=None, ensure_all_finite=False)
        options = self.get_params(deep=False)
        y = y if hasattr(y, "shape") or isinstance(y, list) else np.asarray(y)
        if self.response_type == "auto" and looks_like_class_codes(y):
            options["response_type"] = "categorical"
            warn(
                "The target is a few whole numbers, scored here as class labels. Set "
                "response_type='numeric' if they are magnitudes, or 'categorical' to confirm."
            )
        self.result_ = screen(
            X, y, covariates=covariates, subjects=subjects, event=event, **options
        )
        columns = self.result_._by_column(self.n_features_in_)
        self.scores_ = columns["score"]
        self.pvalues_, self.qvalues_ = columns.get("p_value"), columns.get("q_value")
        return self

    def _get_support_mask(self) -> NDArray[np.bool_]:
        check_is_fitted(self)
        return np.isin(np.arange(self.n_features_in_), self.result_.support)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = tags.input_tags.allow_nan = True
        tags.target_tags.required = tags.target_tags.multi_output = True
        tags.transformer_tags.preserves_dtype = ["float64", "float32"]
        return tags


def dcor_regression(X: Any, y: Any) -> NDArray[np.float64]:
    """Squared distance correlations with a numeric target, as `score_func` of `SelectKBest`."""
    return screen(X, y, response_type="numeric").scores.to_numpy(copy=True)


def dcor_classif(X: Any, y: Any) -> NDArray[np.float64]:
    """Squared distance correlations with class labels, as `score_func` of `SelectKBest`."""
    return screen(X, y, response_type="categorical").scores.to_numpy(copy=True)
