"""What the learned tokeniser knows of each character, as arrays over a text.

Stored weights depend on these numbers, so they may not change within a model version.
"""

import threading
import unicodedata
from typing import NamedTuple

import icu
import numpy as np
import regex

from corpusmith.tagging.model.feature_keys import Array

CONTINUES, BINDS, LINKS = 1, 2, 4
"""A character's part in a grapheme cluster: it may continue one, it may hold the next character in
its own, or it is a virama that joins consonants."""

_CODE_POINTS = 0x110000
_DIGIT, _LETTER = _CODE_POINTS, _CODE_POINTS + 1
_CASES = {"Lu": 1, "Lt": 1, "Ll": 2, "Mn": 3, "Mc": 3}
_ALIKE = {
    **dict.fromkeys("’‘`´ʼʻ", "'"),
    **dict.fromkeys("“”„‟", '"'),
    **dict.fromkeys("‐‑", "-"),
}
_CLUSTER_PARTS = {
    CONTINUES: regex.compile(
        r"[\p{M}\p{GCB=Extend}\p{GCB=SpacingMark}\p{GCB=ZWJ}\p{GCB=V}\p{GCB=T}\p{GCB=RI}]"
    ),
    BINDS: regex.compile(r"[\p{GCB=Prepend}\p{GCB=ZWJ}\p{GCB=L}]"),
    LINKS: regex.compile(r"[\p{InCB=Linker}\p{InSC=Invisible_Stacker}]"),
}


class Characters(NamedTuple):
    """An array for each property, with an item for each character."""

    folded: Array
    """The code point in lower case, with one digit, one apostrophe and one quotation mark."""
    classes: Array
    """One number for the letters of each script, and one for digits; any other is itself."""
    shapes: Array
    """The class, divided further by case and by the part that a letter has in a syllable."""
    cluster_parts: Array


_table = np.zeros((_CODE_POINTS, len(Characters._fields)), np.int32)
"""A row is filled when its character is first met; until then its class is 0."""
_filling = threading.Lock()


def code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


def text_of(codes: Array) -> str:
    return codes.astype("<u4").tobytes().decode("utf-32-le", "surrogatepass")


def describe(codes: Array) -> Characters:
    with _filling:
        rows = _table.take(codes, axis=0)
        if not rows[:, 1].all():
            for code in np.unique(codes[rows[:, 1] == 0]).tolist():
                _table[code] = _properties(chr(code))
            rows = _table.take(codes, axis=0)
    return Characters(*rows.T)


def inside_clusters(parts: Array) -> Array:
    """Whether the gap before each character may lie inside a grapheme cluster."""
    inside = (parts & CONTINUES) > 0
    if not parts.any():
        return inside
    inside[1:] |= (parts[:-1] & BINDS) > 0
    places = np.arange(len(parts))
    last_virama = np.maximum.accumulate(np.where(parts & LINKS, places, -1))
    last_base = np.maximum.accumulate(np.where(parts & CONTINUES, -1, places))
    inside[1:] |= (last_virama > last_base)[:-1]
    return inside


def _properties(char: str) -> tuple[int, int, int, int]:
    parts = sum(part for part, pattern in _CLUSTER_PARTS.items() if pattern.match(char))
    char = _ALIKE.get(char, char)
    code, category = ord(char), unicodedata.category(char)
    if category == "Nd":
        return ord("0"), _DIGIT, _DIGIT, parts
    if category[0] not in "LM":
        return code, code or 1, code, parts
    script = _LETTER + icu.Script.getScript(code).getScriptCode()
    in_syllable = icu.Char.getIntPropertyValue(code, icu.UProperty.INDIC_SYLLABIC_CATEGORY)
    shape = (script << 8) + (in_syllable << 2) + _CASES.get(category, 0)
    return ord(char.lower()[0]), script, shape, parts
