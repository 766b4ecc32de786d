"""The processor that kernels are compiled for, and the tile width that suits it."""

import os
import platform
from typing import Any

import llvmlite.binding as llvm
import numba

_config: Any = numba.config


def target_name() -> str:
    return _config.CPU_NAME or llvm.get_host_cpu_name()


def target_features() -> set[str]:
    """The instruction sets that Numba compiles for, which NUMBA_CPU_* variables can change."""
    if _config.CPU_FEATURES is None:
        features = _host_features()
    else:
        features = {name[1:] for name in _config.CPU_FEATURES.split(",") if name.startswith("+")}
    # Every 64-bit ARM processor has NEON, but Apple's may report no features at all.
    return features | {"neon"} if platform.machine().lower() in ("arm64", "aarch64") else features


def _host_features() -> set[str]:
    try:
        features = {name for name, is_on in llvm.get_host_cpu_features().items() if is_on}
    except RuntimeError:
        return set()
    return {name for name in features if _config.ENABLE_AVX or not name.startswith("avx")}


def lanes_for(features: set[str]) -> int:
    """The widest tile for which the distance kernel's three rows stay in registers.

    That is four registers' worth where the CPU has 32 of them, and two where it has 16.
    """
    return 32 if "avx512f" in features else 8 if features & {"avx", "neon"} else 4


LANES = int(os.environ.get("DCSIS_LANES") or lanes_for(target_features()))
if LANES not in (4, 8, 16, 32):
    raise ValueError(f"DCSIS_LANES must be 4, 8, 16 or 32, not {LANES}.")
# For work that holds many vectors in registers, or stores as often as it computes.
NARROW_LANES = min(LANES, 16)
# The sorting network holds eight of these, and needs registers to spare.
SORTED_LANES = LANES // 2
