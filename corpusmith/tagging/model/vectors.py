"""Two processor instructions that Numba does not reach by itself, written in LLVM's language.

LLVM turns them into whatever the processor has. They are for kernels only, and check no bounds.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

BLOCK = 32

_intrinsic: Callable[[Callable[..., Any]], Callable[..., None]] = intrinsic
"""Callers leave out the first argument."""


@_intrinsic
def add_block(_typing: Any, sums: Any, place: Any, values: Any, start: Any) -> Any:
    """``sums[place : place + BLOCK] += values[start : start + BLOCK]``, for float32."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        block = ir.VectorType(ir.FloatType(), BLOCK).as_pointer()
        target, source = (
            builder.bitcast(_address(context, builder, signature, arguments, at), block)
            for at in (0, 2)
        )
        total = builder.fadd(builder.load(target, align=4), builder.load(source, align=4))
        builder.store(total, target, align=4)

    return types.void(sums, place, values, start), build


@_intrinsic
def prefetch(_typing: Any, array: Any, place: Any) -> Any:
    """Start to fetch ``array.ravel()[place]`` from memory, without waiting for it."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, signature, arguments, 0)
        number = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, number, number, number])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        to_read, keep_long, is_data = number(0), number(3), number(1)
        pointer = builder.bitcast(address, cgutils.voidptr_t)
        builder.call(function, [pointer, to_read, keep_long, is_data])

    return types.void(array, place), build


def _address(context: Any, builder: Any, signature: Any, arguments: Any, at: int) -> Any:
    """Of an item, whose array is the argument ``at`` and whose index is the next."""
    array = context.make_array(signature.args[at])(context, builder, arguments[at])
    index = context.cast(builder, arguments[at + 1], signature.args[at + 1], types.intp)
    return builder.gep(array.data, [index])
