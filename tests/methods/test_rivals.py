"""The methods taken from scikit-learn, and dcmrmr, against other routes to the same answer."""

import numpy as np
import pytest
from scipy import stats
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.linear_model import Lasso

import dcsis
from dcsis import textbook
from dcsis.methods import load_method


def by_the_dcor_package(a, b):
    import dcor  # It takes ten seconds, which every test process would pay at the top.

    return dcor.distance_correlation(a, b)


@pytest.fixture
def X(rng):
    X = rng.normal(size=(60, 25)) + rng.normal(size=(60, 1))
    return (X - X.mean(axis=0)) / X.std(axis=0)


@pytest.fixture
def y(X, rng):
    y = X[:, :4] @ [3, -2, 1.5, 1] + rng.normal(size=60)
    return (y - y.mean()) / y.std()


def scores(X, y, method, response_type="auto", **parameters):
    method = load_method(method, parameters)
    return dcsis.screen(X, y, method, response_type=response_type).scores.to_numpy()


def test_a_feature_enters_the_lasso_at_its_score(X, y):
    penalties = scores(X, y, "lasso")
    for column in np.argsort(-penalties)[:10]:
        before, after = (
            Lasso(factor * penalties[column], tol=1e-12, max_iter=10**5).fit(X, y).coef_[column]
            for factor in (1.001, 0.999)
        )
        assert before == 0 != after


def test_features_beyond_the_end_of_the_path_follow_those_on_it(X, y):
    short, whole = scores(X, y, "lasso", steps=1), scores(X, y, "lasso")
    assert np.array_equal(np.argsort(-short)[:10], np.argsort(-whole)[:10])
    assert len(np.unique(short)) == 25


@pytest.mark.parametrize("method", ["lasso", "forest", "ftest", "dcmrmr"])
def test_the_marker_of_each_class_is_found(X, method):
    classes = np.arange(60) % 3
    X[:, :3] += 4 * np.eye(3)[classes]
    assert set(np.argsort(-scores(X, classes, method, "categorical"))[:3]) == {0, 1, 2}


def test_the_forest_is_scikit_learns(X, y):
    forest = ExtraTreesClassifier(7, max_features=0.1, min_samples_leaf=3, random_state=5)
    expected = forest.fit(X, y > 0).feature_importances_
    assert scores(X, y > 0, "forest", trees=7, seed=5) == pytest.approx(expected)


def test_the_f_test_agrees_with_scipy(X, y):
    classes = np.digitize(y, [-0.5, 0.5])
    between = stats.f_oneway(*(X[classes == k] for k in range(3))).statistic
    assert scores(X, classes, "ftest", "categorical") == pytest.approx(between)
    lines = [stats.linregress(x, y) for x in X.T]
    assert scores(X, y, "ftest") == pytest.approx([(f.slope / f.stderr) ** 2 for f in lines])


def test_a_perfect_fit_leads_the_f_test(X, y):
    for response in (y, (y > 0) * 1):
        X[:, 7] = 0.3 * response
        assert scores(X, response, "ftest").argmax() == 7


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_the_variance_filter_gives_the_standard_deviation(X, y, unit):
    sizes = np.arange(1, 26) * unit
    assert scores(X * sizes, y, "variance") == pytest.approx(sizes, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    "dcor_of", [lambda a, b: np.sqrt(textbook.dcsis(a, b)), by_the_dcor_package]
)
def test_dcmrmr_follows_its_definition(X, y, dcor_of):
    relevance = np.array([dcor_of(x[:, None], y[:, None]) for x in X.T])
    between = np.array([[dcor_of(a[:, None], b[:, None]) for a in X.T] for b in X.T])
    by_relevance = np.argsort(-relevance).tolist()
    taken, waiting = by_relevance[:1], by_relevance[1:20]
    while waiting:
        taken.append(max(waiting, key=lambda j: relevance[j] / np.sqrt(between[j, taken].mean())))
        waiting.remove(taken[-1])
    order = np.argsort(-scores(X, y, "dcmrmr", candidates=20))
    assert order.tolist() == taken + by_relevance[20:]
