"""Words as numbers, and in a rough Latin spelling that can be compared across scripts."""

import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import chain
from typing import Any, TypeVar

import numpy as np
import regex
from numpy.typing import NDArray

Array = NDArray[Any]
Key = TypeVar("Key", bound=Hashable)

_HAN = regex.compile(r"\p{Han}")
_NOT_SPELLING = regex.compile(r"[\p{M}\p{Lm}\p{Cf}'’`]")
_ACCENTS = re.compile("[\u0300-\u036f]")
_DOUBLED = re.compile(r"([a-z])\1+")
_ALIKE = str.maketrans("cqzywj", "kksivi")
_MARKS = str.maketrans(
    dict.fromkeys("„“”«»‹›「」『』", '"')
    | dict.fromkeys("‘’‚", "'")
    | dict.fromkeys("–—―", "-")
    | dict.fromkeys("。।॥።۔։။។", ".")
    | dict.fromkeys("、،፣၊", ",")
    | dict.fromkeys("؟፧", "?")
    | dict.fromkeys("؛፤", ";")
)


@dataclass(frozen=True)
class NumberedText:
    """Sentences of words. Sentence ``n`` is ``tokens[starts[n]:starts[n + 1]]``."""

    words: list[str]
    """Each different word in lower case; a token is a place in this list."""
    tokens: Array
    starts: Array

    @classmethod
    def of(cls, sentences: Sequence[Sequence[str]]) -> "NumberedText":
        written, tokens = numbered(chain.from_iterable(sentences))
        words, lower = numbered(unicodedata.normalize("NFC", word).lower() for word in written)
        return cls(words, lower[tokens], np.cumsum([0, *map(len, sentences)]))

    @cached_property
    def spellings(self) -> list[str]:
        return [rough_spelling(word) for word in self.words]

    @cached_property
    def frequencies(self) -> Array:
        return np.bincount(self.tokens, minlength=len(self.words))

    def stems(self, letters: int, from_end: bool = False) -> Array:
        """For each word, a number that it shares with the words that begin or end like it."""
        return numbered(_stem(spelling, letters, from_end) for spelling in self.spellings)[1]


def numbered(keys: Iterable[Key]) -> tuple[list[Key], Array]:
    """The different keys as they first come, and the place of each given key among them."""
    given = list(keys)
    numbers = {key: number for number, key in enumerate(dict.fromkeys(given))}
    return list(numbers), np.fromiter(map(numbers.__getitem__, given), np.int32, len(given))


@lru_cache(1 << 16)
def rough_spelling(word: str) -> str:
    """A lower-case word in Latin letters, without the differences that borrowing often makes.

    Digits and punctuation become ASCII. Han characters stay, as they tell more than their sound.
    """
    if (
        not word.isascii()
        and (bare := _ACCENTS.sub("", unicodedata.normalize("NFD", word))).isascii()
    ):
        word = bare
    if not word.isascii():
        word = unicodedata.normalize("NFKC", word).translate(_MARKS)
        word = "".join(str(unicodedata.decimal(char, char)) for char in word)
        if not _HAN.search(word):
            word = _romaniser().transliterate(word).lower()
    word = _NOT_SPELLING.sub("", word) or word
    word = word.replace("ph", "f").replace("th", "t").replace("x", "ks")
    return _DOUBLED.sub(r"\1", word.translate(_ALIKE))


def _stem(spelling: str, letters: int, from_end: bool) -> str:
    if spelling[:1].isdigit():
        return "".join(filter(str.isdigit, spelling))
    size = max(1, letters - 3) if _HAN.match(spelling) else letters
    if not from_end:
        return spelling[:size]
    # Even a language that inflects at the front often changes a final vowel.
    return (spelling.rstrip("aeiou") if len(spelling) > letters else spelling)[-size:]


@cache
def _romaniser() -> Any:
    import icu

    return icu.Transliterator.createInstance("Any-Latin; Latin-ASCII")
