"""Shares a word's letters out among its underlying morphs."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from corpusmith.core.language import Language
from corpusmith.morphology.lexicons.formats.nchlt import Morph, SegmentedWord
from corpusmith.text.words import WORD

_STEM_WEIGHT = 1.6
"""Of two ways to explain a change, the one that leaves the stem whole is taken."""
_MOST_GROWTH = 3
_LONGEST_WORD = 60
_SPELLING = re.compile(r"(?:[^\W\d_]|['’-])*")
_LATENT = re.compile(r"\(.*?\)")


class Piece(NamedTuple):
    """A stretch of the word, and the one or more morphs that have fused into it."""

    surface: str
    morphs: tuple[Morph, ...]

    @property
    def gloss(self) -> str:
        return ".".join(morph.label for morph in self.morphs)


class AlignedWord(NamedTuple):
    """A word cut into pieces whose surfaces join up to it."""

    prefixes: tuple[Piece, ...]
    stem: Piece
    suffixes: tuple[Piece, ...]


def align(word: SegmentedWord, language: Language) -> AlignedWord | None:
    """None if the morphs are too unlike the word, or it has other things than letters."""
    surface, at = language.lower(word.word), word.stem_position
    morphs = [
        Morph(_LATENT.sub("", text), re.sub(r"[^\w.]", "", label) or "X")
        for text, label in word.morphs
    ]
    if len(surface) > _LONGEST_WORD or not _SPELLING.fullmatch(surface):
        return None
    cost, shares = _shares(surface, [language.lower(morph.text) for morph in morphs], at)
    if (
        not (shares and shares[at] and WORD.fullmatch(morphs[at].text))
        or 2 * cost > len(surface) + 2
    ):
        return None
    return AlignedWord(
        _fused(shares[:at], morphs[:at]),
        Piece(shares[at], (morphs[at],)),
        _fused(shares[at + 1 :], morphs[at + 1 :]),
    )


def _shares(surface: str, morphs: Sequence[str], stem: int) -> tuple[float, tuple[str, ...]]:
    """The division with the fewest edits; a letter that two could claim goes to the first."""
    best: dict[int, tuple[float, tuple[str, ...]]] = {0: (0.0, ())}
    for position, morph in enumerate(morphs):
        weight = _STEM_WEIGHT if position == stem else 1.0
        reached: dict[int, tuple[float, tuple[str, ...]]] = {}
        for start, (cost, shares) in sorted(best.items()):
            shortest = start + max(0, len(morph) - _MOST_GROWTH)
            for end in range(shortest, min(len(surface), start + len(morph) + _MOST_GROWTH) + 1):
                total = cost + weight * Levenshtein.distance(surface[start:end], morph)
                if end not in reached or total <= reached[end][0]:
                    reached[end] = total, (*shares, surface[start:end])
        best = reached
    return best.get(len(surface), (0.0, ()))


def _fused(shares: Sequence[str], morphs: Sequence[Morph]) -> tuple[Piece, ...]:
    """A morph with no letters of its own joins the one before it, or else the one after."""
    pieces: list[Piece] = []
    for share, morph in zip(shares, morphs, strict=True):
        if pieces and not (share and pieces[-1].surface):
            pieces[-1] = Piece(pieces[-1].surface + share, (*pieces[-1].morphs, morph))
        else:
            pieces.append(Piece(share, (morph,)))
    return tuple(piece for piece in pieces if piece.surface)
