"""The syntax of RTF: groups, control words and text, in the code page of the current font."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

_TOKEN = re.compile(
    rb"\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|((?:\\'[0-9a-fA-F]{2}|\\[\\{}]|[^\\{}])++)|\\(.)|([{}])",
    re.DOTALL,
)
_ESCAPE = re.compile(rb"\\'(..)|\\(.)|[\r\n\0]")
_BARE_MARK = re.compile(rb"\{(?=\*\\[a-z])")
_BARE_ESCAPE = re.compile(rb"(?<!\\)(?='[89a-f][0-9a-f])")
_NO_WORD = re.compile(rb"'(?:[a-f]\d(?!')|[89a-f][0-9a-f]'[89a-f][0-9a-f])")
"""A bare escape that is neither a year, as in '98, nor the start of a word, as in l'eau."""
_CHARSETS = {
    **{77: 10000, 128: 932, 129: 949, 130: 1361, 134: 936, 136: 950, 161: 1253, 162: 1254},
    **{163: 1258, 177: 1255, 178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250, 254: 437},
    **{0: 1252, 83: 10006, 84: 10081, 88: 10029, 89: 10007, 255: 850},
}
_MAC_CODECS = {
    10000: "mac_roman",
    10006: "mac_greek",
    10007: "mac_cyrillic",
    10029: "mac_latin2",
    10079: "mac_iceland",
    10081: "mac_turkish",
}


class Control(NamedTuple):
    """A control word or symbol with its number, or a brace."""

    name: str
    number: int | None = None


def with_lost_backslashes(data: bytes) -> bytes:
    """Mends a file that was pasted into a program's string, which ate ``\\'`` and ``\\*``.

    No escape may be left in it, and it must show the loss in a mark or in several escapes.
    """
    if b"\\'" in data or b"\\*" in data or b"\\bin" in data:
        return data
    if not _BARE_MARK.search(data) and len(_NO_WORD.findall(data)) < 3:
        return data
    data = _BARE_MARK.sub(rb"{\\", data)
    return _BARE_ESCAPE.sub(rb"\\", data) if _NO_WORD.search(data) else data


def tokens(data: bytes) -> Iterator[Control | bytes]:
    """Controls, and runs of text as bytes. The data of ``\\bin`` is passed over."""
    position = 0
    while match := _TOKEN.search(data, position):
        position = match.end()
        word, number, text, symbol, brace = match.groups()
        if word == b"bin":
            position += max(int(number or 0), 0)
        elif text is None:
            name = (word or symbol or brace).decode("latin-1")
            yield Control(name, int(number) if number else None)
        elif text := _ESCAPE.sub(_unescaped, text):
            yield text


def _unescaped(escape: re.Match[bytes]) -> bytes:
    return bytes([int(escape[1], 16)]) if escape[1] else escape[2] or b""


def codec_of(control: Control) -> str | None:
    """The codec that ``\\fcharset``, ``\\cpg`` or ``\\ansicpg`` names, if Python has it."""
    page = _CHARSETS.get(control.number or 0) if control.name == "fcharset" else control.number
    try:
        return codecs.lookup(_MAC_CODECS.get(page or 0, f"cp{page}")).name
    except LookupError:
        return None
