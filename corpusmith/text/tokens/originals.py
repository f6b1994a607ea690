"""Finds, for each token of a respelled or transliterated paragraph, its original spelling.

Words are aligned by Levenshtein distance over tokens, and punctuation apart from them. Where a
changed stretch has unequal numbers of tokens, they are paired by their relative positions.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby

from rapidfuzz.distance import Levenshtein


def align_originals(words: Sequence[str], originals: Sequence[str]) -> list[str]:
    """One original a word. Joined words keep a space; the parts of a split word share it."""
    aligned = list(words)
    # Apart, because a script may have punctuation that another lacks, such as a word divider.
    for wanted in (True, False):
        places = [place for place, word in enumerate(words) if _is_word(word) == wanted]
        sources = [word for word in originals if _is_word(word) == wanted]
        if wanted or len(places) == len(sources):
            found = _align([words[place] for place in places], sources)
            for place, original in zip(places, found, strict=True):
                aligned[place] = original
    return aligned


def _is_word(token: str) -> bool:
    return any(map(str.isalnum, token))


def _align(words: list[str], originals: list[str]) -> Iterator[str]:
    edits = Levenshtein.opcodes(words, originals)
    for _, group in groupby(edits, lambda edit: edit.tag == "equal"):
        run = list(group)
        changed = words[run[0].src_start : run[-1].src_end]
        sources = originals[run[0].dest_start : run[-1].dest_end]
        if len(changed) == len(sources):
            yield from sources
        else:
            yield from _by_length(changed, sources) if changed and sources else changed


def _by_length(words: list[str], originals: list[str]) -> list[str]:
    """Pair two stretches of unequal count by where each word's middle falls in the other."""
    if len(words) > len(originals):
        return [originals[place] for place in _middles(words, originals)]
    gathered: list[list[str]] = [[] for _ in words]
    for original, place in zip(originals, _middles(originals, words), strict=True):
        gathered[place].append(original)
    return [" ".join(group) or word for group, word in zip(gathered, words, strict=True)]


def _middles(words: list[str], others: list[str]) -> list[int]:
    ends, other_ends = list(accumulate(map(len, words))), list(accumulate(map(len, others)))
    scale = other_ends[-1] / ends[-1]
    middles = (end - len(word) / 2 for end, word in zip(ends, words, strict=True))
    return [bisect_right(other_ends, middle * scale) for middle in middles]
