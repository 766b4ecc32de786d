"""Read the workflow's settings, and check them against the schema."""

import contextlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from dcsis.base.option import declared
from dcsis.engine.options import Screening
from dcsis.errors import InputError, suggestion
from dcsis.io.options import Reading
from dcsis.replication import project
from dcsis.replication.pipeline.conflicts import conflicts
from dcsis.replication.pipeline.plan import Config

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def read_config(files: Iterable[str | Path], overrides: Config | None = None) -> Config:
    """The settings that these files give when each is laid over the one before."""
    config: Config = {}
    for layer in [*(_read(project.actual(str(file))) for file in files), overrides]:
        config = _merged(config, layer or {})
    return checked(config)


def is_ours(file: Path) -> bool:
    """Whether a config.yaml in the working directory is meant for this workflow."""
    with contextlib.suppress(OSError, yaml.YAMLError):
        content = _read(file)
        return isinstance(content, dict) and set(content) <= set(schema()["properties"])
    return False


def schema() -> Config:
    """The schema's file, in which a data set also takes every option of reading and screening."""
    whole = _read(project.actual("workflow/schemas/config.schema.yaml"))
    keys = whole["properties"]["datasets"]["items"]["properties"]
    for name, (_, about) in declared(Screening, Reading).items():
        # One name may stand without its list.
        is_list = about.schema.get("type") == "array"
        keys[name] = about.schema | ({"type": ["string", "array"]} if is_list else {})
    return whole


def checked(config: Config) -> Config:
    """The settings with their proper types, or an error that names every wrong key."""
    rules = schema()
    config = _typed(config, rules)
    errors = jsonschema.Draft202012Validator(rules).iter_errors(config)
    problems = [line for error in errors for line in _explained(error)] or conflicts(config)
    if problems:
        raise InputError("\n  ".join(["The configuration cannot be used:", *problems]))
    return config


def _read(file: Path) -> Any:
    return yaml.load(file.read_bytes(), _LOADER)


def _merged(base: Any, layer: Any) -> Any:
    if isinstance(base, dict) and isinstance(layer, dict):
        return base | {key: _merged(base.get(key), value) for key, value in layer.items()}
    return layer


def _typed(value: Any, rules: dict) -> Any:
    """The command line gives numbers as text, as does YAML for 1e-3. Model 2 comes as a number."""
    kinds = rules.get("type") or [choice.get("type") for choice in rules.get("anyOf", [])]
    if isinstance(value, dict):
        known, others = rules.get("properties", {}), rules.get("additionalProperties") or {}
        return {key: _typed(item, known.get(key, others)) for key, item in value.items()}
    if isinstance(value, list):
        return [_typed(item, rules.get("items", {})) for item in value]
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
