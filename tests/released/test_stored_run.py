"""A configuration and a run's folder from release 8ad66e1 keep working. These stay for good."""

import re
import shutil
import tarfile
from pathlib import Path

import pandas as pd
import pytest
import yaml
from project import SMALL, Project

from dcsis.replication.pipeline.config import schema

pytestmark = pytest.mark.workflow
STORED = Path(__file__).parent / "stored"
CONFIG = STORED / "config-8ad66e1.yaml"
DATASET_KEYS = """name title path response response_file response_type samples sheet exclude
categorical id_column response_sheet response_id_column missing separator decimal encoding
header_line groups methods keep fdr bias_corrected standardize terms bootstrap"""
CELL = ["--folder", "quick", "--p", 60, "--rho", 0.5]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project.fresh(tmp_path_factory.mktemp("released"))
    with tarfile.open(STORED / "quick-8ad66e1.tar.gz") as archive:
        # The argument `filter` came only with Python 3.11.4.
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(project.path)
    return project


def test_every_key_of_a_data_set_is_still_there():
    keys = schema()["properties"]["datasets"]["items"]["properties"]
    assert set(DATASET_KEYS.split()) <= set(keys)


def test_a_stored_run_is_traced_and_replayed(project):
    output = project.dcsis("trace", *CELL, "--model", "1b", "--metric", "Pa", "--d", 18)
    assert "commit 8ad66e1" in output and "master 2012" in output
    for options in ("--model 2", "--experiment further --model classes --method mvsis"):
        assert "ranks match" in project.dcsis("replay", *CELL, "--replicate", 3, *options.split())


def test_a_stored_run_is_at_worst_out_of_date(project):
    *lines, last = project.dcsis("verify", "--folder", "quick", fails=True).splitlines()
    assert "problems" in last and all(": out of date: " in line for line in lines)


def test_the_stored_configuration_runs_in_place_of_ours_and_gives_the_stored_ranks(
    project, tmp_path
):
    project = project.copy(tmp_path / "copy")
    shutil.copyfile(CONFIG, project / "config.yaml")
    targets = ["all", "tables", "realdata", "discard_damaged", "snapshot", "paper/paper.pdf"]
    assert {"aggregate", "calibrate"} <= set(project.planned(*targets))

    # A model's file may still lie where the package kept its own, and import what they did.
    old_place = project / "src/dcsis/study/models"
    old_place.mkdir(parents=True, exist_ok=True)
    (old_place / "model_mine.py").write_text(
        "from dcsis.study.models._article import C1\nACTIVE = (1,)\n"
        "def respond(x, rng):\n    return C1 * x[1]\n"
    )
    study = project.manifest("quick")["config"]["study"]
    study["models"].append("mine")
    project.snakemake("small/results/ranks.parquet", *project.configured(SMALL | {"study": study}))
    ranks = pd.read_parquet(project / "small/results/ranks.parquet").query("model != 'mine'")
    assert ranks.equals(pd.read_parquet(project / "quick/results/ranks.parquet"))
    summary = (project / "small/results/summary.csv").read_text()
    assert (
        re.sub(r"6,mine,.*\n", "", summary) == (project / "quick/results/summary.csv").read_text()
    )


def test_every_stored_key_is_still_a_key():
    known = schema()["properties"]
    for key, value in yaml.safe_load(CONFIG.read_bytes()).items():
        assert not isinstance(value, dict) or set(value) <= set(known[key]["properties"])
        assert key in known
