"""The workflow from other folders, as a module, under conda, and among other kernels."""

import json
import os
import sys

import pytest
import yaml
from project import MINE, SMALL, Project

pytestmark = pytest.mark.workflow
SUMMARY = "small/results/summary.csv"
MODULE = """
module screening:
    snakefile: {snakefile!r}
    config: {config!r}
    {prefix}

use rule * from screening as screening_*
"""
# It makes an environment whose Python has another version of pandas, as its records must show.
CONDA = """#!{python}
import json, pathlib, sys, yaml

words = sys.argv[1:]
if words[0] == "--version":
    print("conda 25.1.0")
elif words[0] == "info":
    print(json.dumps({{"conda_prefix": "{home}", "platform": "linux-64"}}))
elif words[0] == "config":
    print(json.dumps({{"get": {{"channel_priority": "strict"}}}}))
elif words[:2] == ["env", "create"]:
    file, prefix = (pathlib.Path(words[words.index(flag) + 1]) for flag in ("--file", "--prefix"))
    wanted = yaml.safe_load(file.read_text())["dependencies"][-1]["pip"]
    assert all("==" in line for line in wanted), "pip would look for a file that is not there"
    for folder in ("bin", "site/pandas-0.1.dist-info"):
        (prefix / folder).mkdir(parents=True)
    (prefix / "site/pandas-0.1.dist-info/METADATA").write_text("Name: pandas\\nVersion: 0.1\\n")
    python = prefix / "bin/python3"
    python.write_text(f'#!/bin/sh\\nPYTHONPATH="$PYTHONPATH:{{prefix}}/site" exec {python} "$@"\\n')
    python.chmod(0o755)
"""


def same_summary(folder, small_run):
    return (folder / SUMMARY).read_bytes() == (small_run / SUMMARY).read_bytes()


def test_another_working_directory(fresh, small_run, tmp_path):
    fresh.snakemake("--directory", tmp_path / "work", *MINE)
    elsewhere = Project(tmp_path / "work")
    assert elsewhere.digests("small") == small_run.digests("small")
    assert not (fresh / "small").exists()
    fresh.dcsis("verify", "--folder", tmp_path / "work/small")


def test_the_snakefile_from_another_folder_with_its_own_settings(fresh, small_run, tmp_path):
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(SMALL))
    fresh.snakemake(SUMMARY, "-s", fresh / "Snakefile", cwd=tmp_path)
    assert same_summary(tmp_path, small_run)


def test_as_a_module(fresh, small_run, tmp_path):
    given = {"snakefile": str(fresh / "Snakefile"), "config": SMALL}
    (tmp_path / "Snakefile").write_text(MODULE.format(**given, prefix='prefix: "inner"'))
    assert "`folder`" in fresh.snakemake("screening_all", cwd=tmp_path, fails=True)
    (tmp_path / "Snakefile").write_text(MODULE.format(**given, prefix=""))
    fresh.snakemake("screening_all", cwd=tmp_path)
    assert Project(tmp_path).digests("small") == small_run.digests("small")


def test_under_a_stand_in_for_conda(fresh, small_run, tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/conda").write_text(CONDA.format(python=sys.executable, home=tmp_path))
    (tmp_path / "bin/conda").chmod(0o755)
    (tmp_path / "bin/activate").write_text('export PATH="$1/bin:$PATH"\n')
    fresh.environment["PATH"] = f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}"
    fresh.snakemake(SUMMARY, "--sdm", "conda", *MINE)
    record = json.loads((fresh / "small/results/records/results/summary.csv.json").read_bytes())
    assert same_summary(fresh, small_run) and record["packages"]["pandas"].startswith("0.1 (locked")


def test_a_notebook_ignores_another_kernel_named_python3(quick, tmp_path):
    (tmp_path / "kernels/python3").mkdir(parents=True)
    other = {"argv": ["false", "{connection_file}"], "display_name": "Other", "language": "python"}
    (tmp_path / "kernels/python3/kernel.json").write_text(json.dumps(other))
    quick.environment["JUPYTER_PATH"] = str(tmp_path)
    page = "quick/results/notebooks/replicate.html"
    before = (quick / page).read_bytes()
    quick.snakemake(page, "--force", "--configfile", "workflow/quick.yaml")
    assert (quick / page).read_bytes() == before and quick.rules_run() == {"notebook"}
