"""What `screen()` returns."""

import html
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dcsis.base.ranks import CONSTANT, ranks_of
from dcsis.engine.glimpse import Glimpse
from dcsis.errors import counted
from dcsis.inputs.features import Features
from dcsis.inputs.response import Response
from dcsis.methods import Method

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROWS_SHOWN = 10
_MARKS = {"p_is_bound": "<= ", "p_is_estimate": "~ "}


def with_bounds_marked(ranking: pd.DataFrame) -> pd.DataFrame:
    """For display: p-values and q-values as text, with <= on bounds and ~ on estimates."""
    flags = {flag: mark for flag, mark in _MARKS.items() if flag in ranking}
    if not flags:
        return ranking
    marks = np.select([ranking[flag] for flag in flags], list(flags.values()), "")
    marked = {
        key: [f"{mark}{value:.2g}" for mark, value in zip(marks, ranking[key], strict=True)]
        for key in ("p_value", "q_value")
    }
    return ranking.assign(**marked).drop(columns=list(flags))


class ScreeningResult:
    """A ranking of features. It keeps the values of the first few for its plot, but not X.

    Attributes
    ----------
    scores : pandas Series, in input order. With groups, they come before the ungrouped columns.
    selected : list of labels, best first
    support : the positions in X of the columns behind the selected features, ascending
    method : the method that gave the scores
    n_rows : the number of rows used
    cutoff : how the selection was made, in words
    glimpse : the values of the top features and of the response, as `plot` draws them
    """

    def __init__(
        self,
        method: Method,
        features: Features,
        response: Response,
        scores: NDArray[np.float64],
        chosen: NDArray[np.intp],
        cutoff: str,
        extra: dict[str, NDArray],
    ) -> None:
        self.method, self.cutoff, self.n_rows = method, cutoff, len(response.values)
        reported = np.where(scores > CONSTANT, scores, 0.0)
        self.scores = pd.Series(reported, index=features.labels, name="score", copy=False)
        self.selected: list[Any] = features.labels[chosen].tolist()
        self.support = features.inputs_of(chosen)
        self._order_by, self._chosen, self._extra = scores, chosen, extra
        self._named, self._ungrouped = features.named, features.ungrouped
        self.glimpse = Glimpse(features, response, scores)

    def to_frame(self) -> pd.DataFrame:
        """One row for each feature, best first. Tied features share the worse rank."""
        is_selected = np.zeros(len(self.scores), bool)
        is_selected[self._chosen] = True
        columns = {
            "feature": self.scores.index,
            "score": self.scores.to_numpy(),
            "rank": ranks_of(self._order_by),
            "selected": is_selected,
            **self._extra,
        }
        order = np.argsort(-self._order_by, kind="stable")
        return pd.DataFrame({name: values[order] for name, values in columns.items()})

    def plot(self, top: int = 4) -> "Figure":
        """The score profile with its cutoff, and up to 12 top features against the response."""
        from dcsis.plots import screening_figure

        return screening_figure(self, top)

    def _by_column(self, n_columns: int) -> dict[str, NDArray[np.float64]]:
        """Scores and p-values for each column of X: its own, or those of its best group."""
        named = len(self._named)
        owner = np.full(n_columns, -1)
        owner[self._ungrouped] = named + np.arange(len(self._ungrouped))
        for group in np.argsort(self._order_by[:named]):
            owner[self._named[group]] = group
        columns = {"score": self.scores.to_numpy(), **self._extra}
        return {name: np.append(values, np.nan)[owner] for name, values in columns.items()}

    def __repr__(self) -> str:
        table = self._head().to_string(index=False, float_format="{:.4g}".format)
        return "\n".join(filter(None, [self._title(), table, self._rest()]))

    def _repr_html_(self) -> str:
        table = self._head().to_html(index=False, border=0, float_format="{:.4g}".format)
        # The classes keep MathJax from reading a name such as $x_1$ as a formula.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p>{html.escape(self._title())}</p>'
            f"{table}<p>{self._rest()}</p></div>"
        )

    def _head(self) -> pd.DataFrame:
        return with_bounds_marked(self.to_frame().head(_ROWS_SHOWN))

    def _title(self) -> str:
        return (
            f"{self.method.label} on {counted(self.n_rows, 'row')} and "
            f"{counted(len(self.scores), 'feature')}: {len(self.selected):,} selected "
            f"({self.cutoff})"
        )

    def _rest(self) -> str:
        rest = len(self.scores) - _ROWS_SHOWN
        return f"... and {rest:,} more in .to_frame()" if rest > 0 else ""
