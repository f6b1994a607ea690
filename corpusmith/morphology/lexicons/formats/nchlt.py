"""Words divided into labelled morphemes, as the NCHLT corpora give them.

A line is ``word | surface division | labelled surface morphs | labelled underlying morphs``. The
middle columns may be left out. A morph is ``nga[AdvPre]``; ``nga/AdvPre+u/NPrePre`` is read too.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from corpusmith.core.errors import InputError
from corpusmith.morphology.lexicons.tagsets import lexicon_tagset
from corpusmith.morphology.tagset import Tagset
from corpusmith.text.conllu import UPOS
from corpusmith.text.decoding import read_lines

_COLUMNS = re.compile(r"\s+\|\s+|\s*\t\s*")
_BRACKETED = re.compile(r"([^\[\]]*)\[([^\[\]]+)\]")
_STEM_LABEL = re.compile(r"stem|root", re.IGNORECASE)


class Morph(NamedTuple):
    """A morph with its gloss or part of speech."""

    text: str
    label: str

    @property
    def upos(self) -> str:
        """The part of speech of a word whose stem this is."""
        if self.label in UPOS:
            return self.label
        return _labels().universal([self.label.rstrip("0123456789")])[0]


class SegmentedWord(NamedTuple):
    """A word with its labelled morphs."""

    word: str
    morphs: tuple[Morph, ...]
    """In their underlying shapes, which need not join up to the word."""

    @property
    def stem_position(self) -> int:
        """Which morph is the stem: the first so labelled or with a UPOS, or else the longest."""
        for position, morph in enumerate(self.morphs):
            if _STEM_LABEL.search(morph.label) or morph.label in UPOS:
                return position
        return max(range(len(self.morphs)), key=lambda at: (len(self.morphs[at].text), at))


def is_segmented(line: str) -> bool:
    word, *others = _COLUMNS.split(line.strip())
    return bool(word and others and _BRACKETED.match(others[-1]))


def read_segmented(path: Path, encoding: str | None = None) -> Iterator[SegmentedWord]:
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not line.strip() or line.startswith("# "):
            continue
        word, *others = _COLUMNS.split(unicodedata.normalize("NFC", line.strip()))
        morphs = parse_morphs(others[-1]) if others else ()
        if not morphs:
            cause = 'a line is a word, a tab or " | ", and morphs such as u[NPrePre]mu[BPre].'
            raise InputError(path, cause, number)
        yield SegmentedWord(word, morphs)


def parse_morphs(text: str) -> tuple[Morph, ...]:
    if found := _BRACKETED.findall(text):
        return tuple(Morph(*pair) for pair in found)
    pieces = (piece.rpartition("/") for piece in text.split("+"))
    return tuple(Morph(morph, label) for morph, slash, label in pieces if slash)


@cache
def _labels() -> Tagset:
    return lexicon_tagset("nchlt")
