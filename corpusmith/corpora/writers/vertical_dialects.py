"""How a vertical spells names and values for each program that reads it.

The rules are those of ``cwb-encode`` and ``cqp`` 3.4.33, and of ``encodevert`` in Manatee 2.225.8,
the engine of NoSketch Engine.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

_CONTROLS = r"\x00-\x08\x0b-\x1f\x85\u2028\u2029\ufeff"
_IN_LINES = re.compile(f"[{_CONTROLS}]")
_IN_VALUE = re.compile(rf"[\t\n{_CONTROLS}]")
_LIKE_A_TAG = re.compile(r"^(?=</?\w+( .*)?/?>[ \t]*$)", re.MULTILINE)
_CQP_KEYWORDS = """
    asc ascending by cat cd collocate contains count cut def define delete desc descending diff
    difference discard dump exclusive exit expand farthest foreach from group host inclusive info
    inter intersect intersection join keyword left leftmost macro match matchend matches maximal
    meet mu nearest no not null off on randomize reduce reverse right rightmost save set show size
    sleep sort source subset tab tabulate target to undump union unlock user where with within
    without yes
"""


@dataclass(frozen=True)
class Dialect:
    """What one reader of verticals needs."""

    program: str
    """As messages name it; empty for the vertical that ``add`` reads back whole."""
    lines: Callable[[str], str]
    """Escapes token lines, which keep their tabs and line feeds."""
    value: Callable[[str], str]
    """Escapes what stands between an attribute's double quotes."""
    foreign: re.Pattern[str] | None = None
    """What a name may not hold, even in its ASCII spelling."""
    keywords: frozenset[str] = frozenset()
    """In lower case, what no column or structure may be called."""
    longest_value: int = 0
    """In bytes; 0 for no limit."""
    longest_line: int = 0

    def name(self, name: str) -> str:
        if self.foreign is None:
            return name
        spelled = self.foreign.sub("_", name if name.isascii() else _to_ascii()(name))[:60]
        return spelled if re.match(r"[A-Za-z_]", spelled) else f"_{spelled}"


@cache
def _to_ascii() -> Callable[[str], str]:
    import icu

    return icu.Transliterator.createInstance("Any-Latin; Latin-ASCII").transliterate  # type: ignore[no-any-return]


def _entities(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _numbered(match: re.Match[str]) -> str:
    return f"&#{ord(match[0]) or 0xFFFD};"


def _printable(match: re.Match[str]) -> str:
    return " " if match[0].isspace() else "\ufffd"


def _for_cwb(text: str) -> str:
    return _IN_LINES.sub(_stand_in, _entities(text))


def _for_manatee(text: str) -> str:
    # It takes a token such as <s> for a tag, unless a space comes first, which it then strips.
    text = _IN_LINES.sub(_stand_in, text)
    return _LIKE_A_TAG.sub(" ", text) if "<" in text else text


def _stand_in(match: re.Match[str]) -> str:
    """Both programs take any character in a token but these two."""
    return "\ufffd" if match[0] in "\x00\r" else match[0]


def on_one_line(value: str) -> str:
    return _IN_VALUE.sub(_printable, value)


def _backslashed(value: str) -> str:
    return on_one_line(value).replace("\\", "\\\\").replace('"', '\\"')


OWN = Dialect(
    "",
    lambda text: _IN_LINES.sub(_numbered, _entities(text)),
    lambda value: _IN_VALUE.sub(_numbered, _entities(value)).replace('"', "&quot;"),
)
CWB = Dialect(
    "CWB",
    _for_cwb,
    # It decodes the five named entities, and no numbered one.
    lambda value: on_one_line(_entities(value)).replace('"', "&quot;"),
    re.compile(r"[^A-Za-z0-9_-]"),
    frozenset(_CQP_KEYWORDS.split()),
    longest_value=4095,
    longest_line=65_000,
)
SKETCH = Dialect(
    "Sketch Engine",
    _for_manatee,
    _backslashed,
    re.compile(r"[^A-Za-z0-9_]"),
    frozenset({"ccoll", "containing", "f", "meet", "swap", "term", "union", "within", "ws"}),
    longest_value=32_767,
)
PROGRAMS = {"cwb": CWB, "sketch": SKETCH}
DIALECTS = {"vertical": OWN, **PROGRAMS}
"""By the name of the format."""
