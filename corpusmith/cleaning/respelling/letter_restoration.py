"""Restores letters that a keyboard lacked, where the stand-in is itself a letter of the language.

Tajik typed on a Russian keyboard has х for both х and ҳ. Only the word can tell which is meant.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path

import regex

from corpusmith.cleaning.respelling.rules import by_word, recase
from corpusmith.core.language import Language
from corpusmith.text.decoding import read_lines

_WORD = regex.compile(r"[\p{L}\p{M}]+")
_SHORTEST_STEM, _LONGEST_ENDING, _FEWEST_STEMS = 3, 6, 3
_FEWEST_STAND_INS = 25
_RAREST = 0.02
"""Properly written text has far more special letters than this for each stand-in."""


class LetterRestorer:
    """Gives each word the commonest known spelling that would be typed the same.

    ``stand_ins`` maps each special lower-case letter to what is typed for it. ``learn`` takes the
    known spellings, and must come before ``restore``, which caches. An unknown word is tried as a
    known word with a common ending, and otherwise stays as typed.
    """

    def __init__(self, stand_ins: Mapping[str, str], language: Language) -> None:
        self._stand_ins, self._language = stand_ins, language
        self._strip = str.maketrans(dict(stand_ins))
        self._spellings: dict[str, str] = {}
        self.restore = by_word(self._restore_word)

    def is_needed_for(self, text: str) -> bool:
        lower = self._language.lower(text)
        special = sum(map(lower.count, self._stand_ins))
        plain = sum(map(lower.count, set(self._stand_ins.values())))
        return plain >= _FEWEST_STAND_INS and special < plain * _RAREST

    def count_words(self, text: str) -> Counter[str]:
        return Counter(_WORD.findall(self._language.lower(text)))

    def commonest_spellings(self, counts: Mapping[str, int]) -> list[str]:
        """Of all the words that are typed the same, the commonest."""
        best: dict[str, str] = {}
        # Where counts are equal, the word as typed wins.
        for word in sorted(counts, key=lambda w: (counts[w], w == w.translate(self._strip), w)):
            best[word.translate(self._strip)] = word
        return sorted(best.values())

    def learn(self, spellings: Iterable[str]) -> None:
        self._spellings.update((word.translate(self._strip), word) for word in spellings)

    def _restore_word(self, word: str) -> str:
        typed = self._language.lower(word)
        spelling = self._spellings.get(typed) or self._by_parts(typed)
        return word if spelling == typed else recase(spelling, word, self._language)

    def _by_parts(self, typed: str) -> str:
        """An unknown word may be a known one with an ending that other words take."""
        for cut in _cuts(typed):
            if typed[:cut] in self._spellings and typed[cut:] in self._endings:
                # A word's last letter may change before an ending, as Tajik's ӣ does.
                stem = self._spellings[typed[:cut]]
                last = typed[cut - 1] if stem[-1] not in self._inner_letters else stem[-1]
                return stem[:-1] + last + self._endings[typed[cut:]]
        return typed

    @cached_property
    def _endings(self) -> dict[str, str]:
        counts = Counter(
            word[cut:]
            for typed, word in self._spellings.items()
            for cut in _cuts(typed)
            if typed[:cut] in self._spellings
        )
        usual = {ending: count for ending, count in counts.items() if count >= _FEWEST_STEMS}
        return {word.translate(self._strip): word for word in self.commonest_spellings(usual)}

    @cached_property
    def _inner_letters(self) -> set[str]:
        """The letters that are more often inside a word than at its end."""
        inner = Counter("".join(word[:-1] for word in self._spellings.values()))
        return set(inner - Counter(word[-1] for word in self._spellings.values()))


def _cuts(word: str) -> range:
    """The places where an ending may begin, the longest stem first."""
    return range(len(word) - 1, max(len(word) - _LONGEST_ENDING, _SHORTEST_STEM) - 1, -1)


def read_word_counts(path: Path, language: Language) -> Counter[str]:
    """A word list, with or without a count on each line. Running text will also do."""
    counts: Counter[str] = Counter()
    for line in read_lines(path):
        words, numbers = _WORD.findall(language.lower(line)), regex.findall(r"\d{1,15}", line)
        for word in words:
            counts[word] += int(numbers[-1]) if numbers and len(words) == 1 else 1
    return counts
