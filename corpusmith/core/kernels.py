"""The decorators that make Numba kernels.

A kernel takes only numbers, arrays and named tuples of them, and checks no bounds unless
``NUMBA_BOUNDSCHECK=1`` is set. Importing this module imports Numba, which takes half a second, so
queries never do. Kernels that Python calls are kept compiled by ``kernel_cache``.
"""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from corpusmith.core.compiling import announce, folder_for
from corpusmith.core.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_njit: Any = numba.njit


def kernel(function: Function) -> Function:
    """Compiled when it is first called, and cached."""
    return _cached(function)


def vectorised(function: Function) -> Function:
    """A kernel whose sums may be taken in any order, so that it uses the processor's vectors."""
    return _cached(function, fastmath=True)


def inner(function: Function) -> Function:
    """For what only kernels call. With no entry for Python, it compiles in half the time."""
    return cast(Function, _njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def borrowing(function: Function) -> Function:
    """An inner kernel that makes no array and returns none, and so need count no references.

    Counting them, for each array of each named tuple at each call, can take most of a loop's time.
    """
    options = {"no_cpython_wrapper": True, "_nrt": False, "forceinline": True}
    return cast(Function, _njit(**options, **_OPTIONS)(function))


def subroutine(function: Function) -> Function:
    """As ``borrowing``, but not copied into its callers: for one that is long or has many."""
    return cast(Function, _njit(no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """For small kernels in inner loops: a call would count the references to each of its arrays."""
    return cast(Function, _njit(inline="always", error_model="numpy")(function))


def _cached(function: Function, **options: bool) -> Function:
    compiled = _njit(**_OPTIONS, **options)(function)
    folder = folder_for(Path(inspect.getfile(function)))
    compiled._cache = KernelCache(folder, function.__name__)
    return cast(Function, compiled)


class _Announcer(event.Listener):
    """Numba sends this event only for a kernel that is not in the cache."""

    def on_start(self, _event: object) -> None:
        announce()

    def on_end(self, _event: object) -> None:
        pass


event.register("numba:compile", _Announcer())
