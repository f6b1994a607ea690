"""Processor instructions that Numba does not reach by itself, written in LLVM's language.

LLVM turns them into whatever the processor has. They are for kernels only, and check no bounds.
Each array is followed by a place in it, which counts items as if the array were flat.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

BLOCK = 32
"""The 16-bit weights in one line of the processor's cache."""
LANES = 16
"""And the 32-bit scores."""

_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic
"""Callers leave out the first argument."""
_WEIGHTS = ir.VectorType(ir.IntType(16), BLOCK)
_SUMS = ir.VectorType(ir.FloatType(), BLOCK)
_SCORES = ir.VectorType(ir.FloatType(), LANES)


@_intrinsic
def add_block(_typing: Any, sums: Any, place: Any, weights: Any, start: Any) -> Any:
    """``sums[place : place + BLOCK] += weights[start : start + BLOCK]``: float32 and int16."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        target, source = _addresses(context, builder, signature, arguments, _SUMS, _WEIGHTS)
        added = builder.sitofp(builder.load(source, align=2), _SUMS)
        builder.store(builder.fadd(builder.load(target, align=4), added), target, align=4)

    return types.void(sums, place, weights, start), build


@_intrinsic
def add_lanes(_typing: Any, sums: Any, to: Any, one: Any, i: Any, other: Any, j: Any) -> Any:
    """``sums[to : to + LANES] = one[i : i + LANES] + other[j : j + LANES]``, for float32."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        target, *sources = _addresses(context, builder, signature, arguments, *[_SCORES] * 3)
        total = builder.fadd(*(builder.load(source, align=4) for source in sources))
        builder.store(total, target, align=4)

    return types.void(sums, to, one, i, other, j), build


@_intrinsic
def any_above(_typing: Any, one: Any, i: Any, other: Any, j: Any) -> Any:
    """``(one[i : i + LANES] > other[j : j + LANES]).any()``, for float32."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sources = _addresses(context, builder, signature, arguments, _SCORES, _SCORES)
        above = builder.fcmp_ordered(">", *(builder.load(source, align=4) for source in sources))
        bits = ir.IntType(LANES)
        return builder.icmp_unsigned("!=", builder.bitcast(above, bits), bits(0))

    return types.boolean(one, i, other, j), build


@_intrinsic
def prefetch(_typing: Any, array: Any, place: Any) -> Any:
    """Start to fetch the item from memory, without waiting for it."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        [address] = _addresses(context, builder, signature, arguments, ir.IntType(8))
        number = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, number, number, number])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        to_read, keep_long, is_data = number(0), number(3), number(1)
        builder.call(function, [address, to_read, keep_long, is_data])

    return types.void(array, place), build


def _addresses(context: Any, builder: Any, signature: Any, values: Any, *kinds: Any) -> list[Any]:
    """For each array and place among the arguments, a pointer to that kind of value."""
    found = []
    for at, kind in zip(range(0, len(values), 2), kinds, strict=True):
        array = context.make_array(signature.args[at])(context, builder, values[at])
        index = context.cast(builder, values[at + 1], signature.args[at + 1], types.intp)
        found.append(builder.bitcast(builder.gep(array.data, [index]), kind.as_pointer()))
    return found
