"""Shortcuts through Numba's private parts. Each gives None where a release has changed them."""

from collections.abc import Callable
from typing import Any


def loaded_from_cache(dispatcher: Any, signature: tuple) -> Callable | None:
    """Cached machine code, without the half second that Numba spends readying its compiler."""
    try:
        from numba.core.compiler_lock import global_compiler_lock
        from numba.core.runtime import rtsys

        rtsys.initialize(dispatcher.targetctx)
        with global_compiler_lock:
            dispatcher.add_overload(
                dispatcher._cache._load_overload(signature, dispatcher.targetctx)
            )
        dispatcher.disable_compile()
    except (ImportError, AttributeError, TypeError):
        return None
    return dispatcher


def ziggurat_tables() -> tuple | None:
    """Numba's copy of the tables from which NumPy draws normal numbers."""
    try:
        from numba.np.random import _constants as tables

        layers = tables.ki_double, tables.wi_double, tables.fi_double
        return *layers, tables.ziggurat_nor_r, tables.ziggurat_nor_inv_r
    except (ImportError, AttributeError):
        return None
