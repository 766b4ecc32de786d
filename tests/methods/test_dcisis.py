import math

import numpy as np
import pytest

from dcsis import textbook
from dcsis.base.ranks import ranks_of
from dcsis.methods import dcisis


def score(X, y):
    return dcisis.score(dcisis.prepare_columns(X), y)


def slow_order(X, y):
    n, p = X.shape
    size = int(n / math.log(n))
    order, waiting = [], list(range(p))
    while True:
        design = np.column_stack([np.ones(n), X[:, order]])
        left = X - design @ np.linalg.lstsq(design, X)[0]
        waiting.sort(key=lambda j: -textbook.dcsis(left[:, j], y))
        count = len(order) or math.ceil(size / 8)
        order, waiting = order + waiting[:count], waiting[count:]
        if len(order) >= min(size, p):
            return order + waiting


@pytest.mark.parametrize(("n", "p"), [(12, 30), (60, 40), (60, 5), (20, 1)])
@pytest.mark.parametrize("kind", ["numeric", "classes", "multivariate"])
def test_the_order_is_that_of_the_definition(rng, n, p, kind):
    X = rng.normal(size=(n, p)) + rng.normal(size=(n, 1))
    signal = X[:, 0] - X[:, -1] ** 2 + rng.normal(size=n)
    y = {
        "numeric": signal,
        "classes": np.argsort(np.argsort(signal)) * 3 // n,
        "multivariate": np.column_stack([signal, rng.normal(size=n)]),
    }[kind]
    assert np.argsort(-score(X, y)).tolist() == slow_order(X, y)


def test_a_feature_independent_of_the_response_is_found(rng):
    X = rng.normal(size=(200, 500))
    X[:, 1:] += X[:, :1]
    y = X[:, 1:4].sum(axis=1) - 3 * X[:, 0] + 0.2 * rng.normal(size=200)
    assert ranks_of(score(X, y))[:4].max() <= 10


def test_a_hidden_feature_that_is_mostly_zero_is_found(rng):
    X = rng.normal(size=(200, 500))
    X[:, 0] = 3 * (rng.random(200) < 0.3)
    X[:, 1:] += X[:, :1]
    y = X[:, 1:4].sum(axis=1) - 3 * X[:, 0] + 0.2 * rng.normal(size=200)
    assert ranks_of(score(X, y))[:4].max() <= 10


def test_copies_tie_and_a_combination_of_kept_columns_comes_last(rng):
    X = rng.normal(size=(200, 60))
    X[:, 1] = 3 - 2 * X[:, 0]
    X[:, 3] = X[:, 0] - X[:, 2]
    scores = score(X, 1.1 * X[:, 0] + X[:, 2])
    assert scores[0] == scores[1] > 0.95
    assert scores[3] == scores.min()


def test_discrete_columns_rank_alike_in_any_order_and_at_any_scale(rng):
    X = rng.permuted(np.tile(np.arange(24.0)[:, None] % 2, 60), axis=0)
    y = np.arange(24) % 2
    rows, columns = rng.permutation(24), rng.permutation(60)
    moved = (X * 10.0 ** rng.choice([-160, 0, 160], 60))[rows][:, columns]
    assert np.array_equal(score(moved, y[rows]), score(X, y)[columns])


@pytest.mark.parametrize("share", [0.2, 0.4, 0.9])
def test_flat_noise_gains_no_rank_from_the_kept_features(rng, share):
    X = rng.normal(size=(100, 2000))
    X[:, :1000][rng.random((100, 1000)) < share] = 0
    y = X[:, -3:].sum(axis=1) + rng.normal(size=100)
    assert np.mean(np.argsort(-score(X, y))[:200] < 1000) < 0.6
