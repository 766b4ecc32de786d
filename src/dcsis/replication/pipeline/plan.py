"""The configuration spelt out: defaults filled in, grids expanded, and names turned into files.

The plan is plain JSON. A rule reads parts of it by their paths, such as experiments/study/models.
Wherever it has the key "code", that file counts towards the code of the jobs that read it.
"""

import itertools
import re
from pathlib import Path
from typing import Any

from dcsis.io.companions import companion_files
from dcsis.replication import project
from dcsis.replication.datasets import load_dataset
from dcsis.replication.designs import ARTICLE, load_design
from dcsis.replication.study.scenarios import COLUMNS

Config = dict[str, Any]
ARTICLE_EXPERIMENTS = ("study", "signs", "comparison", "further")
EVERY_METHOD = "all"
_THREADS = 8
# Keys of an entry under `datasets` that are not options of reading or screening.
_WORKFLOW_KEYS = {"name", "title", "path", "response", "methods", "method", "parameters"}
_WORKFLOW_KEYS |= {"terms", "shards", "n_jobs"}


def plan_of(config: Config) -> Config:
    sections, real = config["sections"], config["realdata"]
    plan = {
        "seed": config["seed"],
        "sections": sections,
        "experiments": _experiments(config),
        "datasets": _datasets(config),
        "notebooks": _notebooks(config),
        "if_unavailable": real["if_unavailable"],
    }
    if "comparison" in sections:
        # The report shows these two as one.
        both = [plan["experiments"].get(name, {}) for name in ("comparison", "further")]
        models = both[0]["models"] | both[1].get("models", {})
        plan["comparison"] = both[0]["about"] | {"models": models}
    if "convergence" in sections:
        plan["convergence"] = _convergence(config["convergence"])
    if "calibration" in sections:
        plan["calibration"] = _calibration(config["calibration"])
    if "benchmark" in sections:
        plan["benchmark"] = _benchmark(config)
    plan["public"] = {
        name: _public(spec, config) for name, spec in _public_specs(config, plan).items()
    }
    plan["sources"] = {
        name: {key: one[key] for key in ("code", "files")} for name, one in plan["public"].items()
    }
    plan["report"] = {
        "datasets": list(plan["datasets"]),
        "experiments": [name for name in plan["experiments"] if name not in ARTICLE_EXPERIMENTS],
    }
    return plan


def read(plan: Config, path: str) -> Any:
    """Raises KeyError for a part that the configuration does not ask for.

    >>> read({"experiments": {"study": {"n": 200}}}, "experiments/study/n")
    200
    """
    for key in path.split("/"):
        plan = plan[key]
    return plan


def named(specs: list[str], kind: str) -> dict[str, Config]:
    found = [project.find(spec, kind) for spec in specs]
    return {name: {"code": project.shown(path)} for name, path in found}


def method_entry(spec: str | Config) -> tuple[str, Config]:
    """The name under which a method's results go, with its file and parameters."""
    given: Config = spec if isinstance(spec, dict) else {"method": spec}
    name, path = project.find(given["method"], "method")
    parameters = given.get("parameters", {})
    name = given.get("name", _slug(name, parameters) if parameters else name)
    return name, {"code": project.shown(path), "parameters": parameters}


def method_specs(specs: list) -> list:
    every = list(project.known("method"))
    return [each for spec in specs for each in (every if spec == EVERY_METHOD else [spec])]


def _methods(specs: list) -> dict[str, Config]:
    return dict(map(method_entry, method_specs(specs)))


def _slug(name: str, values: Config) -> str:
    """
    >>> _slug("heavy", {"n": 200, "df": 3.0})
    'heavy-n200-df3.0'
    """
    return re.sub(r"[^\w.+-]", "_", "-".join([name, *(f"{k}{v}" for k, v in values.items())]))


