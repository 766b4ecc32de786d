"""The tutorials, run as they stand in the manual."""

import sys
from pathlib import Path

import pandas as pd
import pytest
from guide import follow
from project import Project

COMMANDS = Path(sys.executable).parent


def test_from_a_file_to_a_finding(tmp_path):
    follow("docs/tutorial-data.md", tmp_path, COMMANDS)
    assert (tmp_path / "adjusted.png").stat().st_size > 10_000


@pytest.mark.install
def test_from_an_empty_file_to_a_row_in_the_benchmark(tmp_path):
    project = Project.fresh(tmp_path / "clone")
    output = follow("docs/tutorial-method.md", project.path, COMMANDS, project.environment)
    assert "binned-bins8" in output and "The ranks match" in output
    rows = pd.read_csv(project / "quick/paper/tables/benchmark.csv")["Method"]
    assert {"Binned", "Binned (bins=8)", "DC-SIS+"} <= set(rows)
    found = pd.read_csv(project / "quick/paper/tables/experiment-designs.csv", index_col="Method")
    columns = ["Model linear", "Model smooth"]
    lead = found.loc["Binned", columns] - found.loc["F test", columns]
    assert lead["Model linear"] < 0 < lead["Model smooth"]
