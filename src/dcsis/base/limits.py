"""Sizes: those beyond which work is refused before anything is allocated, and the one kept."""

import math

from dcsis.errors import InputError

MIN_ROWS = 4
MAX_ROWS = 10_000_000
MAX_FEATURES = 100_000_000
# Groups and multi-column responses take time quadratic in the rows.
MAX_PAIRWISE_ROWS = 200_000
# Values held in memory at once: 8 GB as float64.
MAX_CELLS_IN_MEMORY = 1_000_000_000
# Rows times covariate terms. A few copies are held at once.
MAX_BASIS_CELLS = 100_000_000


def check_limit(size: int, limit: int, what: str, remedy: str) -> None:
    if size > limit:
        raise InputError(f"{size:,} {what} exceed the limit of {limit:,}. {remedy}")


def default_size(n_rows: int) -> int:
    """How many features to keep unless told otherwise: the article's floor(n / ln n)."""
    return int(n_rows / math.log(n_rows))
