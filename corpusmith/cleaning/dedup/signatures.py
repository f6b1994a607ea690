"""Reduces a text to hashes by which its copies and its repeated paragraphs are found.

``words`` says what the words of a text are, and hashes them.

Whole texts are compared by the Jaccard similarity of their shingles, which are sequences of three
words (Broder 1997, "On the resemblance and containment of documents"). Candidates are found by
locality-sensitive hashing: 100 MinHash values are cut into 20 bands of 5, and each band is hashed.
Texts of similarity s share a band with probability 1 - (1 - s^5)^20, which is 0.47 at 0.5 and above
0.999 at 0.8. The similarity of a candidate is then computed from all its shingles, so the bands can
miss a copy but cannot make a false one.

Paragraphs are compared by their 7-grams, as in onion (Pomikálek 2011). Only some of these, the
anchors, are indexed. They are chosen by winnowing (Schleimer, Wilkerson and Aiken 2003): the least
hash in each window of six, so that any twelve words in a row yield one. A gram that starts
with a syllable is twelve long, which is about seven words.

Every hash here is stored. A change to one needs a new revision of the deduplicate stage.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
import xxhash
from numpy.typing import NDArray

from corpusmith.cleaning.dedup.words import SYLLABLE_BIT, word_hashes
from corpusmith.core.document import Document

GRAM = 7
"""Words in a sequence of the paragraph rule, as in onion."""

_SYLLABLE_GRAM = 12
_SHINGLE = 3
_BANDS, _ROWS = 20, 5
_WINDOW = 6
_MIX = np.uint64(0x9E3779B97F4A7C15)

Hashes = NDArray[np.uint64]
_Integer = TypeVar("_Integer", np.uint64, np.int64)


@dataclass(frozen=True)
class HashedWords:
    """A text without its case and punctuation: one hash for each word, in order."""

    hashes: NDArray[np.uint32]
    ends: NDArray[np.uint32]
    """Where each paragraph ends."""

    @classmethod
    def of(cls, paragraphs: Sequence[str], signs: tuple[str, ...] = ()) -> "HashedWords":
        return cls._joined(word_hashes(paragraphs, signs))

    @classmethod
    def of_each(cls, texts: Sequence[Sequence[str]], signs: tuple[str, ...]) -> list["HashedWords"]:
        found = word_hashes(list(chain.from_iterable(texts)), signs)
        return [cls._joined(found[first:last]) for first, last in pairwise(_firsts(texts))]

    @classmethod
    def _joined(cls, paragraphs: Sequence[bytes]) -> "HashedWords":
        ends = np.array(list(accumulate(len(part) // 4 for part in paragraphs)), np.uint32)
        return cls(np.frombuffer(b"".join(paragraphs), "<u4"), ends)

    @property
    def sizes(self) -> NDArray[np.int64]:
        sizes = self.ends.astype(np.int64)
        sizes[1:] -= self.ends[:-1]
        return sizes

    @cached_property
    def shingles(self) -> Hashes:
        """The distinct sequences by which whole texts are compared, sorted."""
        return distinct(_shingles(self.hashes))

    @cached_property
    def distinct_grams(self) -> Hashes:
        return distinct(self.grams()[0])

    def grams(self) -> tuple[Hashes, NDArray[np.intp]]:
        """Each sequence of seven words within a paragraph, and the number of that paragraph."""
        grams, sizes = _sequences(self.hashes, GRAM), self.sizes
        paragraph = np.repeat(np.arange(len(sizes)), sizes)[: len(grams)]
        room = self.ends[paragraph] - np.arange(len(grams))
        inside = room >= GRAM
        if (is_syllable := self.hashes[: len(grams)] & SYLLABLE_BIT > 0).any():
            longer = _sequences(self.hashes, _SYLLABLE_GRAM)
            np.copyto(grams[: len(longer)], longer, where=is_syllable[: len(longer)])
            inside &= ~is_syllable | (room >= _SYLLABLE_GRAM)
        return grams[inside], paragraph[inside]


class Signature(NamedTuple):
    """All that is stored to find the texts to compare one with, as little-endian 64-bit hashes."""

    bands: bytes
    """MinHash LSH: near copies very likely share one of these 20."""
    anchors: bytes
    """Some of the 7-grams: paragraphs that have twelve words in a row in common share one."""
    paragraphs: bytes
    """One for each paragraph."""
    may_repeat: bool
    """False if no 7-gram comes twice."""


def paragraph_texts(document: Document) -> list[str]:
    if document.columns:
        return document.text.split("\n")
    return [paragraph.text for paragraph in document.paragraphs]


def sign_all(documents: Sequence[Document], signs: tuple[str, ...] = ()) -> list[Signature]:
    """The batch is hashed as one long text: no 7-gram crosses a paragraph's end."""
    texts = list(map(paragraph_texts, documents))
    words, firsts = HashedWords.of(list(chain.from_iterable(texts)), signs), _firsts(texts)
    grams, paragraph = words.grams()
    text_of = np.arange(len(texts)).repeat(np.diff(firsts))
    anchors, anchored = _anchors(grams, paragraph)
    anchor_bounds = pairwise(np.searchsorted(anchored, firsts).tolist())
    repeating = _repeating(grams, text_of[paragraph])
    bounds, minhash = [0, *words.ends.tolist()], _empty_minhash().copy()
    whole = [_signed(words.hashes[start:end].tobytes()) for start, end in pairwise(bounds)]
    return [
        Signature(
            _bands(minhash, _shingles(words.hashes[bounds[first] : bounds[last]])),
            distinct(anchors[slice(*own)]).astype("<u8").tobytes(),
            _packed(whole[first:last]),
            text in repeating,
        )
        for text, ((first, last), own) in enumerate(
            zip(pairwise(firsts), anchor_bounds, strict=True)
        )
    ]


