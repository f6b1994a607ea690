"""Lines up the lines of a Toolbox bundle, whose columns are made with spaces.

Toolbox pads to equal numbers of bytes, its later versions to equal numbers of characters, and
people to what looks even. Editing then leaves columns ragged. So columns are believed only where
they agree exactly under one of those measures; else boundary marks decide, and last the letters.
"""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise

from corpusmith.corpora.interlinear.tier_evidence import letters
from corpusmith.corpora.interlinear.words import are_bound

_CELL = re.compile(r"(?:[-=] +(?=[^\s=-]))?[^ \t]+")
"""A mark that stands alone belongs to the next cell."""
_MEASURES: tuple[Callable[[str], int], ...] = (
    lambda text: len(text.encode()),
    len,
    lambda text: sum(not unicodedata.combining(letter) for letter in text),
)
_MOST_PAIRS = 2500


def cells(line: str) -> list[str]:
    return [cell.replace(" ", "") for cell in _CELL.findall(line)]


def _starts(line: str, measure: Callable[[str], int]) -> list[int]:
    places = [0, *(cell.start() for cell in _CELL.finditer(line))]
    return list(accumulate(measure(line[a:b]) for a, b in pairwise(places)))


def in_columns(upper: str, lower: str) -> list[int] | None:
    """For each lower cell the upper one that it stands under, if the columns agree exactly."""
    for measure in _MEASURES:
        above, below = _starts(upper, measure), _starts(lower, measure)
        if above and below and (set(above) <= set(below) or set(below) <= set(above)):
            return [max(bisect_right(above, start) - 1, 0) for start in below]
    return None


def by_count(lower: Sequence[str]) -> list[int]:
    """For each morph the number of its word, as the boundary marks show."""
    pairs = pairwise(lower)
    return list(accumulate((not are_bound(*pair) for pair in pairs), initial=0))[: len(lower)]


def owners_of_values(upper: str, lower: str) -> list[int]:
    """For each gloss or the like, the cell above that it belongs to."""
    above, below = cells(upper), cells(lower)
    if len(above) == len(below) and not _has_blank(upper, lower):
        return list(range(len(below)))
    if exact := in_columns(upper, lower):
        return exact
    if len(below) > len(above) and by_count(below)[-1] == len(above) - 1:
        return by_count(below)
    starts = max(
        ((_starts(upper, measure), _starts(lower, measure)) for measure in _MEASURES),
        key=lambda pair: len(set(pair[0]) & set(pair[1])),
    )
    return [max(bisect_right(starts[0], start + 1) - 1, 0) for start in starts[1]]


def _has_blank(upper: str, lower: str) -> bool:
    """Whether the columns are even, and yet one is empty in the lower line."""
    gaps = [gap.span() for gap in re.finditer(" {2,}", lower)]
    for measure in _MEASURES:
        above = _starts(upper, measure)
        edges = [(measure(lower[:start]), measure(lower[:end])) for start, end in gaps]
        if all(end in above for _, end in edges):
            return any(start < place < end - 1 for start, end in edges for place in above)
    return False


def owners_of_morphs(upper: str, lower: str) -> list[int]:
    """For each morph, its word."""
    words, morphs = cells(upper), cells(lower)
    marked = by_count(morphs)
    if marked[-1:] == [len(words) - 1] and all(map(letters, words)):
        return marked
    # Lines with no padding agree only by chance.
    exact = in_columns(upper, lower) if "  " in upper else None
    return exact or _by_letters(words, morphs) or owners_of_values(upper, lower)


def _by_letters(words: Sequence[str], morphs: Sequence[str]) -> list[int] | None:
    """The division of the morphs into runs that best spell the words, by dynamic programming."""
    if not words or len(words) * len(morphs) > _MOST_PAIRS:
        return None
    best: dict[int, tuple[float, list[int]]] = {0: (0.0, [])}
    for number, word in enumerate(map(letters, words)):
        reached: dict[int, tuple[float, list[int]]] = {}
        for start, (score, owners) in best.items():
            for end in range(start, min(start + 12, len(morphs)) + 1):
                is_cut = start < end < len(morphs) and are_bound(morphs[end - 1], morphs[end])
                total = score + _overlap(word, letters("".join(morphs[start:end]))) - is_cut / 2
                if end not in reached or total > reached[end][0]:
                    reached[end] = total, owners + [number] * (end - start)
        best = reached
    return best[len(morphs)][1] if len(morphs) in best else None


def _overlap(first: str, second: str) -> float:
    shared = sum(min(first.count(letter), second.count(letter)) for letter in set(first))
    return 2 * shared / (len(first) + len(second)) if first or second else 1.0
