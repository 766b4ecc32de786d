"""Grow two sparse regressions in turn: one for the response's location, one for its spread."""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dcsis.methods._terms import Term
from dcsis.methods.iterative.features import Features
from dcsis.methods.iterative.linear import span
from dcsis.methods.iterative.order import leaders
from dcsis.methods.iterative.proposals import best_pairs, crossed, promise_as_factors, reshaped
from dcsis.methods.iterative.regression import Regression, Targets
from dcsis.methods.iterative.scan import best_lines, line_evidence, scan
from dcsis.methods.iterative.shapes import LINEAR
from dcsis.methods.iterative.splits import split_products
from dcsis.methods.iterative.stepwise import Model, choose_terms
from dcsis.methods.iterative.targets import (
    class_contrasts,
    is_categorical,
    location_targets,
    response_scales,
    scale_from_spread,
    spread_targets,
)
from dcsis.methods.iterative.terms import NO_TERMS, NONE, columns_of, described, distinct, single

ROUNDS = 6
# A column is a sure find when its evidence exceeds log p by this much.
SURE = 3.0
# So many of the strongest terms are reshaped, and offered as partners in products.
LEADING_TERMS = 6
LEADING_SPREAD_TERMS = 3
# Columns taken on trust when the search stalls.
GUESSES = 2
# Spread effects are taken to be rarer than effects on the location.
SPREAD_COST = 1.5


class Findings(NamedTuple):
    # For each column, its evidence in the final fits (0 if unused) and its best in any rescan.
    used: NDArray[np.float64]
    searched: NDArray[np.float64]
    terms: tuple[Term, ...]


def search(features: Features, y: NDArray) -> Findings:
    state = _Search(features, y)
    state.run()
    searched = np.logaddexp(state.best_rescan, state.spread_scan - SPREAD_COST)
    terms = [
        described(term, acts_on, evidence)
        for acts_on, model in (("mean", state.location), ("variance", state.spread))
        for term, evidence in zip(*model, strict=True)
    ]
    terms.sort(key=lambda term: -term.evidence)
    return Findings(features.shared_with_copies(state.used()), searched, tuple(terms))


class _Search:
    def __init__(self, features: Features, y: NDArray) -> None:
        self.y, self.has_spread = y, not is_categorical(y)
        self.scales = response_scales(y) if self.has_spread else class_contrasts(y)[None]
        self.features = features.with_ties_broken(self.scales[0])
        self.targets = Targets(self.scales[0], np.ones(features.n))
        self.sure = np.log(features.p) + SURE
        self.location = self.spread = Model()
        self.location_scan = self.best_rescan = self.spread_scan = np.full(features.p, -np.inf)

    def run(self) -> None:
        self._grow_location()
        for _ in range(ROUNDS - 1):
            if self.has_spread:
                self._grow_spread()
            known = self._sure_of(self.location)
            self._grow_location()
            self.best_rescan = np.maximum(self.best_rescan, self.location_scan)
            if self._sure_of(self.location) <= known:
                bolder = self._look_ahead()
                if self._sure_of(bolder) <= known:
                    break
                self.location = bolder
        self._look_back()

    def used(self) -> NDArray[np.float64]:
        p = self.features.p
        return np.maximum(self.location.evidence_by_column(p), self.spread.evidence_by_column(p))

    def _grow_location(self) -> None:
        leading = self.location.leading(LEADING_TERMS)
        columns = columns_of(np.vstack([leading, self.spread.leading(LEADING_SPREAD_TERMS)]))
        partners = distinct(np.vstack([single(columns, LINEAR), leading[leading[:, 2] == NONE]]))
        self.location_scan, found = scan(self.features, self._fit(self.location.terms), partners)
        candidates = np.vstack([found, reshaped(leading), crossed(partners, columns)])
        self.location = choose_terms(
            self.features, self.targets, self.location.terms, candidates, self.spread
        )

    def _look_ahead(self) -> Model:
        """Try two columns at a time: as a product, or one on trust so that another shows."""
        features, terms = self.features, self.location.terms
        pairs = self._pairs(self._fit(terms))
        outsiders = np.flatnonzero(self.used() == 0)
        for column in outsiders[leaders((self.location_scan - features.costs)[outsiders], GUESSES)]:
            longer = np.vstack([terms, single(np.array([column]), LINEAR)])
            if len(span(np.vstack([np.ones(features.n), features.evaluate(longer)]))) > len(longer):
                terms = longer
        candidates = np.vstack([pairs, best_lines(features, self._fit(terms))])
        return choose_terms(features, self.targets, terms, candidates, self.spread)

    def _pairs(self, fit: Regression) -> NDArray[np.int64]:
        if not self.has_spread:
            return self._class_pairs
        promise = promise_as_factors(self.features, fit)
        pairs = best_pairs(self.features, fit, promise)
        if len(fit.residuals) > 1:
            return pairs
        return np.vstack([pairs, split_products(self.features, fit.residuals[0] > 0, promise)])

    @functools.cached_property
    def _class_pairs(self) -> NDArray[np.int64]:
        """The residuals of classes keep their signs from fit to fit, so one search is enough."""
        promise = line_evidence(self.features, self._fit(NO_TERMS)) - self.features.costs
        return split_products(self.features, self.y, promise)

    def _look_back(self) -> None:
        """Rescan without the weaker terms, which may be standing in for one better column."""
        stronger_half = self.location.leading((len(self.location.terms) + 1) // 2)
        lines = line_evidence(self.features, self._fit(stronger_half))
        self.best_rescan = np.maximum(self.best_rescan, lines)

    def _grow_spread(self) -> None:
        """Model the size of the residuals, and weight the location's fit by it."""
        features = self.features
        vectors = features.evaluate(self.location.terms)
        targets = location_targets(self.scales, vectors, self.targets.scale)
        sizes = spread_targets(Regression(vectors, targets))
        self.spread_scan, found = scan(features, self._fit(self.spread.terms, sizes))
        candidates = np.vstack([found, reshaped(self.spread.leading(LEADING_SPREAD_TERMS))])
        self.spread = choose_terms(features, sizes, self.spread.terms, candidates, self.location)
        scale = scale_from_spread(self._fit(self.spread.terms, sizes))
        self.targets = location_targets(self.scales, vectors, scale)

    def _sure_of(self, model: Model) -> set[tuple[int, ...]]:
        """The columns of each sure term. A new set changes the residuals, and so their spread."""
        return {tuple(columns_of(term)) for term in model.terms[model.evidence > self.sure]}

    def _fit(self, terms: NDArray, targets: Targets | None = None) -> Regression:
        return Regression(self.features.evaluate(terms), targets or self.targets)
