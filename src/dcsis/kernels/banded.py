"""Distance covariance with a scalar response, comparing only pairs of rows that are close in y.

The rows are cut into a few bands of y. Pairs within a band go through the quadratic kernel. Between
bands the sign of y_i - y_j is known, so running sums in the order of x do the rest. The sum of
A_ij B_ij is then that of kernels/tree.py, with one pass for each boundary in place of the tree.
"""

from typing import Any

from numpy.typing import NDArray

from dcsis.kernels.compiling import (
    Cube,
    Integers,
    Matrix,
    OutCube,
    OutMatrix,
    Reals,
    helper,
    kernel,
)
from dcsis.kernels.lowlevel.tags import gather_pairs, tag_mask, with_tag
from dcsis.kernels.quadratic import weighted_maxima
from dcsis.kernels.response import ResponseDistances
from dcsis.kernels.tiles import Tiles
from dcsis.kernels.vectors import (
    LANES,
    aligned_empty,
    fma,
    if_greater,
    load,
    splat,
    store,
)


def covariances(tiles: Tiles, tagged: NDArray, response: ResponseDistances) -> NDArray:
    out, work = tiles.zeros(), aligned_empty(2, response.n, LANES)
    mask, table = tag_mask(response.n), response.values_and_offsets
    _covariances(tiles.values, tagged, mask, table, response.row_sums, *response.bands, work, out)
    return tiles.by_column(out)


@helper
def _across(x: Matrix, y: Matrix, low: float, edge: float, high: float) -> Any:
    """The sum of x_i (y_i - y_j) over low <= y_i < high, and over earlier rows with y_j < edge."""
    total = count = below = splat(0.0)
    for i in range(len(x)):
        own = load(y, i, 0)
        more = fma(load(x, i, 0), own * count - below, total)
        total = if_greater(high, own, if_greater(low, own, total, more), total)
        count = if_greater(edge, own, count + 1.0, count)
        below = if_greater(edge, own, below + own, below)
    return total


@kernel
def _covariances(
    tiles: Cube,
    tagged: Cube,
    mask: int,
    table: Matrix,
    row_sums: Reals,
    order: Integers,
    starts: Integers,
    edges: Reals,
    heights: Integers,
    distances: Cube,
    work: OutCube,
    out: OutMatrix,
) -> None:
    n, xs, ys = len(table), work[0], work[1]
    for t in range(len(tiles)):
        tile, keys = tiles[t], tagged[t]
        first = pairs = centring = splat(0.0)
        for i in range(n):
            x = load(tile, order[i], 0)
            store(xs, i, 0, x)
            first, centring = first + x, fma(x, row_sums[order[i]], centring)
        for k in range(len(distances)):
            pairs += weighted_maxima(xs[starts[k] : starts[k + 1]], distances[k, : heights[k]], 0)
        before = earlier = splat(0.0)
        for i in range(n):
            x = with_tag(load(keys, i, 0), mask, 0)
            own, offset = gather_pairs(table, keys, i, mask)
            store(xs, i, 0, x)
            store(ys, i, 0, own)
            row_sum = fma(x, 2 * i - n, fma(before, -2.0, first))
            centring = fma(row_sum, offset, centring)
            # The earlier rows above a band are all earlier rows, less those that _across finds.
            pairs = if_greater(edges[-2], own, fma(x, earlier - own * i, pairs), pairs)
            before, earlier = before + x, earlier + own
        for k in range(1, len(distances)):
            pairs += _across(xs, ys, edges[k - 1], edges[k], edges[k + 1])
        store(out, t, 0, 4.0 * pairs - 2.0 * centring)
