"""Carry each value's row through a sort, as a tag in its last bits."""

from typing import Any

from llvmlite import ir
from numba import types

from dcsis.kernels.lowlevel.instructions import intrinsic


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


@intrinsic
def with_tag_of(_: Any, vector: Any, mask: Any, tagged: Any) -> Any:
    """The values with the last bits, those of the mask, taken from another vector."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits, kept = _as_bits(builder, values[0], builder.not_(values[1]))
        tags = builder.and_(*_as_bits(builder, values[2], values[1]))
        return builder.bitcast(builder.or_(builder.and_(bits, kept), tags), values[0].type)

    return vector(vector, types.int64, vector), generate
