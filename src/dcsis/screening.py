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
from dcsis.engine import permutations, significance
from dcsis.engine.blocks import Block, Progress, Source
from dcsis.engine.bootstrap import half_sample_ranks, rank_summary
from dcsis.engine.cautions import missing_counts, report_missing, report_small_categories
from dcsis.engine.glimpse import Glimpse
from dcsis.engine.options import PER_ROW, Screening
from dcsis.engine.resampling import Resampler, as_generator
from dcsis.engine.suitability import check_marginal, check_method
from dcsis.engine.survival import flag_censoring
from dcsis.engine.target import Target
from dcsis.inputs.features import as_features
from dcsis.inputs.predictors import as_predictors
from dcsis.inputs.response import as_response
from dcsis.inputs.rows import from_annotations
from dcsis.methods import MethodSpec, Term, load_method
from dcsis.methods._scorer import block_width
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
    covariates: Any = None,
    subjects: Any = None,
    event: Any = None,
    parameters: Mapping[str, Any] | None = None,
    p_values: str = "auto",
    progress: Progress | None = None,
) -> ScreeningResult:
    """Rank the features of X by their dependence with y, and select the leading ones.

    Parameters
    ----------
    X : array, data frame, sparse matrix, AnnData, memory map or path
        Samples in rows. A text or categorical column is scored as one group of indicators. A path
        names a .npy, Parquet, .h5ad, Matrix Market or .bed file.
    y : array, series or data frame
        Numbers, class labels, several numeric columns, or scikit-survival's structured array.
        Rows with a missing response are left out. With an AnnData, y and the other values of each
        row may be names in its `obs`.
    method : str, path or callable
        A name from `method_names`, a .py file, or a function f(X, y) that scores each column.
    keep : int or "permutation", optional
        How many features to select, by default floor(n / ln n). "permutation" selects those that
        beat every score on 19 row-permuted copies of the data.
    fdr : float, optional
        Select at this false discovery rate instead, and add p-values and q-values.
    groups : mapping, optional
        From a name to a list of column labels. Each group is scored as one feature, and groups may
        overlap.
    n_jobs : int, optional
        Threads, by default one for each core. Results do not depend on their number.
    random_state : int or generator, optional
        Seeds the permutations and resamples. The default is 0.
    response_type : {"auto", "numeric", "categorical"}
        "auto" takes text and categories as classes, and numbers as numeric. It warns of numbers
        that look like class codes.
    bias_corrected : bool
        Use the U-statistic, which has mean about zero under independence and can be negative.
    standardize : bool
        Give unit variance to each column of a multi-column response, and of a group.
    ungrouped : {"keep", "drop"}
        Whether columns outside every group are scored on their own.
    bootstrap : int
        Add an interval for each rank from this many resamples.
    covariates : array, series or data frame, optional
        Rank by the dependence beyond these, which may be numeric or categorical.
    subjects : array or series, optional
        A label for each row. Rows with the same one move together in permutations and resamples.
    event : array or series, optional
        Makes y right-censored times: 1 or true where the event was seen, 0 or false where not.
    parameters : mapping, optional
        The method's own parameters, by name.
    p_values : {"auto", "permutation"}
        With `fdr`, "auto" estimates the p-values that lie far from the threshold, and
        "permutation" only counts.
    progress : callable, optional
        Called with (done, total) as each pass over the features advances.

    Returns
    -------
    ScreeningResult

    Raises
    ------
    InputError
        If the data or an option cannot be used.
    MethodError
        If the method fails.

    Examples
    --------
    >>> import numpy as np, dcsis
    >>> X = np.random.default_rng(0).normal(size=(100, 2000))
    >>> dcsis.screen(X, X[:, 7] ** 2 + np.sin(X[:, 3]), keep=2).selected
    [7, 3]

    A batch that shifts the response and half of the features hides the one that matters:

    >>> batch = np.arange(100) % 2
    >>> X[:, 1000:] += 3 * batch[:, None]
    >>> dcsis.screen(X, X[:, 7] + 5 * batch, keep=1, covariates=batch).selected
    [7]
    """
    return Plan(**locals()).run()


