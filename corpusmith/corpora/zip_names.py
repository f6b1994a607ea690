"""The names of a zip file's members.

A name is in UTF-8 if a flag says so, and by the standard in code page 437 if not. But the Finder
writes UTF-8 with no flag, and the Explorer writes the DOS code page of its Windows' language
without naming it. Of those pages, the one is taken in which all the names read best. Some programs
add the name in Unicode as an extra field (PKWARE's APPNOTE, 4.6.9), which settles it.
"""

import struct
import zlib
from collections.abc import Iterable
from contextlib import suppress
from zipfile import ZipInfo

from corpusmith.core.language import Language
from corpusmith.text.alphabets import letters_of
from corpusmith.text.charsets import likeliest_page

STANDARD_PAGE = "cp437"
_DOS_PAGES = (
    *(STANDARD_PAGE, "cp850", "cp866", "cp852", "cp857", "cp775", "cp720", "cp737", "cp862"),
    *("cp874", "cp936", "cp932", "cp949", "cp950"),
)
_UTF8_FLAG = 0x800
_UNICODE_PATH = 0x7075
_SAMPLE_BYTES = 8 << 10


def key_name(entry: ZipInfo) -> str:
    """The name by which the member's texts are stored and erased. No guess ever changes it."""
    if not entry.flag_bits & _UTF8_FLAG:
        with suppress(UnicodeError):
            return entry.filename.encode(STANDARD_PAGE).decode()
    return entry.filename


def page_of_names(entries: Iterable[ZipInfo], language: Language | None) -> str:
    """The code page of those names that are not in Unicode."""
    names = [_name_bytes(entry) for entry in entries if _unicode_name(entry) is None]
    if not names:
        return STANDARD_PAGE
    joined = b"\n".join(names) + b"\n"
    sample = joined[: joined.rfind(b"\n", 0, _SAMPLE_BYTES)]
    return likeliest_page(sample, _DOS_PAGES, letters_of(language) if language else "")


def written_name(entry: ZipInfo, page: str) -> str:
    """The name as whoever made the archive saw it."""
    return _unicode_name(entry) or _name_bytes(entry).decode(page, "replace")


def _name_bytes(entry: ZipInfo) -> bytes:
    return entry.orig_filename.encode("utf-8" if entry.flag_bits & _UTF8_FLAG else STANDARD_PAGE)


def _unicode_name(entry: ZipInfo) -> str | None:
    name, extra = _name_bytes(entry), entry.extra
    while len(extra) >= 4:
        kind, size = struct.unpack_from("<HH", extra)
        field, extra = extra[4 : 4 + size], extra[4 + size :]
        # The checksum shows that the member has not been renamed since.
        if kind == _UNICODE_PATH and field[:5] == struct.pack("<BL", 1, zlib.crc32(name)):
            return field[5:].decode(errors="replace")
    with suppress(UnicodeError):
        return name.decode()
    return None
