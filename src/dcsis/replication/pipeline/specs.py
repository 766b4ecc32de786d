"""All that a job depends on besides its input files: settings, code and package versions.

Snakemake gets the specification as the job's one parameter, and reruns the job when it changes.
The job sees no other setting, and `dcsis verify` computes the specification again to find what is
out of date.
"""

from pathlib import Path

from dcsis.base.extensions import locate, method_files, model_files
from dcsis.replication.pipeline import plan
from dcsis.replication.pipeline.config import Config
from dcsis.replication.provenance.code import code_of
from dcsis.replication.provenance.packages import versions

SCRIPTS = Path("workflow/scripts")
_SHARED_SCRIPTS = {"aggregate_experiment": "aggregate", "compare_signs": "compare"}


def job_spec(config: Config, rule: str, wildcards: dict[str, str]) -> Config:
    """Raises KeyError for a job that the configuration does not ask for."""
    script = SCRIPTS / f"{_SHARED_SCRIPTS.get(rule, rule)}.py"
    settings = _settings(config, rule, wildcards)
    code = code_of((script, *_loaded_by_name(rule, settings, wildcards)))
    return {
        "rule": rule,
        "script": script.as_posix(),
        "wildcards": wildcards,
        "settings": settings,
        "code": code.digest,
        "packages": versions(code.packages),
    }


def code_roots(spec: Config) -> tuple[Path, ...]:
    return Path(spec["script"]), *_loaded_by_name(spec["rule"], spec["settings"], spec["wildcards"])


def _settings(config: Config, rule: str, wildcards: dict[str, str]) -> Config:
    seed = {"seed": config["seed"]}
    if "experiment" in wildcards or rule == "aggregate":
        experiment = plan.experiments(config)[wildcards.get("experiment", "study")]
        if rule == "generate":
            return seed | _pick(experiment, "n", "models", "signs")
        if rule == "screen":
            method = plan.methods_by_name(experiment["methods"])[wildcards["method"]]
            return _pick(experiment, "n", "models") | {"method": method}
        return experiment | {
            "models": list(plan.models_by_name(experiment["models"])),
            "methods": list(plan.methods_by_name(experiment["methods"])),
        }
    if "dataset" in wildcards:
        return _dataset_settings(config, rule, wildcards)
    study, calibration = config["study"], config["calibration"]
    match rule:
        case "calibrate":
            return (
                seed | _pick(calibration, "p", "active", "fdr", "replicates") | {"method": "dcsis"}
            )
        case "aggregate_calibration" | "render_calibration":
            return calibration
        case "compare" | "compare_signs":
            return _pick(study, "n")
        case "render_tables" | "render_study":
            return study
        case "render_signs":
            return plan.experiments(config)["signs"]
        case "render_comparison":
            further = config["comparison"]["further_models"]
            return plan.experiments(config)["comparison"] | {"models": study["models"] + further}
        case "render_figure1":
            return {}
        case "fetch_cardiomyopathy":
            return _pick(config["realdata"], "if_unavailable")
        case "paper":
            return seed | {"datasets": list(plan.datasets(config))}
        case "notebook" if wildcards["notebook"] == "replicate":
            return seed | _pick(study, "n", "signs")
        case "notebook":
            return seed | _pick(config["realdata"], "decoy_copies") | {"method": "dcsis"}
    raise KeyError(rule)


def _dataset_settings(config: Config, rule: str, wildcards: dict[str, str]) -> Config:
    dataset = plan.datasets(config)[wildcards["dataset"]]
    if rule == "collect_data":
        return {"names": list(plan.methods_by_name(dataset["methods"]))}
    if rule == "render_data":
        return dataset
    method = plan.methods_by_name(dataset["methods"])[wildcards["method"]]
    own = ("bootstrap",) if rule == "rank_data" else ("terms", "spline_rank")
    chosen = _pick(dataset, "source", *plan.SCREENING_KEYS, *own)
    return chosen | {"seed": config["seed"], "method": method}


def _loaded_by_name(rule: str, settings: Config, wildcards: dict[str, str]) -> list[Path]:
    """The code that a job reaches through its settings, which no import statement shows."""
    files = []
    if not rule.startswith("aggregate") and rule != "render_data":
        methods = [settings["method"]] if "method" in settings else settings.get("methods", [])
        files += [locate(spec, method_files(), "method")[1] for spec in methods]
        files += [locate(spec, model_files(), "model")[1] for spec in settings.get("models", [])]
    if rule in ("rank_data", "fit_data") and "path" in settings["source"]:
        files += sorted((Path(__file__).parents[2] / "io").rglob("*.py"))
    if rule == "notebook":
        files.append(Path("notebooks") / f"{wildcards['notebook']}.ipynb")
    return files


def _pick(settings: Config, *keys: str) -> Config:
    return {key: settings[key] for key in keys if key in settings}
