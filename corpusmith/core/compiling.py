"""Where compiled kernels are kept, and how the user learns that they are being compiled.

This is the part of ``kernels`` that does not import Numba.
"""

import atexit
import os
import re
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from corpusmith import __version__
from corpusmith.core.progress import SILENT, Progress

CACHE_VARIABLE = "CORPUSMITH_CACHE"
ANNOUNCED_VARIABLE = "_CORPUSMITH_COMPILING_ANNOUNCED"
"""Set once the note is given, so that the processes which this one starts do not repeat it."""
NOTE = "Compiling Corpusmith's fast code for this computer. It is done once, and can take a minute."
_UNKEPT_NOTE = (
    "Compiling Corpusmith's fast code, which can take a minute. It cannot be kept in {}: "
    f"to have it done only once, set {CACHE_VARIABLE} to a folder that you may write."
)
_TEMPORARY_VARIABLE = "_CORPUSMITH_TEMPORARY_KERNELS"
KERNEL_SUFFIX = ".kernel"

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^from corpusmith\.([\w.]+) import (\([^)]*|.*)", re.MULTILINE)
_UNUSED_SECONDS = 30 * 24 * 3600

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


@cache
def folder_for(source: Path) -> Path:
    """The folder for a module's kernels, named by a digest of all that may be compiled into them.

    Making a new one removes the module's others that have not been written to for a month.
    """
    import xxhash

    sources = b"".join(path.read_bytes() for path in sorted(_sources(source)))
    digest = xxhash.xxh3_64_hexdigest(sources + __version__.encode())
    name = f"{source.parent.name}.{source.stem}"
    folder = kernel_folder() / f"{name}-{digest}"
    with suppress(OSError):
        for other in () if folder.exists() else folder.parent.glob(f"{name}-*"):
            if other.stat().st_mtime < time.time() - _UNUSED_SECONDS:
                shutil.rmtree(other)
    return folder


def is_compiled(module: str) -> bool:
    """Whether the cache has a kernel of this module of the package, for any processor."""
    return any(folder_for(_file_of(module)).glob(f"*{KERNEL_SUFFIX}"))


def _sources(source: Path) -> set[Path]:
    """The file, the modules of kernels that it reaches, and those whose constants any of them has.

    A kernel is compiled with the values of its constants and the code of the kernels that it calls.
    """
    found, waiting = {source}, [source]
    while waiting:
        importer = waiting.pop()
        for path, names in _imports(importer):
            if path in found:
                continue
            has_kernels = any(each.stem == "kernels" for each, _ in _imports(path))
            if has_kernels or any(map(str.isupper, names)):
                waiting.append(path)
            elif path.parent != importer.parent and path.stem != "kernels":
                continue
            found.add(path)
    return found


@cache
def _imports(source: Path) -> list[tuple[Path, list[str]]]:
    """The package's files that this one imports from, each with the names that it takes."""
    found = []
    for module, listed in _IMPORT.findall(source.read_text("utf-8")):
        names = re.findall(r"\w+", listed)
        if _file_of(module).is_file():
            found.append((_file_of(module), names))
        else:
            found += [(_file_of(f"{module}.{name}"), []) for name in names]
    return [(path, names) for path, names in found if path.is_file()]


def _file_of(module: str) -> Path:
    return _PACKAGE.joinpath(*module.split(".")).with_suffix(".py")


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
        is_kept = str(kernel_folder()) != os.environ.get(_TEMPORARY_VARIABLE)
        shown[-1].note(NOTE if is_kept else _UNKEPT_NOTE.format(cache_folder()))
