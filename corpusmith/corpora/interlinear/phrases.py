"""An interlinear text as every format has it: phrases of words of morphs, each with its values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from corpusmith.core.document import MISSING
from corpusmith.text.morphemes import BOUNDARIES, MORPHS, Morpheme, join_morphemes

POS, MORPH_POS, MORPH_TYPE, MORPH_ENTRY = "pos", "morph_pos", "morph_type", "morph_entry"
WORD_GLOSS = "word_gloss"
TRANSLATION, LITERAL, REFERENCE, NOTE = "translation", "literal", "ref", "note"

_UNKNOWN = frozenset({"", "***", MISSING})
"""Toolbox and FLEx write three stars for what they could not analyse."""
_TYPES = {("", "-"): "prefix", ("-", ""): "suffix", ("-", "-"): "infix"}
_TYPES |= {("", "="): "proclitic", ("=", ""): "enclitic"}


@dataclass
class Morph:
    """``form`` has its boundary marks, as in ``-se``. ``values`` are by aligned attribute."""

    form: str
    values: dict[str, str] = field(default_factory=dict)
    is_typed: bool = True
    """Whether its marks are its own, and so tell an affix from a stem."""

    @property
    def morpheme(self) -> Morpheme:
        form = self.form.strip()
        if not (text := form.strip(BOUNDARIES)):
            return Morpheme(form)
        before, after = (edge if edge in BOUNDARIES else "" for edge in (form[0], form[-1]))
        return Morpheme(text.strip(), before, after)

    @property
    def marked_type(self) -> str:
        """What its marks say that it is; empty for a stem."""
        return _TYPES.get(self.morpheme[1:], "") if self.is_typed else ""

    @property
    def is_bound(self) -> bool:
        return self.values.get(MORPH_TYPE, self.marked_type) in _TYPES.values()


@dataclass
class Word:
    """A word or a punctuation mark. ``values`` are by token attribute."""

    form: str
    values: dict[str, str] = field(default_factory=dict)
    morphs: list[Morph] = field(default_factory=list)

    def attributes(self) -> dict[str, str]:
        """The token's attributes. A word with no morphs is glossed as one morpheme."""
        values = {name: value for name, value in self.values.items() if value not in _UNKNOWN}
        if not self.morphs:
            glosses = [name for name in values if name.startswith(WORD_GLOSS)]
            for name in (name for name in glosses if name.removeprefix("word_") not in values):
                values[name.removeprefix("word_")] = join_morphemes([Morpheme(values.pop(name))])
            return values
        pieces = [morph.morpheme for morph in self.morphs]
        aligned = {MORPHS: join_morphemes([_with_text(piece, piece.text) for piece in pieces])}
        for name in dict.fromkeys(name for morph in self.morphs for name in morph.values):
            texts = (_bare(morph.values.get(name, ""), morph.form) for morph in self.morphs)
            aligned[name] = join_morphemes(list(map(_with_text, pieces, texts)))
        types = [morph.marked_type for morph in self.morphs]
        if any(types) and MORPH_TYPE not in aligned:
            texts = (kind or "stem" for kind in types)
            aligned[MORPH_TYPE] = join_morphemes(list(map(_with_text, pieces, texts)))
        stems = (morph.values.get(MORPH_POS, "") for morph in self.morphs if not morph.is_bound)
        if POS not in values and (pos := next(stems, "")) not in _UNKNOWN:
            values[POS] = pos
        return aligned | values


@dataclass
class Phrase:
    """A sentence, with its ``words`` or else its running ``text``. Times are in seconds."""

    text: str = ""
    words: list[Word] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)
    """By attribute of ``s``."""
    who: str = ""
    start: float | None = None
    end: float | None = None
    paragraph: int = 0
    """Neighbours with the same number share a paragraph."""
    turn: Mapping[str, str] = field(default_factory=dict)
    """Further attributes of its ``u``."""


def add_value(values: dict[str, str], name: str, value: str) -> None:
    """A value that is given twice, such as a second note, is kept after the first."""
    if value and value != values.get(name):
        values[name] = f"{values[name]} {value}" if name in values else value


def is_glossed(phrases: Sequence[Phrase]) -> bool:
    return any(word.values or word.morphs for phrase in phrases for word in phrase.words)


def _with_text(piece: Morpheme, text: str) -> Morpheme:
    return piece._replace(text="" if text in _UNKNOWN else text)


def _bare(value: str, form: str) -> str:
    """Toolbox repeats a morph's marks in its gloss."""
    return value.strip(BOUNDARIES + " ") if value.strip(BOUNDARIES) else value * (value == form)
