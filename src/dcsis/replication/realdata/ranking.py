"""Screen a data set of the workflow, and keep what the report says about it."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from dcsis.engine.glimpse import Variable
from dcsis.errors import DataWarning
from dcsis.replication.realdata.sources import Data
from dcsis.replication.study.seeds import seed_for
from dcsis.screening import screen

_FEATURES_DRAWN = 4


def rank_data(load: Callable[[], Data], settings: dict[str, Any]) -> tuple[pd.DataFrame, dict]:
    """The ranking, and an account of it that includes every warning about the data."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        data = load()
        seed, count = seed_for(settings["seed"], "resampling"), settings["bootstrap"]
        options: dict[str, Any] = data.options | {"random_state": seed, "bootstrap": count}
        result = screen(data.X, data.y, settings["method"], **options)
    notes = [str(item.message) for item in caught if item.category is DataWarning]
    for note in notes:
        print(f"Warning: {note}")
    ranking = result.to_frame().astype({"feature": str})
    ranking.insert(0, "method", result.method.name)
    return ranking, {
        "label": result.method.label,
        "description": data.description,
        "warnings": notes,
        "rows": result.n_rows,
        "cutoff": result.cutoff,
        "response": _stored(result.glimpse.response()),
        "features": [_stored(x) for x in result.glimpse.features()[:_FEATURES_DRAWN]],
    }


def _stored(variable: Variable) -> dict[str, Any]:
    values = [None if np.isnan(value) else value for value in variable.values.tolist()]
    return variable._asdict() | {"values": values}
