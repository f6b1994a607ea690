"""Restores letters that a keyboard lacked, where the stand-in is itself a letter of the language.

Tajik typed on a Russian keyboard has х for both х and ҳ. Only the word can tell which is meant.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

import regex

from corpusmith.cleaning.respelling.rules import by_word, recase
from corpusmith.core.decoding import read_lines
from corpusmith.core.language import Language

_WORD = regex.compile(r"[\p{L}\p{M}]+")
_FEWEST_STAND_INS = 25
_RAREST = 0.02
"""Properly written text has far more special letters than this for each stand-in."""


class Substitutes:
    """``stand_ins`` maps each special small letter to what is typed for it."""

    def __init__(self, stand_ins: Mapping[str, str], language: Language) -> None:
        self._stand_ins, self._language = stand_ins, language
        self._strip = str.maketrans(dict(stand_ins))
        self._spellings: dict[str, str] = {}
        self.restore = by_word(self._restore_word)

    def are_used_in(self, text: str) -> bool:
        small = self._language.lower(text)
        special = sum(map(small.count, self._stand_ins))
        plain = sum(map(small.count, set(self._stand_ins.values())))
        return plain >= _FEWEST_STAND_INS and special < plain * _RAREST

    def count_words(self, text: str) -> Counter[str]:
        return Counter(_WORD.findall(self._language.lower(text)))

    def commonest_spellings(self, counts: Mapping[str, int]) -> list[str]:
        """The words with special letters that outnumber all others that are typed the same."""
        best: dict[str, str] = {}
        # Where counts are equal, the word as typed wins.
        for word in sorted(counts, key=lambda w: (counts[w], w == w.translate(self._strip), w)):
            best[word.translate(self._strip)] = word
        return sorted(word for typed, word in best.items() if word != typed)

    def learn(self, spellings: Iterable[str]) -> None:
        self._spellings.update((word.translate(self._strip), word) for word in spellings)

    def _restore_word(self, word: str) -> str:
        spelling = self._spellings.get(self._language.lower(word))
        return recase(spelling, word, self._language) if spelling else word


def read_word_counts(path: Path, language: Language) -> Counter[str]:
    """A word list, with or without a count on each line. Running text will also do."""
    counts: Counter[str] = Counter()
    for line in read_lines(path):
        words, numbers = _WORD.findall(language.lower(line)), regex.findall(r"\d{1,15}", line)
        for word in words:
            counts[word] += int(numbers[-1]) if numbers and len(words) == 1 else 1
    return counts
