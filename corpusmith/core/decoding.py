"""The one place where users' bytes become text."""

import bz2
import codecs
import gzip
import io
import lzma
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, cast

from corpusmith.core.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_COMPRESSIONS = ((b"\x1f\x8b", gzip), (b"BZh", bz2), (b"\xfd7zXZ\x00", lzma))


def open_binary(path: Path) -> BinaryIO:
    """Open a file, seeing through gzip, bzip2 and xz."""
    try:
        with path.open("rb") as file:
            start = file.read(6)
    except OSError as error:
        raise InputError(path, f"cannot be opened: {error.strerror}.") from None
    for magic, module in _COMPRESSIONS:
        if start.startswith(magic):
            return cast(BinaryIO, module.open(path, "rb"))
    return path.open("rb")


def read_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Stream a text file's lines without their ends, however the file was saved."""
    with open_binary(path) as file:
        start = file.read(4)
        file.seek(0)
        marked = next((name for mark, name in _BYTE_ORDER_MARKS if start.startswith(mark)), None)
        try:
            for line in io.TextIOWrapper(file, marked or encoding or "utf-8"):
                yield line.removesuffix("\n")
        except UnicodeDecodeError as error:
            raise InputError(path, f"is not {error.encoding} text. Save it as UTF-8.") from None


def read_text(path: Path, encoding: str | None = None) -> str:
    """A whole text file, with line feeds for line ends, however the file was saved."""
    return "".join(f"{line}\n" for line in read_lines(path, encoding))
