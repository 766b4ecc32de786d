"""A Numba type for vectors of float64 values, and the LLVM instructions that work on it."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

from dcsis.kernels.lowlevel.target import LANES, NARROW_LANES, SORTED_LANES

# Untyped, since callers leave out the first parameter of an intrinsic.
intrinsic: Callable[[Callable], Any] = extending.intrinsic


class Vector(types.Type):
    def __init__(self, lanes: int) -> None:
        self.lanes = lanes
        super().__init__(f"dcsis_vector{lanes}")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, ir.VectorType(ir.DoubleType(), numba_type.lanes))


def _vectors_among(*operands: Any) -> list[Vector]:
    return [operand for operand in operands if isinstance(operand, Vector)]


def _widened(context: Any, builder: Any, value: Any, numba_type: Any, vector: Any) -> Any:
    if numba_type == vector:
        return value
    number = context.cast(builder, value, numba_type, types.float64)
    first = builder.insert_element(
        context.get_value_type(vector)(ir.Undefined), number, ir.IntType(32)(0)
    )
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), vector.lanes)(None))


def _lanewise(emit: Callable, *operands: Any) -> tuple[Any, Callable]:
    vector = [*_vectors_among(*operands), Vector(LANES)][0]

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_widened(context, builder, *pair, vector) for pair in pairs))

    return vector(*operands), generate


def _llvm(name: str, *flags: str) -> Callable:
    def emit(builder: Any, *values: Any) -> Any:
        vector = values[0].type
        function = cgutils.get_or_insert_function(
            builder.module,
            ir.FunctionType(vector, [vector] * len(values)),
            f"llvm.{name}.v{vector.count}f64",
        )
        return builder.call(function, values, fastmath=flags)

    return emit


def _if(comparison: str) -> Callable:
    def emit(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
        return builder.select(builder.fcmp_ordered(comparison, a, b), then, otherwise)

    return emit


@intrinsic
def splat(_: Any, number: Any) -> Any:
    return _lanewise(lambda builder, value: value, number)


@intrinsic
def fma(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a * b + c, in one instruction where the CPU has it."""
    return _lanewise(_llvm("fmuladd"), a, b, c)


@intrinsic
def root(_: Any, a: Any) -> Any:
    return _lanewise(_llvm("sqrt"), a)


@intrinsic
def larger(_: Any, a: Any, b: Any) -> Any:
    # Not a compare and select, which LLVM turns into masked stores: ten times slower on AMD.
    return _lanewise(_llvm("maxnum", "nnan", "nsz"), a, b)


@intrinsic
def smaller(_: Any, a: Any, b: Any) -> Any:
    return _lanewise(_llvm("minnum", "nnan", "nsz"), a, b)


@intrinsic
def if_greater(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    return _lanewise(_if(">"), a, b, then, otherwise)


def _address(context: Any, builder: Any, kinds: Any, values: Any, vector: Any) -> Any:
    """Of matrix[row, column], the first three of the values, whose Numba types are `kinds`."""
    indices = [context.cast(builder, values[k], kinds[k], types.intp) for k in (1, 2)]
    view = context.make_array(kinds[0])(context, builder, values[0])
    element = cgutils.get_item_pointer(context, builder, kinds[0], view, indices)
    return builder.bitcast(element, vector.as_pointer())


def _read(context: Any, builder: Any, kinds: Any, values: Any, lanes: int) -> Any:
    vector = ir.VectorType(context.get_data_type(kinds[0].dtype), lanes)
    address = _address(context, builder, kinds, values, vector)
    return builder.load(address, align=kinds[0].dtype.bitwidth // 8, typ=vector)


def _loading(lanes: int, *operands: Any) -> tuple[Any, Callable]:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _read(context, builder, signature.args, values, lanes)

    return Vector(lanes)(*operands), generate


@intrinsic
def load(_: Any, matrix: Any, row: Any, column: Any) -> Any:
    """matrix[row, column : column + LANES], which must be adjacent in memory."""
    return _loading(LANES, matrix, row, column)


@intrinsic
def load_narrow(_: Any, matrix: Any, row: Any, column: Any) -> Any:
    return _loading(NARROW_LANES, matrix, row, column)


@intrinsic
def load_sortable(_: Any, matrix: Any, row: Any, column: Any) -> Any:
    return _loading(SORTED_LANES, matrix, row, column)


@intrinsic
def load_eight(_: Any, matrix: Any, row: Any, column: Any) -> Any:
    return _loading(8, matrix, row, column)


@intrinsic
def store(_: Any, matrix: Any, row: Any, column: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _address(context, builder, signature.args, values, values[3].type)
        builder.store(values[3], address, align=8)

    return types.void(matrix, row, column, vector), generate


@intrinsic
def equal_bits(_: Any, a: Any, i: Any, j: Any, b: Any, k: Any, m: Any) -> Any:
    """An integer whose bit c is set if a[i, j + c] == b[k, m + c], for c below 32. Any dtype."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        left = _read(context, builder, signature.args[:3], values[:3], 32)
        right = _read(context, builder, signature.args[3:], values[3:], 32)
        is_float = isinstance(a.dtype, types.Float)
        equal = (builder.fcmp_ordered if is_float else builder.icmp_unsigned)("==", left, right)
        return builder.zext(builder.bitcast(equal, ir.IntType(32)), ir.IntType(64))

    return types.int64(a, i, j, b, k, m), generate


@intrinsic
def prefetch(_: Any, matrix: Any, row: Any, column: Any) -> Any:
    """Ask for matrix[row, column : column + 32] early. A place outside the matrix does no harm."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _address(context, builder, signature.args, values, ir.IntType(8))
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        size = 4 * matrix.dtype.bitwidth
        for offset in [*range(0, size, 64), size - 1]:
            line = builder.gep(address, [word(offset)])
            builder.call(function, [line, word(0), word(3), word(1)])

    return types.void(matrix, row, column), generate


@intrinsic
def lane_sum(_: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        terms = [builder.extract_element(values[0], ir.IntType(32)(k)) for k in range(vector.lanes)]
        while half := len(terms) // 2:
            terms = [builder.fadd(terms[k], terms[k + half]) for k in range(half)]
        return terms[0]

    return types.float64(vector), generate


@intrinsic
def the_other(_: Any, a: Any, b: Any, one: Any) -> Any:
    """In each lane, whichever of a and b `one` is not."""

    def emit(builder: Any, *values: Any) -> Any:
        kind = ir.VectorType(ir.IntType(64), values[0].type.count)
        bits = [builder.bitcast(value, kind) for value in values]
        return builder.bitcast(builder.xor(builder.xor(bits[0], bits[1]), bits[2]), values[0].type)

    return _lanewise(emit, a, b, one)


def _define(instruction: str, *operations: Callable) -> None:
    @intrinsic
    def apply(_: Any, a: Any, b: Any) -> Any:
        return _lanewise(lambda builder, x, y: getattr(builder, instruction)(x, y), a, b)

    def implementation(a, b):  # type: ignore[no-untyped-def]  # Numba compares the signatures.
        return (lambda a, b: apply(a, b)) if _vectors_among(a, b) else None

    for operation in operations:
        overload(operation, jit_options={"forceinline": True})(implementation)


_define("fadd", operator.add, operator.iadd)
_define("fsub", operator.sub, operator.isub)
_define("fmul", operator.mul, operator.imul)
_define("fdiv", operator.truediv)
