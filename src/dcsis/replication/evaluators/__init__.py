"""Predictors that judge a selection of features, one to a file. See docs/extending.md."""

import os
from collections.abc import Callable

from dcsis.errors import InputError
from dcsis.replication import project


def load_evaluator(spec: str | os.PathLike) -> Callable:
    """Its function predict(X, y, X_test). The features are standardised; integers are classes."""
    predict = getattr(project.load(spec, "evaluator")[1], "predict", None)
    if not callable(predict):
        raise InputError(f"The evaluator file {spec} must define a function predict(X, y, X_test).")
    return predict
