"""Words that are written together with their clitics, such as Welsh ``mae'r`` or ``l'homme``.

A word is divided as lt-proc divides it: from the left, by the longest entry each time. An ordinary
entry cannot end before a letter or digit, and a clitic can end anywhere. The division stands only
if every piece is known, and each cut has a clitic on one side that leans across it.
"""

from collections.abc import Callable, Sequence
from itertools import islice, pairwise, product

import regex

from corpusmith.morphology.analysis import Analysis
from corpusmith.morphology.lexicons.entries import Clitic

MOST_READINGS = 200
_INSIDE_WORD = regex.compile(r"[\p{L}\p{M}\p{N}]")

Piece = tuple[str, Sequence[Analysis]]
"""A part of a written word, with its readings."""


def divide(
    word: str, lookup: Callable[[str], Sequence[Analysis]], clitic: Callable[[str], Clitic]
) -> list[Piece]:
    """The word's pieces, or none if it cannot be divided."""
    pieces: list[Piece] = []
    while word:
        ends = range(len(word), 0, -1)
        starts = (word[:e] for e in ends if not _INSIDE_WORD.match(word, e) or clitic(word[:e]))
        piece = next(((text, found) for text in starts if (found := lookup(text))), None)
        if piece is None:
            return []
        pieces.append(piece)
        word = word[len(piece[0]) :]
    kinds = [clitic(text) for text, _ in pieces]
    leans = (Clitic.BEFORE in left or Clitic.AFTER in right for left, right in pairwise(kinds))
    return pieces if all(leans) else []


def joined_readings(pieces: Sequence[Piece]) -> list[Analysis]:
    """Each choice of the pieces' readings. The host gives the lemma, class and features.

    The host is the longest piece that has a letter at both ends, or else the longest.
    """
    if len(pieces) < 2:
        return [reading for _, readings in pieces for reading in readings]
    texts = [text for text, _ in pieces]
    host = texts.index(max(texts, key=lambda text: (not _is_elided(text), len(text))))
    choices = islice(product(*(readings for _, readings in pieces)), MOST_READINGS)
    return [
        chosen[host]._replace(
            morphs="+".join(reading.morphs for reading in chosen),
            parts=tuple(zip(texts, chosen, strict=True)),
        )
        for chosen in choices
    ]


def without_clitics(word: str, clitic: Callable[[str], Clitic]) -> str:
    """An unknown word without the clitics that an apostrophe or a hyphen sets off."""
    cuts = [at for at in range(1, len(word)) if _is_elided(word[at - 1 : at + 1])]
    start = max((at for at in cuts if Clitic.BEFORE in clitic(word[:at])), default=0)
    ends = (at for at in cuts if at > start and Clitic.AFTER in clitic(word[at:]))
    host = word[start : min(ends, default=len(word))]
    return word if _is_elided(host) else host


def _is_elided(text: str) -> bool:
    return not (_INSIDE_WORD.match(text[0]) and _INSIDE_WORD.match(text[-1]))