def _experiments(config: Config) -> dict[str, Config]:
    study, comparison, sections = config["study"], config["comparison"], config["sections"]
    smallest = min(study["p"])
    compared = study | {key: comparison[key] for key in ("replicates", "methods")}
    compared["most_replicates"] = comparison.get("most_replicates", {})
    largest = max(smallest, comparison.get("largest_p", max(study["p"])))
    article = {
        "study": study,
        "signs": study
        | {
            "p": [smallest],
            "models": [model for model in study["models"] if model in config["signs"]["models"]],
            "signs": "separate" if study["signs"] == "shared" else "shared",
        },
        "comparison": compared | {"p": [p for p in study["p"] if p <= largest]},
        "further": compared | {"p": [smallest], "models": comparison["further_models"]},
    }
    entries = {
        name: entry | {"designs": [{"design": ARTICLE, "rho": entry["rho"]}]}
        for name, entry in article.items()
        if name.replace("further", "comparison") in sections and entry["models"]
    }
    defaults = {key: compared[key] for key in ("n", "replicates", "methods", "signs")}
    defaults |= {"p": smallest, "size_multiples": study["size_multiples"], "designs": [ARTICLE]}
    for name, entry in config.get("experiments", {}).items():
        if entry and {name, "experiments"} & set(sections):
            entries[name] = {"title": name} | defaults | entry
    return {name: _experiment(entry, config["block_size"]) for name, entry in entries.items()}


def _experiment(entry: Config, block_size: int) -> Config:
    designs = dict(each for spec in entry["designs"] for each in _designs(spec, entry))
    # Starting a job costs about a second, so a small experiment's designs share their jobs.
    is_small = len(designs) * entry["replicates"] <= block_size
    methods = _methods(entry["methods"])
    for name, count in entry.get("most_replicates", {}).items():
        if name in methods and count < entry["replicates"]:
            methods[name]["most_replicates"] = count
    described = entry | {
        "designs": designs,
        "models": named(entry["models"], "model"),
        "methods": methods,
    }
    parts = {"all": designs} if is_small else {key: {key: one} for key, one in designs.items()}
    return described | {"about": described, "parts": parts}


def _designs(spec: str | Config, entry: Config) -> list[tuple[str, Config]]:
    """A design for each combination of the values that are given as lists."""
    given = {"n": entry["n"], "p": entry["p"]} | (spec if isinstance(spec, dict) else {})
    file = given.pop("design", spec)
    choices = [value if isinstance(value, list) else [value] for value in given.values()]
    found = []
    for values in itertools.product(*choices):
        design = load_design(file, **dict(zip(given, values, strict=True)))
        parameters, size = dict(design.parameters), {"n": design.n, "p": design.p}
        if "dataset" in parameters:
            parameters["dataset"] = project.find(parameters["dataset"], "data set")[0]
        described = {
            "name": _slug(design.name, parameters),
            "code": project.shown(project.find(file, "design")[1]),
            **size,
            # What tells its rows apart in the results.
            "columns": {"p": design.p, "rho": design.rho}
            if "rho" in entry
            else {"design": _slug(design.name, parameters), **size},
            "parameters": parameters,
        }
        if "dataset" in parameters:
            described["dataset"] = design.parameters["dataset"]
        found.append((_slug(design.name, size | parameters), described))
    return found


def blocks(experiment: Config, block_size: int) -> list[dict[str, Any]]:
    """The part and the range of replicates of each job."""
    total = experiment["replicates"]
    return [
        {"part": part, "first": first, "last": min(first + block_size - 1, total)}
        for part in experiment["parts"]
        for first in range(1, total + 1, block_size)
    ]


def _convergence(given: Config) -> Config:
    def law(design: str, **parameters: float) -> Config:
        code = project.shown(project.find(design, "design")[1])
        return {"code": code, "n": min(given["n"]), "p": given["active"], "parameters": parameters}

    heavy = {f"t{df:g}": law("heavy", df=df) for df in given["df"]}
    return {
        "sizes": {key: value for key, value in given.items() if key != "df"},
        "laws": {"normal": law(ARTICLE, rho=0.0)} | heavy,
        "method": method_entry("dcsis")[1],
    }


def _calibration(given: Config) -> Config:
    def case(scenario: str, kind: str, n: int) -> Config:
        file, parameters = COLUMNS.get(kind, (kind, {}))
        design = {"code": project.shown(project.find(file, "design")[1]), "parameters": parameters}
        sizes = {key: given[key] for key in ("p", "active", "fdr", "replicates")}
        return {"scenario": scenario, "design": design | {"n": n, "p": given["p"]}, **sizes}

    studies = given.get("studies", {"n": [], "scenarios": []})
    cases = [
        case(kind if kind in COLUMNS else project.find(kind, "design")[0], kind, n)
        for n in given["n"]
        for kind in given["columns"]
    ]
    cases += [case(name, "normal", n) for n in studies["n"] for name in studies["scenarios"]]
    return {
        "about": given,
        "method": method_entry("dcsis")[1],
        "cases": {f"{one['scenario']}-n{one['design']['n']}": one for one in cases},
    }