def contained(hashes: Hashes, among: Hashes) -> NDArray[np.bool_]:
    """For each hash, whether the sorted array ``among`` has it."""
    if not len(among):
        return np.zeros(len(hashes), bool)
    found: NDArray[np.bool_] = among.take(np.searchsorted(among, hashes), mode="clip") == hashes
    return found


def distinct(hashes: NDArray[_Integer]) -> NDArray[_Integer]:
    """Sorted. It is several times quicker than ``np.unique``."""
    hashes = np.sort(hashes)
    return hashes[np.concatenate(([True], hashes[1:] != hashes[:-1]))] if len(hashes) else hashes


def _firsts(texts: Sequence[Sequence[str]]) -> list[int]:
    return list(accumulate(map(len, texts), initial=0))


def _sequences(words: NDArray[np.uint32], length: int) -> Hashes:
    count, wide = max(len(words) - length + 1, 0), words.astype(np.uint64)
    hashes = np.zeros(count, np.uint64)
    for offset in range(length):
        hashes += wide[offset : offset + count]
        hashes *= _MIX
    return hashes


def _shingles(words: NDArray[np.uint32]) -> Hashes:
    return _sequences(words, min(_SHINGLE, len(words)))


def _bands(minhash: Any, shingles: Hashes) -> bytes:
    minhash.clear()
    values = (shingles >> np.uint64(32)).tolist()
    # In portions, since MinHash makes a matrix with a row for each value.
    for start in range(0, len(values), 4096):
        minhash.update_batch(values[start : start + 4096])
    least, size = minhash.hashvalues.astype("<u4").tobytes(), 4 * _ROWS
    return _packed([_signed(least[start : start + size]) for start in range(0, len(least), size)])


@cache
def _empty_minhash() -> Any:
    from datasketch import MinHash

    return MinHash(_BANDS * _ROWS, seed=1, hashfunc=int, scheme="affine32")


def _anchors(grams: Hashes, paragraph: NDArray[np.intp]) -> tuple[Hashes, NDArray[np.intp]]:
    """Winnowing: the least of each six 7-grams in a row, or of a paragraph that has fewer.

    They come in the order of their paragraphs, whose numbers are returned too.
    """
    least = grams.copy()
    for offset in range(1, _WINDOW):
        inside = paragraph[offset:] == paragraph[:-offset]
        np.minimum(least[:-offset], grams[offset:], out=least[:-offset], where=inside)
    is_first = np.diff(paragraph, prepend=-1) != 0
    is_whole = np.zeros(len(grams), bool)
    is_whole[: 1 - _WINDOW] = inside
    wanted = is_first | (is_whole & (least != np.roll(least, 1)))
    return least[wanted], paragraph[wanted]


def _repeating(grams: Hashes, text: NDArray[np.intp]) -> set[int]:
    keys = grams + text.astype(np.uint64) * _MIX
    ordered = np.sort(keys)
    return set(text[contained(keys, ordered[1:][ordered[1:] == ordered[:-1]])].tolist())


def _signed(data: bytes) -> int:
    return xxhash.xxh3_64_intdigest(data) - (1 << 63)


def _packed(hashes: list[int]) -> bytes:
    return np.array(hashes, "<i8").tobytes()
