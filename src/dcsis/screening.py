"""`screen()`: from the user's data to a ranking and a selection."""

import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dcsis.base.limits import default_size
from dcsis.base.ranks import leading, with_ties_joined
from dcsis.base.threads import thread_count
from dcsis.engine import permutations
from dcsis.engine.blocks import Block, Progress, Source
from dcsis.engine.bootstrap import half_sample_ranks, rank_summary
from dcsis.engine.options import as_generator, check_options
from dcsis.engine.resampling import Resampler
from dcsis.engine.suitability import check_marginal, check_method
from dcsis.errors import counted, listing, warn
from dcsis.inputs.features import as_features
from dcsis.inputs.frames import Predictors
from dcsis.inputs.predictors import as_predictors
from dcsis.inputs.response import as_response
from dcsis.methods import MethodSpec, load_method
from dcsis.methods._scorer import Scorer
from dcsis.result import ScreeningResult


def screen(
    X: Any,
    y: Any,
    method: MethodSpec = "dcsis",
    keep: int | str | None = None,
    fdr: float | None = None,
    groups: Mapping[Any, Iterable[Hashable]] | None = None,
    n_jobs: int | None = None,
    random_state: Any = None,
    *,
    response_type: str = "auto",
    bias_corrected: bool = False,
    standardize: bool = False,
    ungrouped: str = "keep",
    bootstrap: int = 0,
    progress: Progress | None = None,
) -> ScreeningResult:
    """Rank the features of X by their dependence with y, and select the leading ones.

    Parameters
    ----------
    X : array, data frame, sparse matrix, memory map, or path of a .npy or Parquet file
        Samples in rows. A text or categorical column is scored as one group of indicators.
    y : array, series or data frame
        Numbers, class labels, or several numeric columns. Rows with a gap are left out.
    method : name, path of a .py file, or function f(X, y) that returns a score for each column
        `dcsis.method_names()` lists the names.
    keep : int or "permutation", default floor(n / ln n)
        How many features to select. "permutation" selects those that beat every score on 19
        row-permuted copies of the data.
    fdr : float
        Select at this false discovery rate instead, and add p-values and q-values.
    groups : mapping from a name to a list of column labels
        Each group is scored as one feature. Groups may overlap.
    n_jobs : int, default every core
        Threads. Results do not depend on their number.
    random_state : int or generator, default 0
        Seeds the permutations and resamples.
    response_type : "auto", "numeric" or "categorical"
        "auto" takes text and categories as classes, and numbers as magnitudes. It warns of
        numbers that look like class codes.
    bias_corrected : bool
        Use the U-statistic, which has mean about zero under independence and can be negative.
    standardize : bool
        Give unit variance to each column of a multi-column response, and of a group.
    ungrouped : "keep" or "drop"
        Whether columns outside every group are scored on their own.
    bootstrap : int
        Add an interval for each rank from this many resamples.
    progress : function of (done, total)
        Called as each pass over the features advances.

    Examples
    --------
    >>> rng = np.random.default_rng(0)
    >>> X = rng.normal(size=(100, 2000))
    >>> screen(X, X[:, 7] ** 2 + np.sin(X[:, 3]), keep=2).selected
    [7, 3]
    """
    check_options(keep, fdr, n_jobs, bootstrap)
    rng = as_generator(random_state)
    loaded = load_method(method)
    if isinstance(X, str | os.PathLike):
        from dcsis.io.matrix import open_matrix

        X = open_matrix(X)
    predictors = as_predictors(X)
    columns = predictors.columns
    response = as_response(y, columns.n_rows, columns.row_labels, response_type, standardize)
    features = as_features(predictors, groups, ungrouped)
    check_method(
        loaded, features, response.values, bias_corrected, keep == "permutation" or bool(fdr)
    )

    whole = loaded.scope != "column"
    source = Source(features, response.rows, standardize, whole, thread_count(n_jobs), progress)
    scorer = Scorer(loaded, response.values, bias_corrected)
    scores = _scores(source, scorer, must_be_marginal=whole and fdr is not None)
    _report_gaps(source)
    if not bias_corrected:
        _report_small_categories(predictors, len(response.values))

    n, resampler = len(response.values), Resampler(response.values, rng)
    extra: dict[str, NDArray] = {}
    if fdr is not None:
        extra |= permutations.p_values(
            replace(source, whole=False), scorer, scores, n, fdr, resampler
        )
        chosen = np.flatnonzero(extra["q_value"] <= fdr * (1 + 1e-12))
        cutoff = f"false discovery rate {fdr:g}"
    elif isinstance(keep, str):
        threshold = permutations.permutation_threshold(source, scorer, resampler)
        chosen = np.flatnonzero(scores > threshold + permutations.tolerance(threshold))
        cutoff = f"above {threshold:.4g}, the best score of permuted data"
    else:
        chosen = leading(scores, keep or default_size(n))
        cutoff = f"the top {keep:,}" if keep else f"the top n / ln n = {default_size(n):,}"
    chosen = chosen[np.argsort(-scores[chosen], kind="stable")]
    if bootstrap:
        ranks = half_sample_ranks(
            source,
            lambda half: Scorer(loaded, half, bias_corrected),
            response.values,
            bootstrap,
            resampler,
        )
        extra |= rank_summary(ranks, len(chosen))
    return ScreeningResult(loaded, features, response, scores, chosen, cutoff, extra)


def _scores(source: Source, scorer: Scorer, must_be_marginal: bool) -> NDArray[np.float64]:
    scores = np.empty(len(source.features.labels))

    def score(block: Block) -> None:
        scores[block.features] = block.scores(scorer)
        if must_be_marginal:
            check_marginal(scorer, block.X, scores[block.features])

    source.visit(score)
    return with_ties_joined(scores)


def _report_small_categories(predictors: Predictors, n: int) -> None:
    many = [k for k, levels in predictors.indicators.items() if len(levels) > max(10, n / 10)]
    if many:
        warn(
            "Categories with few rows each inflate a feature's score: "
            f"{listing(list(predictors.columns.labels[many]))}. Merge categories, or use the "
            "bias-corrected statistic."
        )


def _report_gaps(source: Source) -> None:
    predictors = source.features.predictors
    gaps = dict(source.gaps)
    for position in predictors.indicators:
        is_gap = predictors.categories[position].isna().to_numpy()
        if count := int(np.sum(is_gap if source.rows is None else is_gap[source.rows])):
            gaps[position] = count
    if gaps:
        worst = sorted(gaps, key=lambda position: (-gaps[position], position))
        warn(
            f"Filled {counted(sum(gaps.values()), 'gap')} in {counted(len(gaps), 'column')} with "
            "the column's median or commonest category. Most are in "
            f"{listing(list(predictors.columns.labels[worst[:3]]))}."
        )
