"""zip, tar, rar and 7z archives, a member at a time, within limits.

A member is copied to a scratch file whose name is not the member's, so no name leads anywhere.
"""

import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from corpusmith.core.document import Drop, Incoming
from corpusmith.core.errors import InputError, LimitError
from corpusmith.core.file_names import FOLDER_VIEWS
from corpusmith.core.reasons import UNREADABLE
from corpusmith.corpora.desktop_files import is_placeholder
from corpusmith.corpora.source import Source
from corpusmith.corpora.zip_names import STANDARD_PAGE, key_name, page_of_names, written_name
from corpusmith.text.decoding import COMPRESSIONS, open_binary

DEEPEST = 3
MOST_MEMBERS = 1_000_000
RATIO = 200
"""Text shrinks to a fifth, and the most repetitive markup to a fiftieth."""
FREE_BYTES = 64 << 20
"""Up to this size, the ratio does not count."""

_BLOCK = 1 << 20
_DAMAGE = (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError)
_TOO_LARGE = (
    f"it unpacks to over {RATIO} times its size. If you trust it, unpack it and add the result."
)
_SYSTEM_FILES = {*FOLDER_VIEWS, "__MACOSX", "Icon\r", "$RECYCLE.BIN", "System Volume Information"}
_ENCRYPTED = 0x1

_Entries = Iterator[tuple[str, str, Iterable[bytes]]]
"""Each member's name in keys, its name for people, and its content."""


@dataclass
class _Remaining:
    size: int
    members: int


@dataclass(frozen=True)
class UnpackLimit:
    """How much an archive may yet unpack to. The archives inside it draw on the same amount."""

    left: _Remaining
    depth: int = 1

    @classmethod
    def of(cls, path: Path) -> "UnpackLimit":
        return cls(_Remaining(FREE_BYTES + RATIO * path.stat().st_size, MOST_MEMBERS))

    def deeper(self) -> "UnpackLimit":
        if self.depth >= DEEPEST:
            raise LimitError(f"it has archives more than {DEEPEST} deep. Unpack it first.")
        return replace(self, depth=self.depth + 1)

    def spend(self, size: int = 0, members: int = 0) -> None:
        self.left.size -= size
        self.left.members -= members
        if self.left.size < 0:
            raise LimitError(_TOO_LARGE)
        if self.left.members < 0:
            raise LimitError(f"it has over {MOST_MEMBERS:,} members. Unpack it first.")


def is_system_file(name: str) -> bool:
    """Whether a file or folder is hidden, or is one that a system or an editor leaves behind."""
    return (name.startswith((".", "~$")) and not is_placeholder(name)) or name in _SYSTEM_FILES


def check_compression(path: Path) -> None:
    """Refuse a gzip, bzip2 or xz file whose first mebibyte unpacks out of all proportion."""
    with path.open("rb") as file:
        start = file.read(10)
        module = next((module for magic, module in COMPRESSIONS if magic.match(start)), None)
        if module is None:
            return
        start += file.read(_BLOCK)
    limit = UnpackLimit(_Remaining(FREE_BYTES + RATIO * len(start), 0))
    # Damage is for the reader to report, after the texts that come before it.
    with suppress(OSError, *_DAMAGE), module.open(io.BytesIO(start)) as unpacked:
        while block := unpacked.read(_BLOCK):
            limit.spend(len(block))


def members(source: Source, limit: UnpackLimit) -> Iterator[Source | Incoming]:
    """Each member as a source that lasts until the next is asked for, or as a drop."""
    with TemporaryDirectory(prefix="corpusmith-") as folder:
        scratch = Path(folder) / "member"
        try:
            for in_key, name, blocks in _entries(source, limit):
                limit.spend(members=1)
                if not any(is_system_file(part) for part in _parts(name) if part != ".."):
                    key = f"{source.key}!{'/'.join(_parts(in_key))}"
                    shown = f"{source.name}/{'/'.join(_parts(name))}"
                    yield _copy(Source(scratch, key, shown, source.options), blocks, limit)
        except _DAMAGE as error:
            cause = f"the archive is damaged or cut short: {error}."
            raise InputError(source.name, cause) from None


def _parts(name: str) -> tuple[str, ...]:
    return PurePosixPath(name.replace("\\", "/").lstrip("/")).parts


def _copy(member: Source, blocks: Iterable[bytes], limit: UnpackLimit) -> Source | Incoming:
    try:
        with member.path.open("wb") as file:
            for block in blocks:
                limit.spend(len(block))
                file.write(block)
    except (*_DAMAGE, NotImplementedError) as error:
        return member.whole(Drop(UNREADABLE, f"{member.name}: cannot be unpacked: {error}."))
    return member


def _entries(source: Source, limit: UnpackLimit) -> _Entries:
    with open_binary(source.path) as file:
        start = file.read(4)
    if start in (b"PK\x03\x04", b"PK\x05\x06"):
        return _zip_entries(source, limit)
    return _other_entries(source) if start in (b"Rar!", b"7z\xbc\xaf") else _tar_entries(source)


def _zip_entries(source: Source, limit: UnpackLimit) -> _Entries:
    with open_binary(source.path) as file, zipfile.ZipFile(file) as archive:
        entries = sorted(archive.infolist(), key=lambda entry: entry.filename)
        if sum(entry.file_size for entry in entries) > limit.left.size:
            raise LimitError(_TOO_LARGE)
        page = page_of_names(entries, source.options.language)
        if page != STANDARD_PAGE:
            source.note(f"its file names are not in Unicode, and are read as {page}.")
        for entry in entries:
            if not entry.is_dir():
                yield key_name(entry), written_name(entry, page), _zip_blocks(archive, entry)


def _zip_blocks(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Iterator[bytes]:
    if entry.flag_bits & _ENCRYPTED:
        raise NotImplementedError("it needs a password")
    with archive.open(entry) as file:
        yield from iter(partial(file.read, _BLOCK), b"")


def _tar_entries(source: Source) -> _Entries:
    with (
        open_binary(source.path) as file,
        tarfile.open(fileobj=file, mode="r|", errors="backslashreplace") as archive,
    ):
        for entry in archive:
            if entry.isfile() and (content := archive.extractfile(entry)):
                yield entry.name, entry.name, iter(partial(content.read, _BLOCK), b"")


def _other_entries(source: Source) -> _Entries:
    try:
        import libarchive
    except (ImportError, OSError, AttributeError, TypeError):
        cause = "rar and 7z need the library libarchive. Unpack the file, and add the folder."
        raise InputError(source.name, cause) from None

    def blocks(entry: "libarchive.ArchiveEntry") -> Iterator[bytes]:
        try:
            yield from entry.get_blocks(_BLOCK)
        except libarchive.ArchiveError as error:
            raise EOFError(error.msg) from None

    try:
        with libarchive.file_reader(str(source.path)) as archive:
            for entry in archive:
                if entry.isfile:
                    name = entry.pathname
                    shown = name if isinstance(name, str) else name.decode(errors="replace")
                    yield shown, shown, blocks(entry)
    except libarchive.ArchiveError as error:
        raise EOFError(error.msg) from None
