"""How many features to keep, judged by scores on row-permuted data."""

import numpy as np
from numpy.typing import NDArray

from dcsis.base.ranks import CONSTANT
from dcsis.engine.blocks import Block, Source
from dcsis.engine.resampling import Resampler
from dcsis.methods._scorer import Scorer

# Beating the largest score of 19 permutations happens by chance in 1 data set of 20.
THRESHOLD_PERMUTATIONS = 19
# A feature is permuted until this many permutations have matched or beaten its score.
EXCEEDANCES = 10
_ROUND_CELLS = 2**21


def permutation_threshold(source: Source, scorer: Scorer, resampler: Resampler) -> float:
    """The largest score of any feature under any of the permutations."""
    orders = resampler.orders(THRESHOLD_PERMUTATIONS)
    largest: list[float] = []
    source.visit(lambda block: largest.append(resampler.scores(block, scorer, orders).max()))
    return float(max(largest))


def tolerance(scores: NDArray | float) -> NDArray:
    """Scores this close are ties that rounding has split, as happens with discrete data."""
    return 1e-9 * np.abs(np.nan_to_num(scores))


def p_values(
    source: Source,
    scorer: Scorer,
    scores: NDArray,
    n_rows: int,
    level: float,
    resampler: Resampler,
) -> dict[str, NDArray]:
    """Sequential permutation p-values (Besag and Clifford) as fine as this level needs, and q.

    A feature whose tenth exceedance comes at permutation t has p = 10 / t. Permuting stops once
    every feature still running is sure to be selected, and those get the largest p-value that
    they could still reach. The selection is thus the same as if all had run to their end.
    """
    p = np.ones(len(scores))
    counts = np.zeros(len(scores), np.int64)
    running = np.flatnonzero(scores > CONSTANT)
    tested, done = len(running), 0
    while len(running) and p[running].max() > level * len(running) / tested:
        size = min(max(2 * EXCEEDANCES, done // 2), max(1, _ROUND_CELLS // n_rows))
        orders = resampler.orders(size)

        def count(block: Block, orders: NDArray = orders, done: int = done) -> None:
            own = block.features
            bar = scores[own] - tolerance(scores[own])
            totals = counts[own] + np.cumsum(resampler.scores(block, scorer, orders) >= bar, axis=0)
            counts[own] = totals[-1]
            ended_at = done + 1 + np.argmax(totals >= EXCEEDANCES, axis=0)
            earliest_end = done + len(orders) + EXCEEDANCES - totals[-1]
            p[own] = EXCEEDANCES / np.where(totals[-1] >= EXCEEDANCES, ended_at, earliest_end)

        source.visit(count, running)
        running, done = running[counts[running] < EXCEEDANCES], done + size
    is_bound = np.isin(np.arange(len(p)), running)
    return {"p_value": p, "q_value": _q_values(p, scores > CONSTANT), "p_is_bound": is_bound}


def _q_values(p: NDArray, is_tested: NDArray) -> NDArray[np.float64]:
    """Benjamini and Hochberg's adjustment, over the features that could be tested."""
    order = np.flatnonzero(is_tested)[np.argsort(p[is_tested], kind="stable")]
    q = np.ones(len(p))
    steps = p[order] * len(order) / np.arange(1, len(order) + 1)
    q[order] = np.minimum.accumulate(steps[::-1])[::-1].clip(max=1)
    return q
