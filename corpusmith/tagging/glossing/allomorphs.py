"""Finds the letters of a word that stand for each of its morphs.

Linguists often write morphs in their underlying form: *esnazał* is ``esyu-bi-ł``. The word is cut
where the sum of the edit distances between each morph and its stretch is least, by dynamic
programming over the cuts. A stretch may be empty, and the stretches always spell the word.
"""

from collections.abc import Sequence
from functools import lru_cache

LONGEST_WORD = 60
"""A longer word is learned and glossed only as a whole."""

_SUBSTITUTION = 1.2
_VANISHING = 0.3
"""The further cost of a morph that has no letters."""


def allomorphs(word: str, morphs: Sequence[str]) -> tuple[str, ...]:
    if "".join(morphs) == word:
        return tuple(morphs)
    if len(morphs) == 1 or max(len(word), sum(map(len, morphs))) > LONGEST_WORD:
        return (word, *[""] * (len(morphs) - 1))
    best: dict[int, tuple[float, tuple[str, ...]]] = {0: (0.0, ())}
    for morph in morphs:
        reached: dict[int, tuple[float, tuple[str, ...]]] = {}
        for start, (cost, pieces) in best.items():
            for end, distance in enumerate(_distances(morph, word[start:]), start):
                total = cost + distance + _VANISHING * (end == start)
                if end not in reached or total < reached[end][0]:
                    reached[end] = total, (*pieces, word[start:end])
        best = reached
    return best[len(word)][1]


@lru_cache(1 << 14)
def _distances(morph: str, rest: str) -> list[float]:
    """The edit distance from the morph to each beginning of ``rest``."""
    row = [float(length) for length in range(len(rest) + 1)]
    for letter in morph:
        above, row = row, [row[0] + 1]
        for at, other in enumerate(rest):
            changed = above[at] + _SUBSTITUTION * (letter != other)
            row.append(min(changed, above[at + 1] + 1, row[at] + 1))
    return row
