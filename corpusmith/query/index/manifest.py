"""The manifest: which segments make up the index. Replacing it is the only way the index changes.

A build with nothing to do needs no more than this module, so it does not load NumPy.
"""

import gc
import os
import sys
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import msgspec
import xxhash

from corpusmith.core.errors import CorpusmithError, check_version
from corpusmith.core.files import patiently, remove, write_atomically
from corpusmith.core.fingerprint import fingerprint

VERSION = 2
MANIFEST = "manifest.json"
CHECKSUM_BYTES = 16


class DamagedIndexError(CorpusmithError):
    def __str__(self) -> str:
        return f'{self.args[0]} is missing or damaged. "corpusmith build" makes it again.'


@dataclass(frozen=True)
class SegmentEntry:
    """A segment's file name, and which of its texts are masked."""

    file: str
    stamp: tuple[int, int]
    """The file's size and time when its checksum was last found right."""
    removed: tuple[int, ...] = ()
    """Its texts that have since been changed or dropped."""


@dataclass(frozen=True)
class Manifest:
    """The segments of the index, and fingerprints of what they were made from."""

    settings: str = ""
    """The fingerprint of the indexing code and of the language's alphabet."""
    contents: str = ""
    """The fingerprint of the ids and digests of the texts."""
    lower: dict[str, str] = field(default_factory=dict)
    """The casing with which the lexicons were folded."""
    segments: tuple[SegmentEntry, ...] = ()


@dataclass(frozen=True)
class _Envelope:
    version: int
    checksum: str = ""
    index: object = None


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        envelope = msgspec.json.decode(patiently(path.read_bytes), type=_Envelope)
        check_version(path, envelope.version, VERSION)
        manifest = msgspec.convert(envelope.index, Manifest)
    except (FileNotFoundError, NotADirectoryError, msgspec.MsgspecError, UnicodeError):
        raise DamagedIndexError(path) from None
    # A corpus may come from a stranger, and a segment that is named here is read or deleted.
    leads_outside = any(Path(entry.file).name != entry.file for entry in manifest.segments)
    if leads_outside or envelope.checksum != fingerprint(manifest):
        raise DamagedIndexError(path)
    return manifest


def write_manifest(folder: Path, manifest: Manifest) -> None:
    envelope = _Envelope(VERSION, fingerprint(manifest), manifest)
    write_atomically(folder / MANIFEST, msgspec.json.encode(envelope))


def stamp(path: Path) -> tuple[int, int]:
    try:
        status = path.stat()
    except FileNotFoundError:
        return 0, 0
    return status.st_size, status.st_mtime_ns


def is_sound(path: Path) -> bool:
    """Whether a segment is there and ends with the checksum of the rest of it."""
    if not path.is_file():
        return False
    checksum = xxhash.xxh3_128()
    with path.open("rb") as file:
        left = os.fstat(file.fileno()).st_size - CHECKSUM_BYTES
        while left > 0 and (block := file.read(min(left, 1 << 20))):
            checksum.update(block)
            left -= len(block)
        return file.read() == checksum.digest()


def sweep(folder: Path, manifest: Manifest, seconds: float = 0) -> list[Path]:
    """Delete what the manifest does not name, and return what could not be deleted.

    Windows keeps a file that is mapped. Readers get ``seconds`` to see the new manifest and let
    go; what is left then, the next build tries again.
    """
    named = {MANIFEST, *(entry.file for entry in manifest.segments)}
    strays = [path for path in folder.iterdir() if path.name not in named]
    end = time.monotonic() + seconds
    if strays and sys.platform == "win32":
        # This process's own mappings end only then.
        gc.collect()
    for path in strays:
        with suppress(OSError):
            remove(path, end - time.monotonic())
    return [path for path in strays if path.exists()]
