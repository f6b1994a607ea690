"""Languages learned from samples, and how well a text fits each of them and each known one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import regex

from corpusmith.cleaning.langid.py3langid_model import known_languages
from corpusmith.text.char_ngrams import CharacterModel, Floats, Grams
from corpusmith.text.chunk_cache import ChunkCache
from corpusmith.text.normalise import unify_characters

_WORD = regex.compile(r"[\p{L}\p{M}][\p{L}\p{M}']*")
_ADDRESS = re.compile(r"(?:https?://|www\.|[@#])\S+")
_ADDRESS_SIGNS = ("://", "www.", "@", "#")
# Hebrew points, Arabic vowel signs and the tatweel, and stress on Cyrillic vowels.
_READING_AIDS = re.compile(
    "[\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u0640\u064b-\u0652\u0670\u0301]"
    "(?<![^\u0400-\u04ff]\u0301)"
)
_CHUNK = re.compile(r"\S+")
_NAME = "\0"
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
    found = []
    for text, words in zip(texts, _cache_for(language)(texts), strict=True):
        marked = words.decode()
        if marked.startswith(_NAME):
            firsts = (_first_word(chunk[0], language) for chunk in _CHUNK.finditer(text))
            marked = next(filter(None, firsts)) + marked[1:]
        if marked.count(" ") >= marked.count(_NAME):
            common = marked.replace(_NAME, "")[:-1]
            found.append((common, common))
        else:
            found.append(words_for_langid(text, language))
    return found


@lru_cache(2)
def _cache_for(language: str) -> ChunkCache:
    def read(chunks: list[str]) -> Iterator[bytes]:
        return map(_marked_words, _plain("\n".join(["", *chunks]), language).split("\n")[1:])

    return ChunkCache(read)


def _marked_words(chunk: str) -> bytes:
    """Each word in small letters and with a space after it, or else the mark for a name."""
    if chunk.isalpha():
        return _marked(chunk)
    return b"".join(map(_marked, _WORD.findall(chunk)))


def _marked(word: str) -> bytes:
    return (_NAME if word[0].isupper() else _lower([word, ""])).encode()


@lru_cache(1 << 14)
def _first_word(chunk: str, language: str) -> str:
    word = _WORD.search(_plain(f" {chunk}", language))
    return _lower([word[0], ""]) if word else ""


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
        scores = self.known.scores([f" {text} " for text in texts], self._learned)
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
