"""The files in which Numba's compiled kernels are kept.

Numba's own cache numbers a kernel's files in an index, so that of two processes which save at once,
one can put its code under the other's argument types. Here a file is named by all that its code
depends on: the source (see ``compiling.folder_for``), the argument types, the processor, and the
versions of Python and Numba. It holds a checksum and then the pickled code, and is written whole.
One that cannot be read or written only means compiling again.

This module and ``kernels`` use names that are private to Numba, so pyproject.toml admits only the
versions with which they were tried.
"""

import logging
import os
import pickle
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import xxhash
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime.nrt import rtsys
from numba.core.serialize import dumps

from corpusmith.core.compiling import KERNEL_SUFFIX

logger = logging.getLogger(__name__)

_CHECKSUM = 8
_settings: Any = numba.config


class KernelCache(NullCache):
    """One kernel's cache. Numba calls the two methods for each new set of argument types."""

    def __init__(self, folder: Path, name: str) -> None:
        self._folder, self._name = folder, name

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            content = self._file(sig, target_context).read_bytes()
        except OSError:
            return None
        if content[:_CHECKSUM] != xxhash.xxh3_64_digest(content[_CHECKSUM:]):
            return None
        # Numba would first spend a second on importing its compiler. Kernels over arrays need
        # only the runtime that allocates them.
        rtsys.initialize(target_context)
        return CompileResult._rebuild(target_context, *pickle.loads(content[_CHECKSUM:]))

    def save_overload(self, sig: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:
            return  # Its code has addresses that hold only in this process.
        code, path = dumps(compiled._reduce()), self._file(sig, compiled.target_context)
        scratch = path.with_suffix(f".{os.getpid()}")
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            scratch.write_bytes(xxhash.xxh3_64_digest(code) + code)
            scratch.replace(path)
        except OSError as error:
            logger.info("The compiled kernel %s cannot be kept: %s", path, error)
            with suppress(OSError):
                scratch.unlink()

    def _file(self, argument_types: Any, context: Any) -> Path:
        versions = (sys.implementation.cache_tag, numba.__version__, _settings.BOUNDSCHECK)
        key = repr((list(map(str, argument_types)), context.codegen().magic_tuple(), versions))
        return (
            self._folder / f"{self._name}-{xxhash.xxh3_64_hexdigest(key.encode())}{KERNEL_SUFFIX}"
        )
