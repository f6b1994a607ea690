"""A reading of a word, and what a grammar, a lexicon or a set of rules must offer."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple, Protocol

from corpusmith.core.document import MISSING
from corpusmith.core.language import Language

LONGEST_WORD = 100


class Analysis(NamedTuple):
    """One reading of a word. What is not known is ``_``."""

    lemma: str
    upos: str = MISSING
    feats: str = MISSING
    """Universal Dependencies features in alphabetical order: ``Case=Nom|Number=Plur``."""
    morphs: str = MISSING
    """The glossed morphs of the whole word: ``millet/NOUN+ler/PL``."""
    guessed: bool = False
    """The stem is in no lexicon."""
    parts: tuple[tuple[str, "Analysis"], ...] = ()
    """Where treebanks divide the word, each part and its reading; the fields above are the
    first part's, or the host's if a clitic stands before it."""


new_analysis: Callable[[tuple[object, ...]], Analysis] = partial(tuple.__new__, Analysis)
"""From all six fields: twice as fast as ``Analysis(...)``, which fills in defaults in Python."""


class Source(Protocol):
    """A source of analyses. Threads may share one.

    It may also have a ``language``; ``knows_capitals``, if it takes words as they are written;
    and ``plain_forms``, which is ``forms`` without those far longer than the shortest.
    """

    def lookup(self, word: str) -> Sequence[Analysis]:
        """The readings of exactly this spelling, the preferred one first."""

    def guess(self, word: str) -> Sequence[Analysis]:
        """Readings with an unknown stem, marked as guessed, the likeliest first."""

    def forms(self, lemma: str, upos: str, feats: str) -> Iterable[tuple[str, Analysis]]:
        """The lemma's forms and their readings, the plainest first.

        ``upos`` and ``feats`` may be empty. They let a source save work: the caller filters.
        """


def parse_feats(feats: str) -> dict[str, str]:
    pairs = (pair.partition("=") for pair in feats.split("|") if pair not in ("", MISSING))
    return {name.strip(): value.strip() for name, _, value in pairs}


def format_feats(feats: dict[str, str]) -> str:
    """Features in the order that Universal Dependencies prescribes, which ignores case."""
    return "|".join(f"{name}={feats[name]}" for name in sorted(feats, key=str.lower)) or MISSING


def spellings(word: str, language: Language) -> list[str]:
    """What a word may be in a lexicon, given that its capitals may be a sentence's or a title's."""
    if word.islower():
        return [word]
    lower = language.lower(word)
    is_all_capitals = word[:2].isupper() and not word[1:].islower()
    return list(
        dict.fromkeys([lower, language.capitalise(lower) if is_all_capitals else word, word])
    )
