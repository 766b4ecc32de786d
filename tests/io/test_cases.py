"""Small invented files that were once misread or refused, with results by plain double centring."""

import csv
import io
from pathlib import Path

import pandas as pd
import pytest

CASES = Path(__file__).parent / "cases"
with (CASES / "cases.csv").open(encoding="utf-8") as listed:
    ROWS = list(csv.DictReader(listed))


@pytest.mark.parametrize("case", ROWS, ids=lambda case: case["arguments"])
def test_the_command_gives_the_right_result(case, run, monkeypatch):
    monkeypatch.chdir(CASES)
    arguments = ["screen", *case["arguments"].split()]
    result = run(*arguments)
    if result.status and case["may_ask"] == "yes":
        assert "--response-type categorical" in result.err
        result = run(*arguments, "--response-type", "categorical")
    assert result.status == 0, result.err
    ranking = pd.read_csv(io.StringIO(result.out), dtype={"feature": str})
    assert f" on {case['samples']} samples" in result.err
    assert (len(ranking), ranking["feature"][0]) == (int(case["features"]), case["top"])
    assert ranking["score"][0] == pytest.approx(float(case["score"]), abs=1e-5)
