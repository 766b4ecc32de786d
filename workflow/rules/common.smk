# The checked configuration, the names of files, and the command that every job runs.

import functools
import json
import math
import os
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError

# Jobs run this checkout's code under Snakemake's own Python, whatever else is installed.
SOURCE = str(Path(workflow.basedir) / "src")
sys.path.insert(0, SOURCE)
for variable, first in {"PYTHONPATH": SOURCE, "PATH": str(Path(sys.executable).parent)}.items():
    os.environ[variable] = os.pathsep.join(filter(None, [first, os.environ.get(variable)]))

from dcsis.errors import InputError
from dcsis.replication.pipeline import plan
from dcsis.replication.pipeline.config import checked
from dcsis.replication.pipeline.specs import code_roots, job_spec
from dcsis.replication.provenance.code import shown
from dcsis.replication.provenance.records import sha256

try:
    SETTINGS = checked(config)
except InputError as error:
    raise WorkflowError(str(error)) from None

FOLDER = Path(SETTINGS["folder"]).expanduser()
RESULTS = (FOLDER / "results").as_posix()
PAPER = (FOLDER / "paper").as_posix()
LOGS = f"{RESULTS}/logs"
ENVIRONMENT = "../../environment.yml"
EXPERIMENTS = plan.experiments(SETTINGS)
DATASETS = plan.datasets(SETTINGS)
RUN = "python3 -m dcsis.replication.pipeline.run {params.job:q} --input {input:q} --output {output:q} >{log:q} 2>&1"


wildcard_constraints:
    experiment="study|signs|comparison|further",
    method="[^/]+",
    dataset="[A-Za-z0-9_-]+",
    p=r"\d+",
    n=r"\d+",
    rho=r"-?[\d.]+(?:e-\d+)?",
    first=r"\d+",
    last=r"\d+",


@functools.cache
def content_digest(path):
    return sha256(Path(path)) if Path(path).is_file() else None


def job(rule, given=(), **more):
    """A job's one parameter: its settings, a digest of its code, and its packages' versions.

    Snakemake by itself reruns nothing when an imported module or a package changes, or when a
    file that no rule makes, one of those `given`, is replaced by an older one.
    """

    def specification(wildcards):
        spec = job_spec(SETTINGS, rule, dict(wildcards.items()))
        roots = [shown(path) for path in code_roots(spec)]
        digests = list(map(content_digest, given(wildcards) if callable(given) else given))
        for_the_runner = {"roots": roots, "folder": FOLDER.as_posix(), "given": digests}
        return json.dumps(spec | more | for_the_runner)

    return specification


def table_files(*names):
    return [f"{PAPER}/tables/{name}.{kind}" for name in names for kind in ("csv", "tex", "json")]


def figure_files(*names):
    return [f"{PAPER}/figures/{name}.{kind}" for name in names for kind in ("svg", "pdf")]


def facts_file(name):
    return f"{PAPER}/facts/{name}.json"


def shown_in_report(path, caption, category, label):
    return report(
        path, caption=f"../report/{caption}.rst", category=category, labels={"item": label}
    )


def reported_table(name, category):
    csv, *others = table_files(name)
    return [shown_in_report(csv, name.partition("-")[0], category, f"Table: {name}"), *others]


def reported_figure(name, category):
    svg, pdf = figure_files(name)
    return [shown_in_report(svg, name.partition("-")[0], category, f"Figure: {name}"), pdf]


def block_files(experiment, method=None):
    """The blocks of one experiment: generated, or else screened by this method."""
    pattern = rules.screen.output[0] if method else rules.generate.output[0]
    blocks = plan.blocks(EXPERIMENTS[experiment], SETTINGS["block_size"])
    return [str(pattern).format(experiment=experiment, method=method, **block) for block in blocks]


def screened_blocks(experiment):
    if experiment not in EXPERIMENTS:
        raise WorkflowError(f"sections: this target needs `{experiment}`.")
    methods = plan.methods_by_name(EXPERIMENTS[experiment]["methods"])
    return [path for method in methods for path in block_files(experiment, method)]


def block_memory(wildcards):
    """Megabytes: the interpreter, a few copies of one matrix, and the block's responses."""
    n, count = SETTINGS["study"]["n"], int(wildcards.last) - int(wildcards.first) + 1
    return 500 + math.ceil(8e-6 * n * (6 * int(wildcards.p) + 30 * count))


def block_minutes(wildcards):
    """A generous bound, at 300 microseconds for a column of 200 rows in all models."""
    n, count = SETTINGS["study"]["n"], int(wildcards.last) - int(wildcards.first) + 1
    return 10 + math.ceil(5e-6 * max(1, n / 200) ** 2 * int(wildcards.p) * count)


