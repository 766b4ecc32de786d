"""A program written against release 8ad66e1 keeps working. These tests stay for good."""

import importlib
import json
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from guide import ROOT
from released import interface
from sklearn.datasets import load_diabetes

import dcsis

STORED = Path(__file__).parent / "stored"
RELEASED = json.loads((STORED / "interface-8ad66e1.json").read_bytes())


@pytest.fixture(scope="module")
def diabetes():
    return load_diabetes(return_X_y=True, as_frame=True)


@pytest.mark.parametrize("name", RELEASED["calls"])
def test_every_call_keeps_its_arguments_in_their_positions(name):
    before, now = RELEASED["calls"][name], interface.parameters(interface.resolve(name))
    positional = [row[:2] for row in before if row[1] != "KEYWORD_ONLY"]
    assert [row[:2] for row in now[: len(positional)]] == positional
    defaults = {key: default for key, _, default in now}
    for key, _, default in before:
        assert key in defaults and default in ("required", defaults.pop(key))
    added = [kind for key, kind, default in now if key in defaults and default == "required"]
    assert all(kind.startswith("VAR_") for kind in added)


@pytest.mark.parametrize("module", RELEASED["names"])
def test_every_name_is_still_there(module):
    loaded = importlib.import_module(module)
    assert [name for name in RELEASED["names"][module] if not hasattr(loaded, name)] == []


def test_every_flag_is_still_there():
    now = interface.flags()
    for command, flags in RELEASED["flags"].items():
        assert set(flags) <= set(now[command])


def test_every_method_and_make_target_is_still_there():
    assert set(RELEASED["methods"]) <= set(dcsis.method_names())
    targets = re.findall(r"(?m)^(\w+):", (ROOT / "Makefile").read_text())
    assert {"all", "setup", "test", "lint", "resume", "snapshot", "lock"} <= set(targets)


def test_the_result_keeps_its_attributes_and_columns(diabetes):
    result = dcsis.screen(*diabetes, "dcsis", None, 0.1, None, 1, 0, bootstrap=5)
    assert (result.n_rows, result.method.label) == (442, "DC-SIS")
    assert result.cutoff == "false discovery rate 0.1"
    assert result.selected[:3] == result.scores.nlargest(3).index.tolist() == ["s5", "bmi", "bp"]
    assert sorted(diabetes[0].columns[result.support]) == sorted(result.selected)
    assert result.glimpse.features()[0].name == "s5" and result.glimpse.response().name == "target"
    released = ["feature", "score", "rank", "selected", "p_value", "q_value", "p_is_bound"]
    columns = result.to_frame().columns.tolist()
    assert columns[:7] == released
    assert {"rank_low", "rank_median", "rank_high", "selected_share"} <= set(columns)


def test_a_stored_selector_opens_whole(diabetes):
    X, y = diabetes
    selector = pickle.loads((STORED / "selector-8ad66e1.pickle").read_bytes())
    assert np.array_equal(selector.transform(X), X[["bmi", "bp", "s5"]])
    result, again = selector.result_, dcsis.screen(X, y, keep=3)
    assert result.to_frame()["score"].tolist() == pytest.approx(again.to_frame()["score"].tolist())
    assert "the top 3" in repr(result) and "s5" in result._repr_html_()
    assert len(result.plot().axes) == 5 and "keep=3" in repr(selector)
    assert selector.get_params() == dcsis.ScreeningSelector(keep=3).get_params()
    assert pickle.loads(pickle.dumps(selector)).fit(X, y).result_.selected == again.selected
