"""Carry each value's row through a sort, as a tag in its last bits."""

from collections.abc import Sequence
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from dcsis.kernels.lowlevel.instructions import Vector, intrinsic
from dcsis.kernels.lowlevel.target import LANES


def tag_mask(n: int) -> int:
    return (1 << (n - 1).bit_length()) - 1


def _as_bits(builder: Any, vector: Any, number: Any) -> tuple[Any, Any]:
    """A vector's bits, and an integer in every lane."""
    kind = ir.VectorType(ir.IntType(64), vector.type.count)
    first = builder.insert_element(kind(ir.Undefined), number, ir.IntType(32)(0))
    lanes = ir.VectorType(ir.IntType(32), kind.count)(None)
    return builder.bitcast(vector, kind), builder.shuffle_vector(first, first, lanes)


@intrinsic
def with_tag(_: Any, vector: Any, mask: Any, tag: Any) -> Any:
    """The values with the last bits, those of the mask, replaced by a small integer."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits, kept = _as_bits(builder, values[0], builder.not_(values[1]))
        tags = _as_bits(builder, values[0], values[2])[1]
        return builder.bitcast(builder.or_(builder.and_(bits, kept), tags), values[0].type)

    return vector(vector, types.int64, types.int64), generate


def _shuffled(builder: Any, a: Any, b: Any, lanes: Sequence[int]) -> Any:
    return builder.shuffle_vector(a, b, ir.VectorType(ir.IntType(32), len(lanes))(list(lanes)))


@intrinsic
def gather_pairs(_: Any, table: Any, matrix: Any, row: Any, mask: Any) -> Any:
    """Both columns of an (n, 2) table, at the rows that the tags of matrix[row] name."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        whole, pair = ir.IntType(64), ir.VectorType(ir.DoubleType(), 2)
        data = context.make_array(table)(context, builder, values[0]).data
        view = context.make_array(matrix)(context, builder, values[1])
        start = cgutils.get_item_pointer(context, builder, matrix, view, [values[2], whole(0)])
        keys, pairs = (
            builder.bitcast(start, whole.as_pointer()),
            builder.bitcast(data, pair.as_pointer()),
        )
        parts = []
        # Even lanes, then odd ones, so that the last step stays within each half of a register.
        for lane in [*range(0, LANES, 2), *range(1, LANES, 2)]:
            tag = builder.and_(builder.load(builder.gep(keys, [whole(lane)])), values[3])
            parts.append(builder.load(builder.gep(pairs, [tag]), align=8))
        while len(parts) > 2:
            joined = range(2 * parts[0].type.count)
            neighbours = zip(parts[::2], parts[1::2], strict=True)
            parts = [_shuffled(builder, a, b, joined) for a, b in neighbours]
        columns = [
            _shuffled(
                builder, parts[0], parts[1], [k % 2 * LANES + k // 2 * 2 + c for k in range(LANES)]
            )
            for c in (0, 1)
        ]
        return context.make_tuple(builder, signature.return_type, columns)

    return types.UniTuple(Vector(LANES), 2)(table, matrix, types.intp, types.int64), generate
