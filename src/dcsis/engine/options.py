"""Check the options of `screen()` before any work is done."""

import numbers
from typing import Any

import numpy as np

from dcsis.errors import InputError

# With no seed given, results are still the same on every run.
DEFAULT_SEED = 0


def check_options(keep: Any, fdr: Any, n_jobs: Any, bootstrap: Any) -> None:
    if keep is not None and fdr is not None:
        raise InputError("Give keep or fdr, not both: each decides how many features to keep.")
    if not (keep is None or (_is_whole(keep) and keep >= 1) or _is_word(keep, "permutation")):
        raise InputError(f"keep must be a whole number from 1, or 'permutation', not {keep!r}.")
    if fdr is not None and not (isinstance(fdr, numbers.Real) and 0 < float(fdr) < 1):
        raise InputError(f"fdr must lie between 0 and 1, as in fdr=0.1, not {fdr!r}.")
    if n_jobs is not None and not (_is_whole(n_jobs) and n_jobs != 0):
        raise InputError(f"n_jobs must be a number of threads, or -1 for all, not {n_jobs!r}.")
    if not (_is_whole(bootstrap) and bootstrap >= 0):
        raise InputError(f"bootstrap must be a number of resamples, as in 200, not {bootstrap!r}.")


def as_generator(random_state: Any) -> np.random.Generator:
    if isinstance(random_state, np.random.RandomState):
        random_state = random_state.randint(2**31, size=4)
    try:
        return np.random.default_rng(DEFAULT_SEED if random_state is None else random_state)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"random_state must be a whole number from 0, or a generator, not {random_state!r}."
        ) from error


def _is_whole(value: Any) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def _is_word(value: Any, word: str) -> bool:
    return isinstance(value, str) and value == word
