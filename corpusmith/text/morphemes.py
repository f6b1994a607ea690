"""A word's morphemes and their glosses, as token attributes in Leipzig notation.

``morphs`` is ``x-war=ne`` and ``gloss`` is ``CPL-sleep=TOP``: rule 2 of the Leipzig Glossing Rules
(Comrie, Haspelmath and Bickel 2015). Every aligned attribute of a token has the same marks in the
same order, so ``split_morphemes`` pairs them one to one. An unknown piece is ``_``. A mark that is
part of a piece, as in *brother-in-law*, is stored as a look-alike that divides nothing.

An analyser writes ``morphs`` as ``ev/NOUN+ler/PL``. No value here has ``/`` or ``+``.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from corpusmith.core.document import MISSING

MORPHS, GLOSS = "morphs", "gloss"
ANALYSIS, GUESS, PROPOSED = "analysis", "guess", "proposed"
"""An attribute, and its values for glossing that FLEx or a model gave and nobody has approved."""
BOUNDARIES = "-=~"
"""Of an affix, of a clitic and of a reduplicant."""

_MARKS = f"{BOUNDARIES}+/|"
_LOOK_ALIKES = "\u2011\uff1d\uff5e\uff0b\uff0f\uff5c"
_PROTECT, _RESTORE = str.maketrans(_MARKS, _LOOK_ALIKES), str.maketrans(_LOOK_ALIKES, _MARKS)
_PIECE = re.compile(r"([-=~]?)([^-=~]+)(?=([-=~]?))")
_INSIDE_GLOSS = re.compile(r"[.:;,/\\<>()\[\]\s]")
_BETWEEN_SENSES = re.compile(r"\s*[;,/]\s*")


class Morpheme(NamedTuple):
    """One piece of an aligned value. Neighbours share the mark that stands between them."""

    text: str
    before: str = ""
    after: str = ""


def as_typed(value: str) -> str:
    """With the marks themselves in place of their look-alikes. It no longer divides safely."""
    return value.translate(_RESTORE)


def is_aligned(attribute: str) -> bool:
    """Whether a token attribute has one piece for each morpheme."""
    return attribute in (MORPHS, GLOSS) or attribute.startswith(("gloss_", "morph_"))


def glossing(columns: Mapping[str, Sequence[str]]) -> dict[str, Sequence[str]]:
    """The aligned columns that a linguist wrote, which no analyser may replace."""
    is_own = GLOSS in columns or any(
        value != MISSING and not is_analysis(value) for value in columns.get(MORPHS, ())
    )
    return {name: own for name, own in columns.items() if is_own and is_aligned(name)}


def is_analysis(morphs: str) -> bool:
    """Whether a value of ``morphs`` is an analyser's, and so not in Leipzig notation."""
    return "/" in morphs or "+" in morphs


def split_morphemes(value: str) -> list[Morpheme]:
    """The pieces of an aligned value; none if it is missing."""
    if value == MISSING:
        return []
    found = _PIECE.findall(value)
    return [Morpheme(text.translate(_RESTORE), before, after) for before, text, after in found]


def join_morphemes(morphemes: Sequence[Morpheme]) -> str:
    """An aligned value. Two morphemes with no mark between them get a hyphen."""
    if not any(morpheme.text not in ("", MISSING) for morpheme in morphemes):
        return MISSING
    value, mark = "", ""
    for text, before, after in morphemes:
        shared = max(mark, before, key=lambda each: (each not in ("", "-"), each))
        value += (shared or ("-" if value else "")) + (text.translate(_PROTECT) or MISSING)
        mark = after
    return value + mark


def as_written(value: str, unknown: str) -> str:
    """An aligned value for a reader: empty if missing, and with a sign for each unknown piece.

    A hyphen inside a piece stays a look-alike, and lines do not break at it.
    """
    if value == MISSING:
        return ""
    shown = re.sub(r"(?<![^-=~])_(?![^-=~])", unknown, value)
    return shown.translate(str.maketrans(_LOOK_ALIKES[3:], _MARKS[3:]))


def morpheme_names(value: str, attribute: str) -> Iterator[tuple[str, ...]]:
    """What each piece answers to: itself, with its marks, and the parts of a gloss.

    The parts of ``3SG.ERG`` are its labels, and those of ``arm; upper arm`` its senses and words.
    """
    for text, before, after in split_morphemes(value) or [Morpheme(value)]:
        parts = [] if attribute == MORPHS else list(filter(None, _INSIDE_GLOSS.split(text)))
        if parts:
            parts += filter(None, _BETWEEN_SENSES.split(text))
        # A gloss such as see-PST is one piece if its word is not divided.
        if parts and any(map(str.isupper, inner := re.findall(r"[^-=~.:\s]+", text))):
            parts += inner
        yield text, before + text, text + after, before + text + after, *parts, value


def has_marks(text: str) -> bool:
    """Whether a text would not be found, letter for letter, in the value that it is a piece of."""
    return any(mark in text for mark in _MARKS)
