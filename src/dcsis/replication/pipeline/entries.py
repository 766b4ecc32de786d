"""From the plan's entries to the methods, models and designs that they describe."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from dcsis.methods import Method, load_method
from dcsis.replication.designs import Design, load_design
from dcsis.replication.models import Model, load_model
from dcsis.replication.project import actual

Entry = Mapping[str, Any]


def method_of(entry: Entry) -> Method:
    return load_method(actual(entry["code"]), entry.get("parameters") or None)


def models_of(entries: Mapping[str, Entry]) -> list[Model]:
    return [load_model(actual(entry["code"])) for entry in entries.values()]


def design_of(entry: Entry) -> Design:
    return load_design(actual(entry["code"]), entry["n"], entry["p"], **entry["parameters"])


def designs_of(entries: Mapping[str, Entry], matrices: Iterable[Path]) -> dict[str, Design]:
    """Those that can be drawn: one that needs a data set must find it among these files."""
    files, designs = {path.stem: path for path in matrices}, {}
    for key, entry in entries.items():
        dataset = entry["parameters"].get("dataset")
        if dataset is None:
            designs[key] = design_of(entry)
        elif dataset in files:
            designs[key] = replace(design_of(entry), matrix=np.load(files[dataset])["X"])
    return designs
