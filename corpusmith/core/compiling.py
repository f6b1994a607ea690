"""Where compiled kernels are kept, and how the user learns that they are being compiled.

This is the part of ``kernels`` that does not import Numba.
"""

import atexit
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from corpusmith.core.progress import SILENT, Progress

CACHE_VARIABLE = "CORPUSMITH_CACHE"
ANNOUNCED_VARIABLE = "_CORPUSMITH_COMPILING_ANNOUNCED"
"""Set once the note is given, so that the processes which this one starts do not repeat it."""
NOTE = "Compiling Corpusmith's fast code for this computer. It is done once, and can take a minute."
_TEMPORARY_VARIABLE = "_CORPUSMITH_TEMPORARY_KERNELS"

_displays: list[Progress] = []


def cache_folder() -> Path:
    """The user's folder for whatever can be made again."""
    import platformdirs

    return Path(os.environ.get(CACHE_VARIABLE) or platformdirs.user_cache_dir("corpusmith", False))


@cache
def kernel_folder() -> Path:
    """In the user's cache or, if that cannot be written, one that lasts as long as the command."""
    names = (str(cache_folder() / "kernels"), os.environ.get(_TEMPORARY_VARIABLE))
    for folder in filter(None, names):
        with suppress(OSError):
            Path(folder).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return Path(folder)
    temporary = os.environ[_TEMPORARY_VARIABLE] = tempfile.mkdtemp(prefix="corpusmith-kernels-")
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    return Path(temporary)


@contextmanager
def announced_on(progress: Progress) -> Iterator[None]:
    """Meanwhile, the first kernel that has to be compiled gives ``progress`` a note."""
    _displays.append(progress)
    try:
        yield
    finally:
        _displays.remove(progress)


def announce() -> None:
    shown = [progress for progress in _displays if progress is not SILENT]
    if shown and ANNOUNCED_VARIABLE not in os.environ:
        os.environ[ANNOUNCED_VARIABLE] = "1"
        shown[-1].note(NOTE)
