"""Which simulations and data sets a configuration asks for."""

from pathlib import Path
from typing import Any

from dcsis.base.extensions import locate, method_files, model_files
from dcsis.replication.pipeline.config import Config


def methods_by_name(specs: list[str]) -> dict[str, str]:
    return {locate(spec, method_files(), "method")[0]: spec for spec in specs}


def models_by_name(specs: list[str]) -> dict[str, str]:
    return {locate(spec, model_files(), "model")[0]: spec for spec in specs}


def experiments(config: Config) -> dict[str, Config]:
    """The simulations to run, each as a variation of the settings of the study."""
    study, comparison, sections = config["study"], config["comparison"], config["sections"]
    smallest = [min(study["p"])]
    compared = study | {key: comparison[key] for key in ("replicates", "methods")}
    planned = {
        "study": study,
        "signs": study
        | {
            "p": smallest,
            "models": [model for model in study["models"] if model in config["signs"]["models"]],
            "signs": "separate" if study["signs"] == "shared" else "shared",
        },
        "comparison": compared,
        "further": compared | {"p": smallest, "models": comparison["further_models"]},
    }
    return {
        name: settings
        for name, settings in planned.items()
        if name.replace("further", "comparison") in sections and settings["models"]
    }


def blocks(experiment: Config, block_size: int) -> list[dict[str, Any]]:
    """The design and the range of replicates of each job."""
    total = experiment["replicates"]
    return [
        {"p": p, "rho": rho, "first": first, "last": min(first + block_size - 1, total)}
        for p in experiment["p"]
        for rho in experiment["rho"]
        for first in range(1, total + 1, block_size)
    ]


def datasets(config: Config) -> dict[str, Config]:
    """The settings of each real data set, with defaults filled in."""
    real = config["realdata"]
    common = {key: real[key] for key in ("terms", "spline_rank")}
    planned = {}
    for name in real["examples"] if "examples" in config["sections"] else []:
        # Intervals matter where rows are few.
        own = {"bootstrap": real["bootstrap"]} if name == "cardiomyopathy" else {"bootstrap": 0}
        source = {"example": name} | (
            {"copies": real["decoy_copies"]} if name == "diabetes" else {}
        )
        planned[name] = common | own | {"methods": real["methods"], "source": source}
    for entry in config["datasets"]:
        analysis = {key: value for key, value in entry.items() if key in _ANALYSIS_KEYS}
        source = {key: value for key, value in entry.items() if key not in analysis}
        planned[source.pop("name")] = (
            common | {"methods": ["dcsis"], "bootstrap": 0, "source": source} | analysis
        )
    return planned


SCREENING_KEYS = ("keep", "fdr", "response_type", "bias_corrected", "standardize")
_ANALYSIS_KEYS = (*SCREENING_KEYS, "methods", "terms", "bootstrap", "title")


def data_files(dataset: Config) -> list[str]:
    """The user's files behind a data set."""
    source = dataset["source"]
    given = [source[key] for key in ("path", "response_file", "groups") if key in source]
    return list(dict.fromkeys(str(Path(path).expanduser()) for path in given))


def notebooks(config: Config) -> list[str]:
    """Each notebook runs if the results that it reads are being made."""
    sections, study = config["sections"], config["study"]
    wanted = {
        "replicate": "study" in sections
        and "1b" in study["models"]
        and "dcsis" in study["methods"],
        "realdata": "examples" in sections and "diabetes" in config["realdata"]["examples"],
    }
    return [name for name, can_run in wanted.items() if can_run and "notebooks" in sections]
