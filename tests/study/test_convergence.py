import numpy as np
import pytest

from dcsis import screen
from dcsis.methods import load_method
from dcsis.replication.designs import load_design
from dcsis.replication.study.convergence import outcome, outcomes, population_score


@pytest.mark.parametrize("active", [1, 4, 9])
def test_the_integral_gives_the_formula_for_normal_pairs(active):
    r = (active + 1) ** -0.5
    above = r * np.arcsin(r) + np.sqrt(1 - r * r) - r * np.arcsin(r / 2) - np.sqrt(4 - r * r) + 1
    formula = above / (1 + np.pi / 3 - np.sqrt(3))
    assert population_score(None, active) == pytest.approx(formula, abs=1e-4)


@pytest.mark.parametrize(("df", "tolerance"), [(3.0, 0.002), (1.5, 0.01)])
def test_the_integral_agrees_with_a_large_sample(rng, df, tolerance):
    terms = rng.standard_t(df, (200_000, 5))
    sampled = screen(terms, terms.sum(axis=1), n_jobs=1).to_frame()["score"].mean()
    assert population_score(df, 4) == pytest.approx(sampled, abs=tolerance)


def test_an_outcome_by_hand():
    found = outcome(np.array([0.5, 0.15, 0.3, 0.15, 0.1]), active=2, population=0.4)
    assert found == {"error": 0.3, "null_error": 0.3, "S": 4, "all_pass": 0, "passing": 2}


def test_errors_grow_with_p_and_shrink_with_n():
    law, method = load_design("autoregressive", 8, 1, rho=0), load_method("dcsis")
    found = outcomes(law, method, 1, [30, 200], 1.3, 4, 5)
    assert found.groupby("n")["p"].max().tolist() == [57, 2003]
    assert found.groupby(["n", "replicate"])["error"].is_monotonic_increasing.all()
    largest = found.groupby(["n", "replicate"])["error"].last()
    assert largest[200].max() < largest[30].min()
    alone = outcomes(law, method, 1, [30], 1.3, 4, 2)
    assert alone.equals(found[: len(alone)])
