"""The one place where users' bytes become text."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import IO, Any, BinaryIO, TextIO

from corpusmith.core.errors import InputError
from corpusmith.text.charsets import check_encoding, guess_encoding, is_unicode, wide_or_marked

LONGEST_LINE = 64 << 20
"""In characters. A file with no line ends would otherwise be held in memory whole."""

_BLOCK = 1 << 16
_SAMPLE_BLOCKS = 8
_BLOCKS_BEFORE_NUMPY = 64
"""From then on, it is worth importing to check the rest of a file."""
_NOT_ASCII = bytes(range(0x80, 0x100))
COMPRESSIONS = (
    (re.compile(b"\x1f\x8b"), gzip),
    (re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"), bz2),
    (re.compile(b"\xfd7zXZ\x00"), lzma),
)
_NOT_TEXT = "is not a text file: it has zero bytes."
_STRAY_BYTES = "corpusmith-stray-bytes"

FileName = str | PathLike[str]


def open_binary(path: Path) -> BinaryIO:
    """Open a file, seeing through gzip, bzip2 and xz. Damage raises InputError when it is met."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(path, f"cannot be opened: {error.strerror}.") from None
    # Peeking, unlike reading and opening again, also works on a pipe.
    start = file.peek(10)
    for magic, module in COMPRESSIONS:
        if magic.match(start):
            return io.BufferedReader(_Decompressed(module.open(file, "rb"), file, path), _BLOCK)
    return file


def decode(data: bytes, declared: str | None = None, letters: str = "") -> str:
    """A page's text. It never fails: what cannot be decoded becomes U+FFFD.

    ``declared`` is the encoding that a server named; one in the page's markup is found here.
    ``letters``, the small letters of the expected language, help to choose a code page.
    """
    encoding = guess_encoding(data, declared, letters).encoding
    text = data.decode(encoding, _STRAY_BYTES if encoding.startswith("utf-8") else "replace")
    return text.removeprefix("\ufeff")


@contextmanager
def open_text(path: Path, encoding: str | None = None, letters: str = "") -> Iterator[TextIO]:
    """Open a text file, with line feeds for line ends, however it was saved."""
    with open_binary(path) as file:
        yield text_stream(file, path, encoding, letters)


def read_lines(path: Path, encoding: str | None = None, letters: str = "") -> Iterator[str]:
    """Stream a text file's lines without their ends, however the file was saved."""
    with open_text(path, encoding, letters) as file:
        for number, line in enumerate(iter(partial(file.readline, LONGEST_LINE + 1), ""), 1):
            if len(line := line.removesuffix("\n")) > LONGEST_LINE:
                raise InputError(path, f"a line has over {LONGEST_LINE:,} characters.", number)
            yield line


def read_text(path: Path, encoding: str | None = None, letters: str = "") -> str:
    """A whole text file, with line feeds for line ends, however the file was saved."""
    return "".join(f"{line}\n" for line in read_lines(path, encoding, letters))


def legacy_encoding(path: Path, letters: Callable[[], str]) -> str | None:
    """The code page of a file, judged by a language's letters; None for Unicode and binary files.

    ``letters`` is called only if they are needed.
    """
    if not path.is_file():
        return None
    with open_binary(path) as file:
        blocks = iter(lambda: file.read(_BLOCK), b"")
        data = next((block for block in blocks if not block.isascii() or b"\0" in block), b"")
        data += b"".join(islice(blocks, _SAMPLE_BLOCKS))
    if b"\0" in data or is_unicode(data):
        return None
    return _sure_encoding(data, path, letters())


def text_stream(
    file: IO[bytes], name: FileName, encoding: str | None = None, letters: str = ""
) -> TextIO:
    """The text of an open file, which need not be seekable; ``name`` is for errors.

    Unlike ``decode`` it loses nothing: a bad byte, or a code page in doubt, is an InputError.
    The lines before a bad byte come first. Its ``buffer`` gives the same text as UTF-8, with the
    line ends as they were.
    """
    codec = check_encoding(encoding) if encoding else None
    recoded = _Blocks(_checked(_utf8_blocks(file, name, codec, letters), name))
    return io.TextIOWrapper(io.BufferedReader(recoded, _BLOCK), "utf-8-sig")


def _checked(blocks: Iterator[bytes], name: FileName) -> Iterator[bytes]:
    line, last = 1, b""
    try:
        for number, whole in enumerate(filter(None, blocks)):
            block, zero, _ = whole.partition(b"\0")
            if zero and not number:
                raise InputError(name, _NOT_TEXT)
            line += block.count(b"\n") if number < _BLOCKS_BEFORE_NUMPY else _count_lines(block)
            # Files that were joined end to end have a byte-order mark at each seam.
            seamless = block
            if b"\xef" in block:
                seamless = (last + block).replace(b"\n" + codecs.BOM_UTF8, b"\n")[len(last) :]
            last = block[-1:]
            if seamless:
                yield seamless
            if zero:
                raise InputError(name, "has a zero byte, which is no text. Remove it.", line)
    except UnicodeError as error:
        raise _undecodable(name, error, line) from None