def dataset_memory(wildcards):
    """Compressed text can grow fiftyfold on its way into a frame."""
    files = dataset_files(wildcards)
    grown = sum(
        os.path.getsize(path) * (50 if path.endswith((".gz", ".xlsx")) else 8) for path in files
    )
    return 1000 + math.ceil(grown / 1e6)


def dataset_files(wildcards):
    return plan.data_files(DATASETS[wildcards.dataset])


def dataset_inputs(wildcards):
    return [FETCHED] if wildcards.dataset == "cardiomyopathy" else dataset_files(wildcards)


def per_method(pattern, dataset):
    methods = plan.methods_by_name(DATASETS[dataset]["methods"])
    return [str(pattern).format(dataset=dataset, method=method) for method in methods]


def method_results(dataset):
    patterns = [*rules.rank_data.output, *rules.fit_data.output]
    return [path for pattern in patterns for path in per_method(pattern, dataset)]


def fetch_attempt():
    """A number that changes, and so reruns the fetch, whenever its outcome could be another."""
    from dcsis.replication.provenance.records import read_record
    from dcsis.replication.realdata import files

    record = read_record(FOLDER, Path(FETCHED).relative_to(FOLDER).as_posix()) or {}
    attempt = record.get("attempt", 0)
    if fetch_status().get("available"):
        return attempt + (files.local_state() != "complete")
    return attempt + (not files.is_offline() or files.local_state() != "incomplete")


def fetch_status():
    try:
        return json.loads(Path(FETCHED).read_bytes())
    except (OSError, ValueError):
        return {}


def available_datasets():
    """Calling this makes Snakemake wait for the fetch before it plans the rest."""
    if "cardiomyopathy" in DATASETS:
        checkpoints.fetch_cardiomyopathy.get()
    return [
        name for name in DATASETS if name != "cardiomyopathy" or fetch_status().get("available")
    ]


def realdata_results(wildcards):
    return expand(rules.collect_data.output, dataset=available_datasets())


def rendered(wildcards):
    """The tables, figures and facts that the report reads."""
    sections = {
        "study": [*rules.render_tables.output, *rules.render_study.output],
        "signs": rules.render_signs.output,
        "comparison": rules.render_comparison.output,
    }
    files = [path for name, paths in sections.items() if name in EXPERIMENTS for path in paths]
    if "calibration" in SETTINGS["sections"]:
        files += rules.render_calibration.output
    datasets = available_datasets()
    files += expand(rules.render_data.output, dataset=datasets)
    if "cardiomyopathy" in DATASETS:
        files += [FETCHED, *(rules.render_figure1.output if "cardiomyopathy" in datasets else [])]
    return [str(path) for path in files]


def notebook_inputs(wildcards):
    if wildcards.notebook == "replicate":
        return list(rules.aggregate.output)
    examples = [name for name in available_datasets() if "example" in DATASETS[name]["source"]]
    fetched = [FETCHED] if "cardiomyopathy" in DATASETS else []
    return [*fetched, *expand(rules.collect_data.output, dataset=examples)]


def simulation_outputs(wildcards):
    """These do not wait for the fetch, so a dry run lists them."""
    files = []
    for experiment in EXPERIMENTS:
        files += [*block_files(experiment), *screened_blocks(experiment)]
        if experiment == "study":
            files += [*rules.aggregate.output, *rules.compare.output]
        else:
            files += expand(rules.aggregate_experiment.output, experiment=experiment)
    if "signs" in EXPERIMENTS:
        files += rules.compare_signs.output
    if "calibration" in SETTINGS["sections"]:
        files += [*rules.aggregate_calibration.input, *rules.aggregate_calibration.output]
    return sorted(map(str, files))


def every_output(wildcards):
    """Intermediate files too, so that a missing one is made again."""
    files = [*simulation_outputs(wildcards), *rendered(wildcards), *realdata_results(wildcards)]
    files += rules.paper.output
    for dataset in available_datasets():
        files += method_results(dataset)
    files += expand(rules.notebook.output, notebook=plan.notebooks(SETTINGS))
    return sorted(map(str, files))


def run_description():
    """What the manifest says of the configuration."""
    files = ["config.yaml", *(shown(Path(path)) for path in workflow.config_settings.configfiles)]
    overrides = dict(workflow.config_settings.config)
    return json.dumps({"config": SETTINGS, "config_files": files, "config_overrides": overrides})


def closing_lines():
    status = fetch_status() if "cardiomyopathy" in DATASETS else {}
    if status and not status["available"]:
        return [f"Example 4 was not run: {status['reason']}", status["remedy"]]
    return []
