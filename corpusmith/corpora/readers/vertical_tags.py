"""The tag lines and the entities of a vertical file, which only looks like XML."""

import re
import sys
from enum import Enum, auto
from typing import NamedTuple

from corpusmith.corpora.attribute_names import plain_name

_TAG = re.compile(r"(/?)([^\W\d][\w.:-]*)(\s.*)?", re.DOTALL)
_NAME = r"""[^\s="'<>]{1,200}"""
_REGULAR = re.compile(rf'\s({_NAME})="([^"]*)"')
_ALL_REGULAR = re.compile(rf"(?:{_REGULAR.pattern})*+\s*")
_LONGEST_IRREGULAR = 8192
"""The search for where a value ends takes quadratic time, if no value ever does."""
# A quote ends a value only before the next attribute: real files leave inner quotes unescaped.
_IRREGULAR = re.compile(
    rf"""\s({_NAME})\s*=\s*(?:(["'])(.*?)\2(?=\s+{_NAME}\s*=|\s*$)|(\S*))""",
    re.DOTALL,
)
_ENTITY = re.compile(r"&(?:(amp|lt|gt|quot|apos)|#([0-9]{1,7})|#x([0-9a-fA-F]{1,6}));")
_NAMED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_SURROGATES = range(0xD800, 0xE000)


class TagKind(Enum):
    """What a tag line is: ``<s>``, ``</s>``, ``<g/>``, or a comment or declaration."""

    START = auto()
    END = auto()
    EMPTY = auto()
    COMMENT = auto()


class Tag(NamedTuple):
    """One tag line. Names are as a query can spell them, and values are unescaped."""

    kind: TagKind
    name: str
    attributes: dict[str, str]


def parse_tag(line: str) -> Tag | None:
    """Parse what follows a line's ``<``. None if the line is a token, such as ``<`` or ``<3``."""
    line = line.rstrip()
    if not line.endswith(">"):
        return None
    if line.startswith(("!", "?")) and "\t" not in line and len(line) > len("!>"):
        return Tag(TagKind.COMMENT, "", {})
    is_empty = line.endswith("/>")
    match = _TAG.fullmatch(line[: -2 if is_empty else -1])
    if not match or ("\t" in line and ">\t" in line):
        return None
    kind = TagKind.END if match[1] else TagKind.EMPTY if is_empty else TagKind.START
    return Tag(kind, plain_name(match[2]), _attributes(match[3]) if match[3] else {})


def _attributes(text: str) -> dict[str, str]:
    if len(text) > _LONGEST_IRREGULAR or _ALL_REGULAR.fullmatch(text):
        return {plain_name(name): unescape(value) for name, value in _REGULAR.findall(text)}
    pairs = _IRREGULAR.findall(text.rstrip())
    return {plain_name(name): unescape(quoted or bare) for name, _, quoted, bare in pairs}


def unescape(text: str) -> str:
    """Resolve XML's own entities, and leave every other ``&`` as it is."""
    return _ENTITY.sub(_character, text) if "&" in text else text


def _character(match: re.Match[str]) -> str:
    if match[1]:
        return _NAMED[match[1]]
    code = int(match[2]) if match[2] else int(match[3], 16)
    return chr(code) if 0 < code <= sys.maxunicode and code not in _SURROGATES else match[0]
