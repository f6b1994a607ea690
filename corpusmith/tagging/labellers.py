"""What gives words their attributes, and the two ways to do it without a trained model."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import filterfalse, pairwise
from typing import Protocol

import regex

from corpusmith.core.document import MISSING
from corpusmith.core.language import Language
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.analysis import Analysis, parse_feats

Columns = dict[str, list[str]]
Readings = Callable[[str], Sequence[Analysis]]

GUESSED = "yes"
"""The value of the attribute ``guessed`` where the analyser did not know the stem."""
CACHED_WORDS = 1 << 17

_PUNCTUATION = regex.compile(r"\p{P}+")
_NUMBER = regex.compile(r"\d+([.,]\d+)*")
_SIMPLEMMA_CODES = {"no": "nb", "bs": "hbs", "hr": "hbs", "sr": "hbs", "fil": "tl"}


class Labeller(Protocol):
    """Anything that gives each word of a text its attributes, as one list for each attribute."""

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
        firsts = sentence_starts(words, ends)
        return {"lemma": [self._lemma(word, place in firsts) for place, word in enumerate(words)]}

    def _look_up(self, word: str, first: bool) -> str:
        if len(word) > 100 or not any(map(str.isalpha, word)):
            return word
        lower = self._language.lower(word)
        prefers_lower = word.isupper() or (first and not self._language.alphabet.capital_nouns)
        if prefers_lower and self._dictionary.is_dictionary_member(lower, self._code):
            word = lower
        return self._dictionary.get_lemma(word, self._code) or word


class PreferredReadings:
    """Each word gets its analyser's first reading, or in mid-sentence with a capital, a name."""

    def __init__(self, analyser: Analyser) -> None:
        from corpusmith.morphology.bulk import BulkAnalyser

        self._analyser = BulkAnalyser(analyser)
        self._rows: dict[str, tuple[tuple[str, ...], ...]] = {}
        """For each word, its values in mid-sentence and at the start of one."""

    def label(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        known = self._rows = self._rows if len(self._rows) < CACHED_WORDS else {}
        new = list(dict.fromkeys(filterfalse(known.__contains__, words)))
        for word, readings in zip(new, self._analyser.analyse(new).by_word(), strict=True):
            inside = self._preferred(word, readings, first=False)
            at_start = self._preferred(word, readings, first=True) if word[0].isupper() else inside
            known[word] = inside, at_start
        rows = [known[word][0] for word in words]
        for place in sentence_starts(words, ends) - {len(words)}:
            rows[place] = known[words[place]][1]
        names = ("lemma", "upos", "feats", "morphs", "guessed", "confidence")
        return {name: [row[place] for row in rows] for place, name in enumerate(names)}

    def _preferred(self, word: str, readings: list[Analysis], first: bool) -> tuple[str, ...]:
        if word[0].isupper() and not first and not word.isupper():
            readings = sorted(readings, key=lambda reading: reading.upos != "PROPN")
        values = reading_values(readings[0] if readings else fallback_reading(word))
        return (*values.values(), f"{uniform_confidence(word, readings):.2f}")


def reading_values(reading: Analysis) -> dict[str, str]:
    return {
        "lemma": reading.lemma,
        "upos": reading.upos,
        "feats": reading.feats,
        "morphs": reading.morphs,
        "guessed": GUESSED if reading.guessed else MISSING,
    }


def fallback_reading(word: str) -> Analysis:
    """What the characters alone prove of a word that no analyser knows."""
    if _PUNCTUATION.fullmatch(word):
        return Analysis(word, "PUNCT")
    return Analysis(word, "NUM") if _NUMBER.fullmatch(word) else Analysis(word)


def uniform_confidence(word: str, readings: Sequence[Analysis]) -> float:
    """The confidence in a choice made without context: one in so many, and none in a guess."""
    if not readings:
        return float(fallback_reading(word).upos != MISSING)
    return 0.0 if readings[0].guessed else 1 / len(readings)


def sentence_starts(words: Sequence[str], ends: Sequence[int]) -> set[int]:
    """The position of each sentence's first word, after any opening punctuation."""
    return {
        next((at for at in range(start, end) if words[at][0].isalnum()), start)
        for start, end in pairwise([0, *ends])
    }


def split_sentences(words: Sequence[str], ends: Sequence[int]) -> list[Sequence[str]]:
    return [words[start:end] for start, end in pairwise([0, *ends])]


@lru_cache(CACHED_WORDS)
def disagreement(feats: str, others: str) -> tuple[int, int]:
    """The number of features with contrary values, and of those that are not the same in both."""
    ours, theirs = _parsed(feats), _parsed(others)
    conflicts = sum(theirs.get(name, value) != value for name, value in ours.items())
    return conflicts, len(ours.items() ^ theirs.items())


_parsed = lru_cache(CACHED_WORDS)(parse_feats)
