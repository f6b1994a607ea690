"""Languages learned from samples, and how well a text fits each of them and each known one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import regex

from corpusmith.cleaning.langid.py3langid_model import known_languages
from corpusmith.text.char_ngrams import CharacterModel, Floats, Grams
from corpusmith.text.normalise import unify_characters
from corpusmith.text.tokens.chunks import ChunkCache, Chunks

_WORD = regex.compile(r"[\p{L}\p{M}][\p{L}\p{M}']*")
_ADDRESS = re.compile(r"(?:https?://|www\.|[@#])\S+")
_ADDRESS_SIGNS = ("://", "www.", "@", "#")
# Hebrew points, Arabic vowel signs and the tatweel, and stress on Cyrillic vowels.
_READING_AIDS = re.compile(
    "[\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u0640\u064b-\u0652\u0670\u0301]"
    "(?<![^\u0400-\u04ff]\u0301)"
)
_KNOWN_WITH_POINTS = "hbo"
_CHARACTER_WEIGHT = 0.6
"""Of the character models, beside py3langid's features."""


def words_for_langid(text: str, language: str = "") -> tuple[str, str]:
    """A text's words in small letters, as they are judged; and those of them that are not names.

    Addresses go. Names go unless they are most of the words. The marks that only some texts add
    for their readers go too, since the model takes them for another language. ``language`` is
    the corpus's.
    """
    words = _WORD.findall(_plain(text, language))
    common = words[:1] + [word for word in words[1:] if not word[0].isupper()]
    lower = _lower(common)
    if len(common) * 2 >= len(words):
        return lower, lower
    is_upper = _ADDRESS.sub(" ", text).isupper()
    return _lower(words), _lower(words) if is_upper else lower


def all_words_for_langid(texts: Sequence[str], language: str = "") -> list[tuple[str, str]]:
    """The same of many texts, with each distinct chunk read once."""
    chunks = Chunks(texts)
    known = _cache_for(language)(chunks.distinct)
    entries = chunks.spread(known)
    commons, names = (chunks.spread([entry[place] for entry in known]) for place in (1, 2))
    found = []
    for text, (start, end) in zip(texts, chunks.bounds, strict=True):
        while start < end and not entries[start].first:
            start += 1
        common = "".join([entries[start].first, *commons[start + 1 : end]]) if start < end else ""
        # It may count the first word as a name too, and so leaves a close case to the slow way.
        if common.count(" ") >= sum(names[start:end]):
            found.append((common[:-1], common[:-1]))
        else:
            found.append(words_for_langid(text, language))
    return found


class _ChunkWords(NamedTuple):
    """A chunk's words in small letters, each with a space after it."""

    first: str
    """Where it begins a text: its first word counts as no name."""
    common: str
    names: int


@lru_cache(2)
def _cache_for(language: str) -> ChunkCache[_ChunkWords]:
    def read(chunks: list[str]) -> Iterator[_ChunkWords]:
        return map(_chunk_words, _plain("\n".join(["", *chunks]), language).split("\n")[1:])

    return ChunkCache(read)


def _chunk_words(chunk: str) -> _ChunkWords:
    if chunk.isalpha():
        lower = _lower([chunk, ""])
        return _ChunkWords(lower, "", 1) if chunk[0].isupper() else _ChunkWords(lower, lower, 0)
    words = _WORD.findall(chunk)
    common = [word for word in words if not word[0].isupper()]
    first = words[:1] + common if words and words[0][0].isupper() else common
    return _ChunkWords(_lower([*first, ""]), _lower([*common, ""]), len(words) - len(common))


def _plain(text: str, language: str) -> str:
    if any(map(text.__contains__, _ADDRESS_SIGNS)):
        text = _ADDRESS.sub(" ", text)
    if not text.isascii() and language != _KNOWN_WITH_POINTS:
        text = _READING_AIDS.sub("", text)
    return unify_characters(text)


def _lower(words: list[str]) -> str:
    return " ".join(words).replace("İ", "i").lower()


@dataclass(frozen=True)
class Sample:
    """Running text in one language, with that language's code."""

    code: str
    lines: Sequence[str]


@dataclass(frozen=True)
class Likelihoods:
    """Log-likelihoods, with a row for each text."""

    known: Floats
    """A column for each of py3langid's languages."""
    sampled: Floats
    """A column for each sample, on the same scale."""
    refined: Floats
    """A column for each sample, comparable only among themselves."""
    gain: Floats
    """How much better than letter frequencies each sample's sequences predict the text."""


class LanguageProfiles:
    """Scores texts in py3langid's languages and in those of the samples.

    Each sample gives two models: a column of weights for py3langid's features, which can be
    compared with the built-in languages, and a character n-gram model, which tells samples of close
    languages apart. Columns of the results are in the order of the samples.
    """

    def __init__(self, samples: Sequence[Sample], language: str = "") -> None:
        self.known = known_languages()
        self._models, self._columns, learned = [], [], []
        for sample in samples:
            lines = [words_for_langid(line, language)[0] for line in sample.lines]
            base = sample.code.partition("-")[0]
            self._models.append(CharacterModel(lines))
            self._columns.append(self.known.columns_of(base))
            learned.append(self.known.learn([f" {line} " for line in lines], base))
        self._learned = np.stack(learned, axis=1) if learned else None

    def likelihoods(self, texts: Sequence[str], by_characters: bool = True) -> Likelihoods:
        """``texts`` come from ``words_for_langid``. ``refined`` and ``gain`` need characters."""
        scores = self.known.scores([f" {text} " for text in texts], self._learned).astype(float)
        known, sampled = np.split(scores, [len(self.known.codes)], axis=1)
        refined, gain = sampled.copy(), np.zeros_like(sampled)
        grams = Grams(texts) if by_characters and self._models else None
        for number, (model, columns) in enumerate(zip(self._models, self._columns, strict=True)):
            sampled[:, number] = np.c_[sampled[:, number], known[:, columns]].max(axis=1)
            if grams:
                by_sequences, by_letters = model.log_probabilities(grams)
                refined[:, number] = sampled[:, number] + _CHARACTER_WEIGHT * by_sequences
                gain[:, number] = by_sequences - by_letters
        return Likelihoods(known, sampled, refined, gain)
