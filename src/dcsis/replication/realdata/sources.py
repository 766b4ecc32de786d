"""Load a data set of the workflow from its settings."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from dcsis.errors import InputError
from dcsis.inputs.response import looks_like_class_codes
from dcsis.io.dataset import read_dataset
from dcsis.io.groups import read_groups
from dcsis.replication.realdata.examples import cardiomyopathy, diabetes

_SCREENING_OPTIONS = ("keep", "fdr", "response_type", "bias_corrected", "standardize")


@dataclass(frozen=True)
class Data:
    X: Any
    y: pd.Series | pd.DataFrame
    # Arguments of screen().
    options: dict[str, Any]
    description: str = ""


def load_data(settings: dict[str, Any]) -> Data:
    source = dict(settings["source"])
    options = {key: settings[key] for key in _SCREENING_OPTIONS if key in settings}
    if source.get("example") == "cardiomyopathy":
        return Data(*cardiomyopathy(), options)
    if source.get("example") == "diabetes":
        return Data(*diabetes(source["copies"], settings["seed"]), options)
    for key in {"path", "response_file", "groups"} & set(source):
        source[key] = Path(source[key]).expanduser()
    groups = source.pop("groups", None)
    dataset = read_dataset(**source)
    if "response_type" not in options and looks_like_class_codes(dataset.y):
        raise InputError(
            f"The response of {source['path'].name} is a few whole numbers. Add response_type: "
            "categorical to its entry if they label classes, or response_type: numeric."
        )
    if groups:
        options["groups"] = read_groups(groups, dataset.labels)
    return Data(dataset.X, dataset.y, options, dataset.description)
