"""The decorators that make Numba kernels, and the cache that keeps them compiled.

A kernel takes only numbers, arrays and named tuples of them, and checks no bounds. Importing this
module imports Numba, which takes half a second, so queries never do.

Numba's own cache lies beside the source, which may be read-only, and does not notice a change to a
kernel that is called from another file. So each module gets a folder in the user's cache, named by
a digest of its source, its neighbours that it imports, and all kernels that it can reach.
"""

import re
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import xxhash
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.runtime.nrt import rtsys

from corpusmith.core.compiling import announce, kernel_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_njit: Any = numba.njit
_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(rb"^from corpusmith\.([\w.]+) import", re.MULTILINE)
_UNUSED_SECONDS = 30 * 24 * 3600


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
    options: dict[str, Any] = {"no_cpython_wrapper": True, "_nrt": False, **_OPTIONS}
    return cast(Function, numba.njit(**options)(function))


def inlined(function: Function) -> Function:
    """For small kernels in inner loops: a call would count the references to each of its arrays."""
    return cast(Function, _njit(inline="always", error_model="numpy")(function))


def _cached(function: Function, **options: bool) -> Function:
    folder = _folder_for(Path(sys.modules[function.__module__].__file__ or ""))
    # Numba reads the setting as it makes a cache. Other libraries' kernels must not see ours.
    settings: Any = numba.config
    usual, settings.CACHE_DIR = settings.CACHE_DIR, str(folder)
    try:
        compiled: Any = _njit(**_OPTIONS, **options)(function)
        compiled._cache = _QuickCache(function)
    finally:
        settings.CACHE_DIR = usual
    return cast(Function, compiled)


class _QuickCache(FunctionCache):
    """Numba's, which before it loads a kernel would spend a second on importing its compiler.

    Kernels over arrays need only the runtime that allocates them.
    """

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


@cache
def _folder_for(source: Path) -> Path:
    sources = b"".join(path.read_bytes() for path in sorted(_sources(source)))
    digest = xxhash.xxh3_64_hexdigest(sources + repr(_OPTIONS).encode())
    folder = kernel_folder() / f"{source.stem}-{digest}"
    with suppress(OSError):
        for other in () if folder.exists() else folder.parent.glob(f"{source.stem}-*"):
            if other.stat().st_mtime < time.time() - _UNUSED_SECONDS:
                shutil.rmtree(other)
    return folder


def _sources(source: Path) -> set[Path]:
    """The files whose code or constants may be compiled into this one's kernels."""
    found, waiting = {source}, [source]
    while waiting:
        importer = waiting.pop()
        for name in _IMPORT.findall(importer.read_bytes()):
            path = _PACKAGE.joinpath(*name.decode().split(".")).with_suffix(".py")
            if path in found or not path.is_file():
                continue
            if b"core.kernels" in _IMPORT.findall(path.read_bytes()):
                found.add(path)
                waiting.append(path)
            elif path.parent == importer.parent:
                found.add(path)
    return found


class _Announcer(event.Listener):
    """Numba sends this event only for a kernel that is not in the cache."""

    def on_start(self, _event: object) -> None:
        announce()

    def on_end(self, _event: object) -> None:
        pass


event.register("numba:compile", _Announcer())
