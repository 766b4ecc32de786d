import pickle

import numpy as np
import pytest

from dcsis import InputError, screen
from dcsis.methods import load_method

FILE = """
import numpy as np

LABEL = "Moment"
PARAMETERS = {"power": 1, "shift": 0.0, "centred": False}

def prepare(y, shift, bias_corrected=False):
    return y + shift

def score(X, y, power, centred):
    return np.abs(y @ (X - centred * X.mean(axis=0)) ** power)
"""
X = np.random.default_rng(0).normal(size=(30, 6))
y = X[:, 0] ** 2


def moment(X, y, power=1):
    return np.abs(y @ X**power)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "moment.py").write_text(FILE)
    return tmp_path / "moment.py"


def scores(method):
    return np.asarray(screen(X, y, method=method).scores)


def test_each_function_gets_the_values_that_it_names(path):
    assert np.allclose(scores(path), np.abs(y @ X))
    method = load_method(path, {"power": 2, "shift": 3})
    assert np.allclose(scores(method), np.abs((y + 3) @ X**2))
    assert method.parameters == {"power": 2, "shift": 3.0, "centred": False}
    assert method.takes_bias_correction


def test_a_function_takes_its_own_keyword_arguments():
    assert load_method(moment).score is moment
    assert np.allclose(scores(load_method(moment, {"power": 2})), np.abs(y @ X**2))


def test_the_label_shows_what_is_not_the_default(path):
    assert load_method(path, {"power": 1, "shift": 0}).label == "Moment"
    squared = load_method(path, {"power": 2})
    assert squared.label == "Moment (power=2)"
    assert load_method(squared, {"centred": True}).label == "Moment (power=2, centred=True)"
    assert load_method(squared, {"power": 1}) == load_method(path) != squared
    assert len({squared, load_method(path, {"power": 2}), load_method(path)}) == 2


def test_text_is_read_as_the_kind_of_the_default(path):
    method = load_method(path, {"power": "2", "shift": "1e-1", "centred": "true"})
    assert method.parameters == {"power": 2, "shift": 0.1, "centred": True}


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"powr": 2}, "no parameter 'powr'. Did you mean 'power'"),
        ({"power": 1.5}, "must be a whole number, not 1.5"),
        ({"power": True}, "must be a whole number"),
        ({"shift": "far"}, "must be a number, not 'far'"),
        ({"centred": 2}, "must be true or false"),
        (["power"], "must map names to values"),
    ],
)
def test_bad_parameters_are_named(path, values, message):
    with pytest.raises(InputError, match=message):
        load_method(path, values)


def test_a_method_without_parameters_says_so():
    with pytest.raises(InputError, match="It has none"):
        load_method("dcsis", {"power": 2})


def test_a_parameter_that_no_function_takes_is_refused(path):
    path.write_text(FILE.replace('"power": 1', '"power": 1, "idle": 0'))
    with pytest.raises(InputError, match="'idle', which none of its functions takes"):
        load_method(path)


def test_parameters_survive_pickling(path):
    for spec in (path, moment):
        method = load_method(spec, {"power": 2})
        copy = pickle.loads(pickle.dumps(method))
        assert copy == method
        assert np.array_equal(scores(copy), scores(method))
