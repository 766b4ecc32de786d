"""What every method must do. A new file in methods/, or in DCSIS_METHODS, is tested as it is."""

import numpy as np
import pytest

import dcsis
from dcsis.methods import load_method

pytestmark = pytest.mark.parametrize("method", dcsis.method_names())


def data_for(method, rng, n=80, p=30):
    X = rng.normal(size=(n, p))
    X[:, 5] = rng.integers(0, 3, n)
    y = (2 * X[:, 3] + 0.3 * rng.normal(size=n)).round(1)
    responses = load_method(method).responses
    if "numeric" in responses:
        return X, y
    if "classes" in responses:
        return X, np.array(["low", "middle", "high"])[np.digitize(y, [-1, 1])]
    return X, np.column_stack([y, y + rng.normal(size=n)])


def scores(method, X, y):
    return dcsis.screen(X, y, method).scores.to_numpy()


def skip_the_floor(method):
    if method == "variance":
        pytest.skip("It ranks by scale alone.")


def test_a_planted_signal_comes_first(method, rng):
    skip_the_floor(method)
    assert dcsis.screen(*data_for(method, rng), method).selected[0] == 3


def test_row_order_does_not_matter(method, rng):
    X, y = data_for(method, rng)
    order = rng.permutation(len(y))
    assert scores(method, X[order], y[order]) == pytest.approx(scores(method, X, y), abs=1e-9)


def test_shifting_and_scaling_columns_does_not_matter(method, rng):
    skip_the_floor(method)
    X, y = data_for(method, rng)
    moved = X * rng.uniform(0.1, 10, X.shape[1]) + rng.uniform(-50, 50, X.shape[1])
    assert scores(method, moved, y) == pytest.approx(scores(method, X, y), abs=1e-9)


def test_a_constant_column_scores_zero_and_comes_last(method, rng):
    X, y = data_for(method, rng)
    X[:, 0] = 0.1
    result = dcsis.screen(X, y, method, keep=X.shape[1])
    last = result.to_frame().iloc[-1]
    assert (last["feature"], last["score"], last["rank"]) == (0, 0, X.shape[1])
    assert sorted(result.selected) == list(range(1, X.shape[1]))


def test_the_callers_data_is_left_alone(method, rng):
    X, y = data_for(method, rng)
    copies = X.copy(), y.copy()
    scores(method, X, y)
    assert np.array_equal(X, copies[0]) and np.array_equal(y, copies[1])
