"""What a method that fits a model can say about it, beside its scores."""

from typing import NamedTuple

from numpy.typing import NDArray


class Term(NamedTuple):
    # Positions in X, and the shape of each, such as "line" or "step". Several act together.
    columns: tuple[int, ...]
    shapes: tuple[str, ...]
    # "mean" or "variance"
    acts_on: str
    evidence: float


class Fitted(NamedTuple):
    """`score` may return this in place of its scores. The strongest term comes first."""

    scores: NDArray
    terms: tuple[Term, ...]
