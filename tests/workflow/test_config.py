import pytest
from guide import ROOT

from dcsis import InputError
from dcsis.replication.pipeline import plan
from dcsis.replication.pipeline.config import read_config


@pytest.fixture(autouse=True)
def in_the_project(monkeypatch):
    monkeypatch.chdir(ROOT)


def test_the_default_is_the_articles_size():
    study = read_config(["config.yaml"])["study"]
    assert (study["n"], study["replicates"], len(study["models"])) == (200, 500, 7)
    assert len(plan.blocks(study, 500)) == 4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sead": 1}, "sead: unknown key. Did you mean 'seed'"),
        ({"study": {"replicate": 5}}, "study.replicate: unknown key"),
        ({"study": {"rho": [1.0]}}, r"study.rho\[0\]: 1.0 is greater"),
        ({"study": {"rho": ["nan"]}}, r"study.rho\[0\]"),
        ({"study": {"replicates": 2.5}}, "study.replicates: 2.5 is not of type 'integer'"),
        ({"study": {"p": 2000}}, "study.p: 2000 is not of type 'array'"),
        ({"study": {"p": [10]}}, "study.p: model '1a' needs at least 22"),
        ({"study": {"models": ["1e"]}}, "study.models: There is no model '1e'"),
        ({"comparison": {"methods": ["nowhere.py"]}}, "comparison.methods: .* does not exist"),
        ({"block_size": 0}, "block_size"),
        ({"sections": ["signs"]}, "sections: `signs`"),
        ({"sections": []}, "nothing to run"),
        ({"calibration": {"active": 200}}, "calibration.active"),
        ({"datasets": [{"name": "a", "path": "none.csv", "response": "y"}]}, r"datasets\[0\].path"),
        ({"datasets": [{"name": "a b", "path": "x", "response": "y"}]}, r"datasets\[0\].name"),
        ({"datasets": [{"name": "diabetes", "path": "LICENSE", "response": "y"}]}, "is taken"),
    ],
)
def test_a_wrong_key_is_named(change, message):
    with pytest.raises(InputError, match=message):
        read_config(["config.yaml"], change)


def test_values_from_the_command_line_get_their_types():
    change = {"study": {"replicates": "20", "rho": ["1e-1", 0], "p": ["1e5"], "models": [2]}}
    study = read_config(["config.yaml"], change)["study"]
    assert repr([study[key] for key in change["study"]]) == "[20, [0.1, 0.0], [100000], ['2']]"


@pytest.mark.parametrize("name", ["quick", "thorough"])
def test_other_configurations_leave_the_full_results_alone(name):
    assert read_config(["config.yaml", f"workflow/{name}.yaml"])["folder"] == name


def test_blocks_cover_every_replicate_once():
    blocks = plan.blocks({"p": [9], "rho": [0.0], "replicates": 7}, 3)
    assert [(block["first"], block["last"]) for block in blocks] == [(1, 3), (4, 6), (7, 7)]
