"""The distance variance of every lane of a tile, from its sorted values."""

import numpy as np
from numpy.typing import NDArray

from dcsis.kernels.centring import Centring, centred_squares
from dcsis.kernels.compiling import Indices, OutCube, OutMatrix, helper, kernel
from dcsis.kernels.lowlevel.tags import tag_mask, with_tag
from dcsis.kernels.network import network, sort_lanes
from dcsis.kernels.tiles import Tiles, lane_mean
from dcsis.kernels.vectors import LANES, aligned_empty, fma, load, splat, store

# Added to every value, since a tagged zero would be subnormal, which some CPUs flush to zero.
_TINY = 2.0**-400
_OFF_SIMPLE_FRACTIONS = 1 + 2.0**-20 / np.pi


def lane_variances(tiles: Tiles, centring: Centring) -> NDArray[np.float64]:
    """The sum of A_ij² for every column."""
    return _sorted(tiles, centring, 0, 1)[0]


def variances_and_tagged(tiles: Tiles, centring: Centring) -> tuple[NDArray, NDArray]:
    """Also the sorted tiles, in which the last bits of each value give the row that it came from.

    `tiles` is centred and those bits are cleared in it too, which moves a score by about 1e-13.
    """
    return _sorted(tiles, centring, tag_mask(tiles.values.shape[1]), len(tiles.values))


def _sorted(tiles: Tiles, centring: Centring, mask: int, kept: int) -> tuple[NDArray, NDArray]:
    out, n = tiles.zeros(), tiles.values.shape[1]
    work = aligned_empty(kept, n + 1, LANES)
    _variances(tiles.values, network(n), mask, centring.row, centring.total, work, out)
    return tiles.by_column(out), work


@helper
def _tag(tile: OutMatrix, mask: int, tagged: OutMatrix) -> None:
    # Centring spares the digits of a bulk that lies far from an outlier. The centre is rounded so
    # that the order of the rows does not move it.
    centre = with_tag(lane_mean(tile) + _OFF_SIMPLE_FRACTIONS, 2**32 - 1, 0) - 1.0
    for i in range(len(tile)):
        x = with_tag(load(tile, i, 0) - centre + _TINY, mask, 0)
        store(tile, i, 0, x)
        store(tagged, i, 0, with_tag(x, mask, i))


@kernel
def _variances(
    tiles: OutCube,
    steps: Indices,
    mask: int,
    row: float,
    total: float,
    works: OutCube,
    out: OutMatrix,
) -> None:
    n = tiles.shape[1]
    for t in range(len(tiles)):
        tile, work = tiles[t], works[t % len(works)]
        if mask:
            _tag(tile, mask, work)
        else:
            for i in range(n):
                store(work, i, 0, load(tile, i, 0))
        store(work, n, 0, splat(np.inf))
        sort_lanes(work, steps)
        median = with_tag(load(work, n // 2, 0), mask, 0)
        first = second = splat(0.0)
        for i in range(n):
            x = with_tag(load(work, i, 0), mask, 0) - median
            first, second = first + x, fma(x, x, second)
        before = whole = row_squares = splat(0.0)
        for i in range(n):
            x = with_tag(load(work, i, 0), mask, 0) - median
            row_sum = fma(x, 2 * i - n, fma(before, -2.0, first))
            before, whole = before + x, whole + row_sum
            row_squares = fma(row_sum, row_sum, row_squares)
        squares = 2.0 * (n * second - first * first)
        store(out, t, 0, centred_squares(squares, row_squares, whole, row, total))
