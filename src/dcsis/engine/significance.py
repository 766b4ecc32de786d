"""P-values and q-values: a part for any range of features, and a part that decides over all."""

import numpy as np
from numpy.typing import NDArray

from dcsis.engine import permutations
from dcsis.engine.blocks import Source
from dcsis.engine.resampling import Resampler
from dcsis.methods._scorer import Scorer


def p_values(
    source: Source,
    scorer: Scorer,
    scores: NDArray,
    level: float,
    resampler: Resampler,
    procedure: str = "auto",
) -> dict[str, NDArray]:
    """The columns p_value, q_value, p_is_bound and p_is_estimate, for a selection at this level."""
    moments = null_moments(source, scorer, procedure)
    return decide(source, scorer, scores, moments, level, resampler, procedure)


def null_moments(
    source: Source, scorer: Scorer, procedure: str = "auto", subset: NDArray | None = None
) -> dict[str, NDArray]:
    """Arrays with an entry for each feature of the subset. Empty if permutations must do it all."""
    return {}


def decide(
    source: Source,
    scorer: Scorer,
    scores: NDArray,
    moments: dict[str, NDArray],
    level: float,
    resampler: Resampler,
    procedure: str = "auto",
) -> dict[str, NDArray]:
    """`p_values`, given the scores and the `null_moments` of all features."""
    n = source.features.predictors.columns.n_rows if source.rows is None else len(source.rows)
    counted = permutations.p_values(source, scorer, scores, n, level, resampler)
    return counted | {"p_is_estimate": np.zeros(len(scores), bool)}
