"""What gives words their attributes, and the two ways to do it without a trained model."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Protocol

import regex

from corpusmith.core.document import MISSING
from corpusmith.core.language import Language
from corpusmith.morphology.analysis import Analysis

Columns = dict[str, list[str]]
Readings = Callable[[str], Sequence[Analysis]]

GUESSED = "yes"
"""The value of the attribute ``guessed`` where the analyser did not know the stem."""
CACHED_WORDS = 1 << 17

_PUNCTUATION = regex.compile(r"\p{P}+")
_NUMBER = regex.compile(r"\d+([.,]\d+)*")
_SIMPLEMMA_CODES = {"no": "nb", "bs": "hbs", "hr": "hbs", "sr": "hbs", "fil": "tl"}


class Labeller(Protocol):
    def label(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        """Attributes for written words; ``ends`` holds the position after each sentence."""


class DictionaryLemmas:
    """Lemmas from simplemma. A word that it cannot place is its own lemma."""

    def __init__(self, language: Language) -> None:
        from simplemma.strategies import DefaultStrategy

        self._language = language
        self._code = _SIMPLEMMA_CODES.get(language.base, language.base)
        self._dictionary = DefaultStrategy()
        self._lemma = lru_cache(CACHED_WORDS)(self._look_up)

    @staticmethod
    def knows(language: Language) -> bool:
        from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

        return _SIMPLEMMA_CODES.get(language.base, language.base) in SUPPORTED_LANGUAGES

    def label(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        firsts = {0, *ends}
        return {"lemma": [self._lemma(word, place in firsts) for place, word in enumerate(words)]}

    def _look_up(self, word: str, first: bool) -> str:
        if len(word) > 100 or not any(map(str.isalpha, word)):
            return word
        small = self._language.lower(word)
        # German nouns keep their capital at the start of a sentence, too.
        prefers_small = word.isupper() or (first and self._code not in ("de", "lb"))
        if prefers_small and self._dictionary.is_dictionary_member(small, self._code):
            word = small
        return self._dictionary.get_lemma(word, self._code) or word


class PreferredReadings:
    """Each word gets its analyser's first reading, whatever the context."""

    def __init__(self, readings: Readings) -> None:
        self._readings = readings
        self._values = lru_cache(CACHED_WORDS)(self._preferred)

    def label(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        rows = [self._values(word) for word in words]
        names = ("lemma", "upos", "feats", "morphs", "guessed", "confidence")
        return {name: [row[place] for row in rows] for place, name in enumerate(names)}

    def _preferred(self, word: str) -> tuple[str, ...]:
        readings = self._readings(word)
        values = reading_values(readings[0] if readings else evident_reading(word))
        return (*values.values(), f"{share_of_first(word, readings):.2f}")


def reading_values(reading: Analysis) -> dict[str, str]:
    return {
        "lemma": reading.lemma,
        "upos": reading.upos,
        "feats": reading.feats,
        "morphs": reading.morphs,
        "guessed": GUESSED if reading.guessed else MISSING,
    }


def evident_reading(word: str) -> Analysis:
    """What the characters alone prove of a word that no analyser knows."""
    if _PUNCTUATION.fullmatch(word):
        return Analysis(word, "PUNCT")
    return Analysis(word, "NUM") if _NUMBER.fullmatch(word) else Analysis(word)


def share_of_first(word: str, readings: Sequence[Analysis]) -> float:
    """The confidence in a choice made without context: one in so many, and none in a guess."""
    if not readings:
        return float(evident_reading(word).upos != MISSING)
    return 0.0 if readings[0].guessed else 1 / len(readings)


def split_sentences(words: Sequence[str], ends: Sequence[int]) -> list[Sequence[str]]:
    return [words[start:end] for start, end in pairwise([0, *ends])]
