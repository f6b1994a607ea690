r"""Names and values in one string, for what a format has no place of its own for.

``xpos=Noun;morphs=ev/NOUN``. Whatever would end a name, a value, a line or a CoNLL-U item is
written as ``\u003b`` is.
"""

import re
from collections.abc import Mapping
from functools import lru_cache

VERSION = 1
"""Of the conventions by which exports carry what their formats do not foresee."""
RANGES_VERSION = 2
"""Of a CoNLL-U text with multiword tokens, whose words a reader of version 1 would miscount."""
COMMENTS_VERSION = 3
"""Of a CoNLL-U text with attributes as ordinary comments, or with ranges that are positions."""
STANDOFF_VERSION = 2
"""Of a TEI text with links, glosses or translations, which version 1 had in ``n``."""

_CONTROLS = r"\x00-\x1f\x7f\x85\u2028\u2029\ufffe\uffff"
_IN_TEXT = re.compile(rf"\\(?=[uU])|[{_CONTROLS}]|^\s|\s\Z")
_IN_VALUE = re.compile(rf"{_IN_TEXT.pattern}|[;|]")
_IN_NAME = re.compile(rf"[\\;|=\s{_CONTROLS}]")
_IN_ASCII_NAME = re.compile(r"[^A-Za-z0-9_.:-]")
_ESCAPE = re.compile(r"\\(?:u(?!d[89a-f])([0-9a-f]{4})|U((?:0[1-9a-f]|10)[0-9a-f]{4}))")


def _escape(match: re.Match[str]) -> str:
    code = ord(match[0])
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:06x}"


def encode_text(text: str) -> str:
    """For a value that has a line to itself."""
    return _IN_TEXT.sub(_escape, text)


def encode_value(value: str) -> str:
    return value if value.isalnum() else _IN_VALUE.sub(_escape, value)


@lru_cache(maxsize=1024)
def encode_name(name: str) -> str:
    return _IN_NAME.sub(_escape, name)


def encode_ascii_name(name: str) -> str:
    """For places where a schema allows few characters."""
    return _IN_ASCII_NAME.sub(_escape, name)


def decode_value(text: str) -> str:
    """Undo any of the encodings."""
    if "\\" not in text:
        return text
    return _ESCAPE.sub(lambda match: chr(int(match[1] or match[2], 16)), text)


def encode_pairs(pairs: Mapping[str, str]) -> str:
    return ";".join(f"{encode_name(name)}={encode_value(value)}" for name, value in pairs.items())


def decode_pairs(text: str) -> dict[str, str]:
    items = (item.partition("=") for item in text.split(";") if item)
    return {decode_value(name): decode_value(value) for name, _, value in items}
