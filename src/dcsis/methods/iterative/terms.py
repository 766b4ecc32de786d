"""Terms: products of up to three factors, each a shape of one feature.

A factor is the integer column * SHAPES + shape. A term is a row of factors, padded with NONE.
"""

import numpy as np
from numpy.typing import NDArray

from dcsis.methods._terms import Term
from dcsis.methods.iterative.shapes import COSTS, NAMES, SHAPES

NONE = -1
NO_TERMS = np.empty((0, 3), np.int64)
PRODUCT_COST = 1.0


def single(columns: NDArray, shapes: NDArray | int) -> NDArray[np.int64]:
    terms = np.full((len(columns), 3), NONE)
    terms[:, 0] = columns * SHAPES + shapes
    return terms


def times(terms: NDArray, columns: NDArray, shape: int) -> NDArray[np.int64]:
    """Each term, of one or two factors, with one factor more."""
    return np.column_stack([columns * SHAPES + shape, terms[:, :2]])


def distinct(terms: NDArray) -> NDArray[np.int64]:
    """The terms without repeats, in their order of first appearance."""
    terms = -np.sort(-terms, axis=1)
    order = np.lexsort(terms.T)
    is_first = np.ones(len(terms), bool)
    is_first[order[1:]] = (terms[order[1:]] != terms[order[:-1]]).any(axis=1)
    return terms[is_first]


def columns_of(terms: NDArray) -> NDArray[np.int64]:
    return np.unique(terms[terms != NONE] // SHAPES)


def described(term: NDArray, acts_on: str, evidence: float) -> Term:
    """Two factors of one column make a single curve."""
    shapes: dict[int, str] = {}
    for factor in sorted(term[term != NONE].tolist()):
        column, shape = divmod(factor, SHAPES)
        shapes[column] = "curve" if column in shapes else NAMES[shape]
    return Term(tuple(shapes), tuple(shapes.values()), acts_on, float(evidence))


def form_costs(terms: NDArray) -> NDArray[np.float64]:
    """The cost of the terms' shapes and products, leaving out that of naming their columns."""
    costs = np.where(terms != NONE, COSTS[terms % SHAPES] + PRODUCT_COST, 0.0)
    return costs.sum(axis=1) - PRODUCT_COST