def _benchmark(config: Config) -> Config:
    given = config["benchmark"]
    described = given | {
        "datasets": list(named(given["datasets"], "data set")),
        "stand_ins": list(named(given["stand_ins"], "data set")),
        "evaluators": named(given["evaluators"], "evaluator"),
        "methods": _methods(given.get("methods", config["comparison"]["methods"])),
        "study_n": config["study"]["n"],
        "experiments": ["comparison", *config.get("experiments", {})],
    }
    titles = {k: v.get("title", k) for k, v in config.get("experiments", {}).items() if v}
    files = named(given["datasets"] + given["stand_ins"], "data set")
    return described | {"about": described | {"titles": titles, "files": files}}


def _public_specs(config: Config, plan: Config) -> dict[str, str]:
    specs = list(config["realdata"]["examples"]) * ("examples" in config["sections"])
    if "benchmark" in plan:
        specs += config["benchmark"]["datasets"] + config["benchmark"]["stand_ins"]
    for experiment in plan["experiments"].values():
        specs += [one["dataset"] for one in experiment["designs"].values() if "dataset" in one]
    return {project.find(spec, "data set")[0]: spec for spec in specs}


def _public(spec: str, config: Config) -> Config:
    data = load_dataset(spec)
    offered = {"seed": config["seed"], "decoy_copies": config["realdata"]["decoy_copies"]}
    return {
        "code": project.shown(project.find(spec, "data set")[1]),
        "files": data.checksums,
        "parameters": {key: value for key, value in offered.items() if data.takes(key)},
    }


def _datasets(config: Config) -> dict[str, Config]:
    real, planned = config["realdata"], {}
    for spec in real["examples"] if "examples" in config["sections"] else []:
        data = load_dataset(spec)
        entry = {"title": data.title, "methods": real["methods"]} | data.options
        entry |= {"bootstrap": real["bootstrap"]} if entry.get("bootstrap") is True else {}
        planned[data.name] = _dataset(entry | {"n_jobs": 1}, _public(spec, config), real)
    for entry in config["datasets"]:
        source = {key: entry[key] for key in ("path", "response")}
        planned[entry["name"]] = _dataset({"title": entry["name"]} | entry, source, real)
    return planned


def _dataset(entry: Config, source: Config, real: Config) -> Config:
    single = {"method": entry.get("method", "dcsis"), "parameters": entry.get("parameters", {})}
    return {
        "title": entry["title"],
        "source": source,
        "options": {key: value for key, value in entry.items() if key not in _WORKFLOW_KEYS},
        "methods": _methods(entry.get("methods", [single])),
        "terms": entry.get("terms", real["terms"]),
        "spline_rank": real["spline_rank"],
        "shards": entry.get("shards", 1),
        "threads": entry["n_jobs"] if entry.get("n_jobs", 0) > 0 else _THREADS,
    }


def data_files(dataset: Config) -> list[str]:
    """The user's files behind a data set."""
    given = dataset["source"] | dataset["options"]
    paths = [Path(given[k]).expanduser() for k in ("path", "response_file", "groups") if k in given]
    return list(dict.fromkeys(str(file) for path in paths for file in companion_files(path)))


def _notebooks(config: Config) -> dict[str, Config]:
    """Each notebook runs if the results that it reads are being made."""
    sections, study, real = config["sections"], config["study"], config["realdata"]
    wanted = {}
    if "study" in sections and "1b" in study["models"] and "dcsis" in study["methods"]:
        wanted["replicate"] = {"n": study["n"], "signs": study["signs"]}
    if "examples" in sections and "diabetes" in real["examples"]:
        wanted["realdata"] = {"decoy_copies": real["decoy_copies"], **named(["dcsis"], "method")}
    return {
        name: settings | {"seed": config["seed"], "code": f"notebooks/{name}.ipynb"}
        for name, settings in wanted.items()
        if "notebooks" in sections
    }
