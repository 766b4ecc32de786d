"""Warnings about the features, given once a pass over them has shown what they hold."""

import numpy as np
from numpy.typing import NDArray

from dcsis.engine.blocks import Source
from dcsis.errors import counted, listing, warn
from dcsis.inputs.frames import Predictors


def missing_counts(source: Source, visited: NDArray[np.intp]) -> NDArray[np.int32]:
    """How many values each of these adjacent features lacks in its numeric columns."""
    counts = np.zeros(len(visited), np.int32)
    if source.missing and len(visited):
        features = source.features
        by_column = np.zeros(len(features.predictors.columns.labels), np.int32)
        by_column[list(source.missing)] = list(source.missing.values())
        counts = by_column[features.single[visited]]
        for feature, columns in features.grouped.items():
            if visited[0] <= feature <= visited[-1]:
                counts[feature - visited[0]] = by_column[columns].sum()
    return counts


def report_missing(source: Source, counts: NDArray) -> None:
    """Warn of the values that were filled in, given the `missing_counts` of all features."""
    features, predictors = source.features, source.features.predictors
    lacking = np.flatnonzero(counts)
    positions = features.single[lacking]
    # Groups may overlap, so their counts do not add up. Their columns are counted again.
    if len(groups := lacking[positions < 0]):
        source.visit(lambda block: None, groups)
    singles = lacking[positions >= 0]
    missing = source.missing | dict(zip(features.single[singles], counts[singles], strict=True))
    for position in predictors.indicators:
        is_missing = predictors.categories[position].isna().to_numpy()
        if count := np.sum(is_missing if source.rows is None else is_missing[source.rows]):
            missing[position] = int(count)
    if missing:
        numbers = "the column's " + ("fit on the covariates" if source.adjust else "median")
        worst = sorted(missing, key=lambda position: (-missing[position], position))
        warn(
            f"Filled {counted(sum(map(int, missing.values())), 'missing value')} in "
            f"{counted(len(missing), 'column')} with {numbers} or commonest category. "
            f"Most are in {listing(list(predictors.columns.labels[worst[:3]]))}."
        )


def report_small_categories(predictors: Predictors, n: int) -> None:
    many = [k for k, levels in predictors.indicators.items() if len(levels) > max(10, n / 10)]
    if many:
        warn(
            "Categories with few rows each inflate a feature's score: "
            f"{listing(list(predictors.columns.labels[many]))}. Merge categories, or use the "
            "bias-corrected statistic."
        )