class Plan:
    """A screen that is set up, and has not yet passed over X. The arguments are those of `screen`.

    `first_pass` takes any range of the features, so ranges can run as separate jobs. `finish`
    takes their arrays, joined in order. The result does not depend on the ranges.

    >>> X = np.random.default_rng(0).normal(size=(100, 2000))
    >>> plan = Plan(X, X[:, 1507] ** 2, keep=1)
    >>> parts = [plan.first_pass(0, 900), plan.first_pass(900, plan.n_features)]
    >>> plan.finish({key: np.concatenate([p[key] for p in parts]) for key in parts[0]}).selected
    [1507]
    """

    def __init__(self, X: Any, y: Any, progress: Progress | None = None, **given: Any) -> None:
        self.options = options = Screening(**given)
        rng = as_generator(options.random_state)
        self.method = load_method(options.method, options.parameters)
        if isinstance(X, str | os.PathLike):
            from dcsis.io.matrix import open_matrix

            X = open_matrix(X)
        predictors = as_predictors(X)
        columns = predictors.columns
        self.samples = samples = as_response(
            from_annotations(X, y, "y"),
            columns.n_rows,
            columns.row_labels,
            options.response_type,
            options.standardize,
            **{key: from_annotations(X, getattr(options, key), key) for key in PER_ROW},
        )
        features = as_features(predictors, options.groups, options.ungrouped)
        check_method(self.method, features, samples, options.bias_corrected, options.permutes)
        self._target = target = Target(samples, self.method, options.bias_corrected)
        self.n_features = len(features.labels)
        # Other methods need all the features at once.
        self.can_split = self.method.scope == "column"
        self._source = Source(
            features,
            self.samples.rows,
            options.standardize,
            whole=not self.can_split,
            threads=thread_count(options.n_jobs),
            progress=progress,
            adjust=target.adjustment,
        )
        self._scorer = target.scorer()
        self._terms: list[Term] = []
        self._resampler = resampler = Resampler(target.unadjusted, rng, samples.subjects, target)
        if options.fdr is not None:
            resampler.check_level(options.fdr, self.n_features, f"fdr={options.fdr:g}")
        elif options.permutes:
            level = 1 / (permutations.THRESHOLD_PERMUTATIONS + 1)
            resampler.check_level(level, 1, "keep='permutation'")
        if options.bootstrap:
            resampler.check_halves()

    def run(self) -> ScreeningResult:
        return self.finish(self.first_pass())

    def first_pass(self, start: int = 0, stop: int | None = None) -> dict[str, NDArray]:
        """Arrays with an entry for each feature from start up to stop."""
        source, scorer, options = self._source, self._scorer, self.options
        stop = self.n_features if stop is None else min(stop, self.n_features)
        # Whole blocks, so that a feature meets the same arithmetic in any range.
        n_rows = source.features.predictors.columns.n_rows
        width = block_width(n_rows) if self.can_split else self.n_features
        first = start // width * width
        subset = np.arange(first, min(stop + -stop % width, self.n_features))
        scores = np.empty(len(subset))

        def score(block: Block) -> None:
            scores[block.features - first] = own = block.scores(scorer)
            if self.can_split:
                return
            self._terms = [
                term._replace(columns=tuple(block.features[list(term.columns)].tolist()))
                for term in scorer.terms
            ]
            if options.fdr is not None:
                check_marginal(scorer, block.X, own)

        source.visit(score, subset, scorer.takes_compact)
        arrays: dict[str, NDArray] = {"score": scores, "missing": missing_counts(source, subset)}
        if options.fdr is not None and self._resampler.is_free:
            in_blocks = replace(source, whole=False)
            arrays |= significance.null_moments(in_blocks, scorer, options.p_values, subset)
        return {name: values[start - first : stop - first] for name, values in arrays.items()}

    def finish(self, arrays: Mapping[str, NDArray]) -> ScreeningResult:
        """The result, from the first pass over all features. It reads some of them again."""
        source, options, moments = self._source, self.options, dict(arrays)
        scores = with_ties_joined(moments.pop("score"))
        report_missing(source, moments.pop("missing"))
        if not options.bias_corrected:
            report_small_categories(source.features.predictors, len(self.samples))
        chosen, cutoff, extra = self._select(scores, moments)
        chosen = chosen[np.argsort(-scores[chosen], kind="stable")]
        if options.bootstrap:
            ranks = half_sample_ranks(
                source, self._target.scorer, len(self.samples), options.bootstrap, self._resampler
            )
            extra |= rank_summary(ranks, len(chosen))
        if self.samples.event is not None:
            in_blocks = replace(source, whole=False)
            extra |= {"predicts_censoring": flag_censoring(in_blocks, self.samples, chosen)}
        glimpse = Glimpse(source, self.samples, self._target.shown, scores, self._terms)
        return ScreeningResult(
            self.method, source.features, scores, chosen, cutoff, extra, glimpse, self._terms
        )

    def _select(
        self, scores: NDArray, moments: dict[str, NDArray]
    ) -> tuple[NDArray[np.intp], str, dict[str, NDArray]]:
        """The chosen features, the cutoff in words, and any columns that it adds."""
        source, scorer, resampler = self._source, self._scorer, self._resampler
        keep, fdr = self.options.keep, self.options.fdr
        if fdr is not None:
            in_blocks, procedure = replace(source, whole=False), self.options.p_values
            found = significance.decide(
                in_blocks, scorer, scores, moments, fdr, resampler, procedure
            )
            chosen = np.flatnonzero(found["q_value"] <= fdr * (1 + 1e-12))
            return chosen, f"false discovery rate {fdr:g}", found
        if isinstance(keep, str):
            threshold = permutations.permutation_threshold(source, scorer, resampler)
            chosen = np.flatnonzero(scores > threshold + permutations.tolerance(threshold))
            return chosen, f"above {threshold:.4g}, the best score of permuted data", {}
        size = keep or default_size(len(self.samples))
        return leading(scores, size), f"the top {'' if keep else 'n / ln n = '}{size:,}", {}
