"""Estimate p-values beyond what permutations can count. Both estimates err on the large side.

The constants were chosen on simulated designs. benchmarks/p_values.py checks them on others.
"""

import numpy as np
from numpy.typing import NDArray

from dcsis.engine.permutations import EXCEEDANCES, tolerance
from dcsis.kernels.moments import Null

SMALLEST_P = 1e-300
# The permutations that `from_sample` needs. With a quarter as many it misses rare large jumps.
SAMPLE_SIZE = 2**14


def from_moments(scores: NDArray, null: Null) -> tuple[NDArray, NDArray]:
    """The tail of Pearson's type III curve with these moments, and a p-value that is safer.

    The curve is smooth and its tail a little light. With ties or outliers the score moves in steps,
    and the curve's p-value can be ten times too small. So the safer one starts half a step lower,
    and has more skewness, the more so if single rows have added some.
    """
    curve = _pearson_tail((scores - null.mean) / null.spread, null.skewness)
    # A bias-corrected score is a square only after its null mean has been put back.
    shift = np.maximum(null.spread / np.sqrt(2) - null.mean, 0)
    root = np.sqrt(np.maximum(scores + shift, 0)) - null.step / 2
    skewness = 1.1 * null.skewness + 0.5 * np.maximum(null.skewness - null.limit_skewness, 0)
    cautious = _pearson_tail((root**2 - shift - null.mean) / null.spread, skewness)
    # Where the two nearly agree the curve stands, so that null p-values stay uniform.
    safer = np.where(root > 0, np.maximum(curve, cautious / 1.5), 1.0)
    least = np.maximum(np.exp(null.log_least), SMALLEST_P)
    return np.maximum(curve, least), np.where(np.isnan(curve), np.nan, np.maximum(safer, least))


def from_sample(score: float, sample: NDArray) -> float:
    """Extend the tail of a sample of permuted scores to this score.

    Against the cube root of the score, the log of the tail bends downwards, so a line through two
    of its points passes above the rest. The sample's own type III curve covers rare large jumps.
    """
    ordered = np.sort(sample)
    centred = ordered - ordered.mean()
    spread = centred.std()
    if spread <= tolerance(score):
        return 1.0

    def reaching(value: float) -> int:
        return len(ordered) - int(np.searchsorted(ordered, value - tolerance(value)))

    high = ordered[-EXCEEDANCES]
    low = ordered[max(0, len(ordered) - 30 * reaching(high))]
    start, end, root = np.cbrt(np.array([low, high, max(score, high)]) - ordered[0])
    slope = np.log(reaching(low) / reaching(high)) / (end - start) if end > start else 0.0
    line = reaching(min(score, high)) / len(ordered) * np.exp(-slope * (root - end))
    skewness = 1.2 * np.mean((centred / spread) ** 3)
    curve = _pearson_tail((score - ordered.mean()) / spread, skewness)
    return float(max(line, curve, reaching(score) / len(ordered), SMALLEST_P))


def _pearson_tail(z: NDArray, skewness: NDArray) -> NDArray[np.float64]:
    from scipy.special import gammaincc

    shape = 4 / np.maximum(skewness, 0.05) ** 2
    return gammaincc(shape, np.maximum(shape + np.sqrt(shape) * z, 0))
