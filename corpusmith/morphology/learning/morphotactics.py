"""Counts what analysed words show: the order of morphemes, their shapes, and the stems."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from corpusmith.core.document import MISSING
from corpusmith.core.language import Language
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.learning.alignment import AlignedWord, Piece, align
from corpusmith.morphology.lexicons.formats.nchlt import Morph, SegmentedWord, parse_morphs

PREFIX, STEM, SUFFIX = range(3)


class Slot(NamedTuple):
    """A morpheme's label, and whether it is a ``PREFIX``, a ``STEM`` or a ``SUFFIX``."""

    side: int
    label: str


class StemChange(NamedTuple):
    stem_class: str
    old: str
    new: str
    at_start: bool


@dataclass
class Morphotactics:
    """Counts of what follows what, of affixes' shapes, and of stems.

    In ``order``, ``None`` stands for the edge of the word.
    """

    words: int = 0
    skipped: int = 0
    order: defaultdict[Slot | None, Counter[Slot | None]] = field(
        default_factory=lambda: defaultdict(Counter)
    )
    affixes: defaultdict[Slot, defaultdict[Piece, Counter[str]]] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(Counter))
    )
    """For each shape of an affix, the letters that were seen to follow it."""
    stems: defaultdict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    changes: defaultdict[StemChange, Counter[str]] = field(
        default_factory=lambda: defaultdict(Counter)
    )
    """For each change in a stem, the glosses of the neighbours beside which it was seen."""


def observe(words: Iterable[SegmentedWord], language: Language) -> Morphotactics:
    seen = Morphotactics()
    for word in dict.fromkeys(words):
        if aligned := align(word, language):
            seen.words += 1
            _note_order(seen, aligned)
            _note_stem(seen, aligned, language)
        else:
            seen.skipped += 1
    return seen


def analysed_words(words: Iterable[str], analyser: Analyser) -> Iterator[SegmentedWord]:
    """Each word as the analyser prefers to divide it, with the lemma for its stem."""
    for word in words:
        for analysis in analyser.analyse(word)[:1]:
            morphs = parse_morphs(analysis.morphs) if analysis.morphs != MISSING else ()
            if morphs:
                yield SegmentedWord(word, morphs)


def stem_class(stem: Morph) -> str:
    upos = "X" if stem.upos == MISSING else stem.upos
    return upos if stem.label == upos else f"{upos}.{stem.label}"


def _note_order(seen: Morphotactics, word: AlignedWord) -> None:
    previous = None
    pieces = [
        *((PREFIX, piece) for piece in word.prefixes),
        (STEM, word.stem),
        *((SUFFIX, piece) for piece in word.suffixes),
    ]
    following = [*(piece.surface[0] for _, piece in pieces[1:]), ""]
    for (side, piece), letter in zip(pieces, following, strict=True):
        if side == STEM:
            first = last = Slot(STEM, stem_class(piece.morphs[0]))
        else:
            first, last = Slot(side, piece.morphs[0].label), Slot(side, piece.morphs[-1].label)
            lowered = tuple(morph._replace(text=morph.text.lower()) for morph in piece.morphs)
            seen.affixes[first][piece._replace(morphs=lowered)][letter] += 1
        seen.order[previous][first] += 1
        previous = last
    seen.order[previous][None] += 1


def _note_stem(seen: Morphotactics, word: AlignedWord, language: Language) -> None:
    name, lemma = stem_class(word.stem.morphs[0]), word.stem.morphs[0].text
    seen.stems[name][lemma] += 1
    old, new = language.lower(lemma), word.stem.surface
    start, end = Prefix.similarity(old, new), Postfix.similarity(old, new)
    if old == new:
        return
    # One unchanged letter is kept with a mere loss or gain, as its context.
    if start > end and word.suffixes:
        start -= start in (len(old), len(new))
        seen.changes[StemChange(name, old[start:], new[start:], False)][word.suffixes[0].gloss] += 1
    elif end > start and word.prefixes:
        end -= end in (len(old), len(new))
        change = StemChange(name, old[: len(old) - end], new[: len(new) - end], True)
        seen.changes[change][word.prefixes[-1].gloss] += 1