def _count_lines(block: bytes) -> int:
    from corpusmith.text.utf8 import count_lines

    return count_lines(block)


def _utf8_blocks(
    file: IO[bytes], name: FileName, encoding: str | None, letters: str
) -> Iterator[bytes]:
    blocks = iter(lambda: file.read(_BLOCK), b"")
    block = next(blocks, b"")
    encoding = wide_or_marked(block) or encoding
    if not encoding:
        # The choice waits for the first bytes that depend on it, however far down they are.
        while block and block.isascii():
            yield block
            block = next(blocks, b"")
        block += b"".join(islice(blocks, _SAMPLE_BLOCKS))
        encoding = _sure_encoding(block, name, letters)
    if encoding == "utf-8":
        yield from _whole_characters(chain([block], blocks))
    else:
        yield from _recoded(chain([block], blocks), encoding)


def _recoded(blocks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    """The text as UTF-8. What stands before a fault is given before that is raised."""
    decoder = codecs.getincrementaldecoder(encoding)()
    for block in blocks:
        state = decoder.getstate()
        try:
            yield decoder.decode(block).encode()
        except UnicodeDecodeError as error:
            decoder.setstate(state)
            # Counted from the end, since the error's bytes may start in the block before.
            yield decoder.decode(block[: error.start - len(error.object)]).encode()
            raise
    yield decoder.decode(b"", final=True).encode()


def _whole_characters(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """The same UTF-8, checked, and cut only between characters. A fault is raised in its turn."""
    rest = b""
    for number, block in enumerate(blocks):
        data = rest + block
        whole = _sound_start(data) if number >= _BLOCKS_BEFORE_NUMPY else b""
        try:
            whole = whole or data[: codecs.utf_8_decode(data)[1]]
        except UnicodeDecodeError as error:
            yield data[: error.start]
            raise
        rest = data[len(whole) :]
        yield whole
    yield rest.decode().encode()


def _sound_start(data: bytes) -> bytes:
    """All up to the last ASCII character; or nothing, if that has a fault."""
    from corpusmith.text.utf8 import is_utf8

    start = data.rstrip(_NOT_ASCII)
    return start if is_utf8(start) else b""


def _sure_encoding(data: bytes, name: FileName, letters: str) -> str:
    if b"\0" in data:
        raise InputError(name, _NOT_TEXT)
    guess = guess_encoding(data, letters=letters)
    if guess.rival is None:
        return guess.encoding
    readings = (data.decode(page, "replace") for page in (guess.encoding, guess.rival))
    pairs = zip(*(re.split(r"[\x00-@]+", reading) for reading in readings), strict=False)
    one, other = next((pair for pair in pairs if pair[0] != pair[1]), ("", ""))
    raise InputError(
        name,
        f'its encoding is in doubt: it has "{one[:40]}" if it is {guess.encoding}, and '
        f'"{other[:40]}" if it is {guess.rival}. Save it as UTF-8.',
    )


def _undecodable(name: FileName, error: UnicodeError, line: int) -> InputError:
    if not isinstance(error, UnicodeDecodeError):
        return InputError(name, f"cannot be decoded: {error}. Save it as UTF-8.")
    cause = f"the byte 0x{error.object[error.start]:02X} does not fit the file's encoding."
    return InputError(name, f"{cause} Mend it, or save the file as UTF-8.", line)


def _read_stray_bytes(error: UnicodeError) -> tuple[str, int]:
    """A lone bad byte in UTF-8 was pasted from Windows text; a longer run is a cut character."""
    assert isinstance(error, UnicodeDecodeError)
    stray = error.object[error.start : error.end]
    is_lone = len(stray) == 1 and error.end < len(error.object)
    return stray.decode("cp1252", "replace") if is_lone else "\ufffd", error.end


codecs.register_error(_STRAY_BYTES, _read_stray_bytes)


class _Blocks(io.RawIOBase):
    """Blocks of bytes, none of them empty, as a stream."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks, self._rest = blocks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        rest = self._rest or memoryview(next(self._blocks, b""))
        size = min(len(rest), len(buffer))
        buffer[:size], self._rest = rest[:size], rest[size:]
        return size


class _Decompressed(io.RawIOBase):
    """A decompressing stream whose faults name the file."""

    def __init__(self, stream: Any, file: IO[bytes], path: Path) -> None:
        self._stream, self._file, self.name = stream, file, path

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return self._file.seekable()

    def readinto(self, buffer: Any) -> int:
        return self._guarded(self._stream.readinto1, buffer)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._guarded(self._stream.seek, offset, whence)

    def close(self) -> None:
        self._stream.close()
        self._file.close()
        super().close()

    def _guarded(self, action: Any, *arguments: object) -> int:
        try:
            return int(action(*arguments))
        except EOFError:
            cause = "the compressed file is cut short. Copy or download it again."
        except (OSError, zlib.error, lzma.LZMAError) as error:
            cause = f"the compressed file is damaged: {error}."
        raise InputError(self.name, cause)
