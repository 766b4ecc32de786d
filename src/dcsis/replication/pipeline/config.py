"""Read and check the workflow's settings. Paths are relative to the project's folder."""

import contextlib
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from dcsis.base.extensions import locate, method_files, model_files
from dcsis.errors import InputError, suggestion

Config = dict[str, Any]
SCHEMA = Path("workflow/schemas/config.schema.yaml")
_WITH_METHODS = ("study", "comparison", "realdata")
EXAMPLES = ("cardiomyopathy", "diabetes")


def read_config(files: Iterable[str | Path], overrides: Config | None = None) -> Config:
    """The settings that these files give when each is laid over the one before."""
    config: Config = {}
    for layer in [*(yaml.safe_load(Path(file).read_bytes()) for file in files), overrides]:
        config = _merged(config, layer or {})
    return checked(config)


def checked(config: Config) -> Config:
    """The settings with their proper types, or an error that names every wrong key."""
    schema = yaml.safe_load(SCHEMA.read_bytes())
    config = _typed(config, schema)
    errors = jsonschema.Draft202012Validator(schema).iter_errors(config)
    problems = [line for error in errors for line in _explained(error)] or list(_conflicts(config))
    if problems:
        raise InputError("\n  ".join(["The configuration cannot be used:", *problems]))
    return config


def _merged(base: Any, layer: Any) -> Any:
    if isinstance(base, dict) and isinstance(layer, dict):
        return base | {key: _merged(base.get(key), value) for key, value in layer.items()}
    return layer


def _typed(value: Any, schema: dict) -> Any:
    """The command line gives numbers as text, as does YAML for 1e-3. Model 2 comes as a number."""
    kinds = schema.get("type", [])
    if isinstance(value, dict):
        known = schema.get("properties", {})
        return {key: _typed(item, known.get(key, {})) for key, item in value.items()}
    if isinstance(value, list):
        return [_typed(item, schema.get("items", {})) for item in value]
    if isinstance(value, bool):
        return value
    with contextlib.suppress(TypeError, ValueError):
        if "number" in kinds and float(value) == float(value):
            return float(value)
        if "integer" in kinds and float(value).is_integer():
            return int(value) if str(value).isdigit() else int(float(value))
    return str(value) if "string" in kinds and isinstance(value, int) else value


def _explained(error: Any) -> Iterator[str]:
    key = error.json_path.removeprefix("$").removeprefix(".")
    if error.validator == "additionalProperties":
        known = error.schema["properties"]
        for name in [name for name in error.instance if name not in known]:
            yield f"{key}{'.' * bool(key)}{name}: unknown key.{suggestion(name, known)}"
    else:
        yield f"{key or 'config'}: {error.message}"


def _conflicts(config: Config) -> Iterator[str]:
    study, sections = config["study"], config["sections"]
    extensions = [
        ("study.models", "model", study["models"]),
        ("signs.models", "model", config["signs"]["models"]),
        ("comparison.further_models", "model", config["comparison"]["further_models"]),
        *((f"{key}.methods", "method", config[key]["methods"]) for key in _WITH_METHODS),
    ]
    for k, dataset in enumerate(config["datasets"]):
        extensions.append((f"datasets[{k}].methods", "method", dataset.get("methods", [])))
        yield from _dataset_conflicts(f"datasets[{k}]", dataset, config["datasets"][:k])
    files: dict[tuple[str, str], Path] = {}
    for key, kind, specs in extensions:
        for spec in specs:
            try:
                name, path = locate(
                    spec, model_files() if kind == "model" else method_files(), kind
                )
            except InputError as error:
                yield f"{key}: {error}"
                continue
            if files.setdefault((kind, name), path.resolve()) != path.resolve():
                yield f"{key}: two {kind}s are named {name!r}. Rename the file {spec}."
            if kind == "model" and (needed := _last_active(path)) > min(study["p"]):
                yield f"study.p: model {name!r} needs at least {needed} features."
    if both := set(study["models"]) & set(config["comparison"]["further_models"]):
        yield f"comparison.further_models: {', '.join(sorted(both))} is in study.models already."
    if "signs" in sections and "study" not in sections:
        yield "sections: `signs` is a comparison with `study`, which must be listed too."
    if config["calibration"]["active"] >= config["calibration"]["p"]:
        yield "calibration.active: must be less than calibration.p."
    if not sections and not config["datasets"]:
        yield "datasets: there is nothing to run. List a data set, or name a section."
    if set("{}") & set(config["folder"]):
        yield "folder: braces are not allowed, since Snakemake reads them as wildcards."


def _last_active(model: Path) -> int:
    """Read from the text, since a model's imports would slow every start of Snakemake."""
    listed = re.search(r"(?m)^ACTIVE = [(\[]([\d, ]+)[)\]]", model.read_text(encoding="utf-8"))
    return max(map(int, re.findall(r"\d+", listed[1])), default=0) if listed else 0


def _dataset_conflicts(key: str, dataset: Config, earlier: list[Config]) -> Iterator[str]:
    if dataset["name"].lower() in [*EXAMPLES, *(other["name"].lower() for other in earlier)]:
        yield f"{key}.name: {dataset['name']!r} is taken."
    if "keep" in dataset and "fdr" in dataset:
        yield f"{key}.fdr: give keep or fdr, not both."
    for field in ("path", "response_file", "groups"):
        if field in dataset and not Path(dataset[field]).expanduser().is_file():
            yield f"{key}.{field}: there is no file {dataset[field]}."
