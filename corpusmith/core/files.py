"""Writing and deleting files so that a kill or a full disk never leaves half of one.

Windows neither replaces nor deletes a file that is open. Readers, virus scanners and sync programs
have one open for a moment, so there each such step is tried again for a while.
"""

import os
import shutil
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

from corpusmith.core.file_names import FOLDER_VIEWS

Result = TypeVar("Result")

PATIENCE_SECONDS = 2.0
_PAUSE_SECONDS = 0.05


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path beside ``path``; what is written there takes its place on success.

    The scratch path may become a file or a folder. A folder replaces only an empty or absent one.
    Its name is fixed, so the next run clears away what a killed one left.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{path.name}.part")
    remove(scratch)
    try:
        yield scratch
        for file in scratch.rglob("*") if scratch.is_dir() else [scratch]:
            if file.is_file():
                _flush(file)
        if scratch.is_dir() and path.is_dir():
            for name in FOLDER_VIEWS:
                remove(path / name)
            patiently(path.rmdir)
        move(scratch, path)
    finally:
        remove(scratch)


def write_atomically(path: Path, content: str | bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)


def move(source: Path, target: Path) -> None:
    """Rename a file or a folder, over any file of that name."""
    try:
        patiently(lambda: source.replace(target))
    except PermissionError as error:
        if target.exists():
            error.filename, error.filename2 = str(target), None
        raise


def remove(path: Path, seconds: float | None = None) -> None:
    """Delete a file or a folder, if it is there."""
    patiently(lambda: _remove(path), seconds)


def wipe(folder: Path) -> list[Path]:
    """Delete a folder, and empty those of its files that are open and so cannot be deleted.

    Returns the files that have kept their content all the same.
    """
    shutil.rmtree(folder, ignore_errors=True)
    kept = []
    for file in list(_files_in(folder)):
        with suppress(OSError):
            remove(file, 0)
        try:
            patiently(partial(os.truncate, file, 0))
        except FileNotFoundError:
            pass
        except OSError:
            kept.append(file)
    shutil.rmtree(folder, ignore_errors=True)
    return kept


def patiently(step: Callable[[], Result], seconds: float | None = None) -> Result:
    """Do something to a file, waiting on Windows for others to close it."""
    end = time.monotonic() + (PATIENCE_SECONDS if seconds is None else seconds)
    while sys.platform == "win32" and time.monotonic() < end:
        with suppress(PermissionError):
            return step()
        time.sleep(_PAUSE_SECONDS)
    return step()


def _remove(path: Path) -> None:
    if sys.platform == "win32":
        # Nor does Windows delete a read-only file.
        for file in _files_in(path) if path.is_dir() else [path]:
            with suppress(OSError):
                file.chmod(file.stat().st_mode | stat.S_IWUSR)
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def _files_in(folder: Path) -> Iterator[Path]:
    """Links lead to what is not ours, and are left out."""
    paths = (Path(parent, name) for parent, _, names in os.walk(folder) for name in names)
    return (path for path in paths if not path.is_symlink())


def _flush(path: Path) -> None:
    with patiently(lambda: path.open("rb+")) as file:
        os.fsync(file.fileno())
