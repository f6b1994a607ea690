"""Files that were sent from a browser, and wait in a folder for a job to read them.

A name is text that the sender chose. It is made into a path that is safe on every system and
cannot leave the folder. A *source* is one file or folder at the top.
"""

import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from corpusmith.core.errors import LimitError, UsageError
from corpusmith.core.file_names import portable_name
from corpusmith.core.files import move, remove
from corpusmith.corpora.archives import is_system_file

LARGEST_UPLOAD = 4 << 30
"""Bytes in one file."""
SPARE_BYTES = 200 << 20
"""What an upload must leave free on the disk."""

_DEEPEST = 20
_LONGEST_NAME_BYTES = 240


@dataclass(frozen=True)
class Upload:
    """One source."""

    name: str
    size: int
    files: int
    is_folder: bool


class Uploads:
    """One folder of uploads. It is made when the first file arrives."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def path(self, name: str) -> Path:
        """Where the file of this name is kept. Slashes in it stand for folders."""
        parts = [part for part in re.split(r"[/\\]", name) if part]
        if not 0 < len(parts) <= _DEEPEST:
            raise UsageError(f"A file needs a name, and may lie at most {_DEEPEST} folders deep.")
        if any(map(is_system_file, parts)):
            raise UsageError(f'"{name}" is a hidden file or lies in a hidden folder.')
        return self.folder.joinpath(*map(_safe_name, parts))

    def existing(self, name: str) -> Path:
        if not (path := self.path(name)).exists():
            raise UsageError(f'"{name}" is not among the uploaded files. Upload it again.')
        return path

    @contextmanager
    def receiving(self, name: str, size: int) -> Iterator[IO[bytes]]:
        """A file to write ``size`` bytes to. It gets its name only once it is whole."""
        path = self.path(name)
        if size > LARGEST_UPLOAD:
            raise LimitError(f'"{name}" is larger than {LARGEST_UPLOAD >> 30} GiB. Divide it.')
        self.folder.mkdir(parents=True, exist_ok=True)
        if size + SPARE_BYTES > shutil.disk_usage(self.folder).free:
            raise LimitError(f'There is no room on the disk for "{name}".')
        if path.is_dir() or any(parent.is_file() for parent in path.parents):
            raise UsageError(f'"{name}": a file and a folder cannot have the same name.')
        scratch = self.folder / f".{secrets.token_hex(8)}.part"
        try:
            with scratch.open("wb") as file:
                yield file
            if scratch.stat().st_size != size:
                raise UsageError(f'The upload of "{name}" broke off. Try again.')
            path.parent.mkdir(parents=True, exist_ok=True)
            move(scratch, path)
        finally:
            scratch.unlink(missing_ok=True)

    def write(self, name: str, content: bytes) -> None:
        with self.receiving(name, len(content)) as file:
            file.write(content)

    def sources(self) -> list[Upload]:
        """In the order of their names."""
        names = sorted(path.name for path in self.folder.glob("*"))
        return [self.source(name) for name in names if not is_system_file(name)]

    def source(self, name: str) -> Upload:
        path = self.existing(name)
        sizes = [file.stat().st_size for file in files_in(path)]
        return Upload(path.name, sum(sizes), len(sizes), path.is_dir())

    def discard(self, name: str) -> None:
        remove(self.path(name))


def files_in(path: Path) -> list[Path]:
    """The file itself, or all the files in a folder."""
    return sorted(file for file in path.rglob("*") if file.is_file()) if path.is_dir() else [path]


def _safe_name(name: str) -> str:
    name = portable_name(name)
    if len(name.encode()) > _LONGEST_NAME_BYTES:
        raise UsageError(f'The name "{name[:40]}…" is too long. Give the file a shorter one.')
    return name
