"""What every reader of a lexicon yields."""

from enum import IntFlag
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.morphology.analysis import Analysis

SLOT = "\x00"
"""Stands, in an entry's form and lemma, for the text that one of its patterns matches."""

LONGEST_FORM = 300


class Direction(IntFlag):
    """Whether an entry serves analysis, generation or both."""

    ANALYSIS = 1
    GENERATION = 2
    BOTH = 3


class Clitic(IntFlag):
    """Where a form may stand beside a host, with no space between them."""

    NO = 0
    BEFORE = 1
    AFTER = 2


class LexiconEntry(NamedTuple):
    """One reading of one form. A tuple, because a lexicon has millions."""

    form: str
    lemma: str
    upos: str = MISSING
    feats: str = MISSING
    gloss: str = ""
    """The source's own tags, such as ``n.m.sg``. They follow the lemma in a reading's morphs."""
    direction: Direction = Direction.BOTH
    patterns: tuple[str, ...] = ()
    """A regular expression for each ``SLOT``, as in an entry for all numbers."""
    clitic: Clitic = Clitic.NO

    @property
    def analysis(self) -> Analysis:
        morphs = f"{self.lemma}/{self.gloss}" if self.gloss else MISSING
        return Analysis(self.lemma, self.upos, self.feats, morphs)
