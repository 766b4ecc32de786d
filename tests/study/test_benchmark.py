import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import RidgeClassifierCV, RidgeCV
from sklearn.metrics import balanced_accuracy_score, r2_score
from sklearn.model_selection import PredefinedSplit, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from dcsis.methods import load_method
from dcsis.replication.benchmark.data import folds_of
from dcsis.replication.benchmark.evaluation import held_out_score
from dcsis.replication.benchmark.selection import top_features
from dcsis.replication.benchmark.summary import summarise
from dcsis.replication.evaluators import linear, load_evaluator
from dcsis.replication.realdata import validation


def test_folds_spread_each_class_evenly():
    y = np.repeat([0, 1, 2], [31, 5, 14])
    first, second = folds_of(y, "a", 1, 5, 2)
    counts = pd.crosstab(y, first).to_numpy()
    assert np.ptp(counts, axis=1).max() <= 1 and not np.array_equal(first, second)


@pytest.mark.parametrize("n_subjects", [12, 70])
def test_held_out_fits_keep_a_subject_in_one_fold(rng, n_subjects):
    subjects = rng.permutation(np.repeat(np.arange(n_subjects), rng.integers(1, 5, n_subjects)))
    folds = validation.folds_of(len(subjects), 1, subjects)
    assert sorted(np.concatenate(folds)) == list(range(len(subjects)))
    assert sum(len(set(subjects[fold])) for fold in folds) == n_subjects


@pytest.mark.parametrize("classes", [0, 2, 4])
def test_the_linear_evaluator_and_its_score_are_scikit_learns(rng, classes):
    X = rng.normal(3, 2, size=(60, 12))
    y = X[:, 0] - X[:, 1] + 3 * rng.normal(size=60)
    y = pd.qcut(y, classes, labels=False).astype(np.int64) if classes else y
    (folds,) = folds_of(y, "a", 1, 5, 1)
    model = (RidgeClassifierCV if classes else RidgeCV)(linear.PENALTIES)
    model = make_pipeline(StandardScaler(), model)
    predicted = cross_val_predict(model, X, y, cv=PredefinedSplit(folds))
    expected = (balanced_accuracy_score if classes else r2_score)(y, predicted)
    chosen = np.tile(np.arange(12), (5, 1))
    assert held_out_score(linear.predict, X, y, folds, chosen) == pytest.approx(expected)


@pytest.mark.parametrize("evaluator", ["linear", "svm"])
def test_selection_inside_the_folds_finds_nothing_in_noise(rng, evaluator):
    X, y = rng.normal(size=(100, 2000)), np.arange(100) % 2
    (folds,), method = folds_of(y, "a", 1, 5, 1), load_method("sis")
    inside = np.array([top_features(method, X[folds != k], y[folds != k], 20) for k in range(5)])
    outside = np.tile(top_features(method, X, y, 20), (5, 1))
    predict = load_evaluator(evaluator)
    assert held_out_score(predict, X, y, folds, inside) < 0.68
    assert held_out_score(predict, X, y, folds, outside) > 0.75


def test_every_method_takes_every_real_response(rng):
    X, y = rng.normal(size=(120, 30)), np.arange(120) % 3
    X[:, 4] += 3 * (y == 1)  # Uncorrelated with the codes 0, 1, 2.
    assert 4 in top_features(load_method("sis"), X, y, 3)
    assert top_features(load_method("mvsis"), X, X[:, 9] ** 3, 1).tolist() == [9]


def test_differences_are_paired_by_data_set():
    level = {"a": 0.2, "b": 0.5, "c": 0.9}
    rows = [
        (name, "svm", 20, method, value + lead)
        for name, value in level.items()
        for method, lead in [("mine", 0.05), ("other", 0)]
    ]
    real = pd.DataFrame(rows, columns=["dataset", "evaluator", "size", "method", "value"])
    mine = summarise(real, {}, 200, "other").iloc[0]
    assert (mine["difference"], mine["difference_se"], mine["units"]) == (0.05, 0, 3)
    assert mine["high"] - mine["value"] == pytest.approx(
        4.3027 * np.std([*level.values()]) / 2**0.5, abs=1e-4
    )


def test_a_method_that_stops_sooner_is_paired_on_its_own_replicates():
    def rows(method, ranks):
        cell = {"model": "m", "design": "d", "n": 200, "p": 900, "method": method, "feature": "X1"}
        return pd.DataFrame(cell | {"replicate": range(1, len(ranks) + 1), "rank": ranks})

    ranks = pd.concat([rows("quick", [1, 1, 900, 900]), rows("slow", [1, 900])])
    real = pd.DataFrame(columns=["dataset", "evaluator", "size", "method", "value"])
    slow = summarise(real, {"task": ranks}, 200, "quick").set_index("method").loc["slow"]
    assert slow[["value", "units", "difference"]].tolist() == [0.5, 2, -0.5]
