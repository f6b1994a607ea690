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
from functools import cache
from typing import Any

import numpy as np
import xxhash
from numpy.lib.stride_tricks import sliding_window_view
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


@dataclass(frozen=True)
class HashedWords:
    """A text without its case and punctuation: one hash for each word, in order."""

    hashes: NDArray[np.uint32]
    ends: NDArray[np.uint32]
    """Where each paragraph ends."""

    @classmethod
    def of(cls, paragraphs: Sequence[str]) -> "HashedWords":
        found = word_hashes(paragraphs)
        ends = np.cumsum([len(part) // 4 for part in found]).astype("<u4")
        return cls(np.frombuffer(b"".join(found), "<u4"), ends)

    @classmethod
    def unpacked(cls, hashes: bytes, ends: bytes) -> "HashedWords":
        return cls(np.frombuffer(hashes, "<u4"), np.frombuffer(ends, "<u4"))

    @property
    def sizes(self) -> NDArray[np.int64]:
        return np.diff(self.ends, prepend=0).astype(np.int64)

    def shingles(self) -> Hashes:
        """The distinct sequences by which whole texts are compared, sorted."""
        return distinct(_sequences(self.hashes, min(_SHINGLE, len(self.hashes))))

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

    def paragraph_hashes(self) -> list[int]:
        bounds = zip([0, *self.ends.tolist()], self.ends.tolist(), strict=False)
        return [_signed(self.hashes[start:end].tobytes()) for start, end in bounds]


@dataclass(frozen=True)
class Signature:
    """All that is stored to compare a text with others, as little-endian arrays.

    ``words`` and ``ends`` are the uint32 arrays of ``HashedWords``. ``bands`` has 20 int64 values,
    ``anchors`` sorted and distinct uint64 values, and ``paragraphs`` one int64 for each paragraph.
    """

    words: bytes
    ends: bytes
    bands: bytes
    """MinHash LSH: near copies very likely share one of these."""
    anchors: bytes
    """Some of the 7-grams: paragraphs that have twelve words in a row in common share one."""
    paragraphs: bytes


def paragraph_texts(document: Document) -> list[str]:
    if document.columns:
        return document.text.split("\n")
    return [paragraph.text for paragraph in document.paragraphs]


def sign(document: Document) -> Signature:
    words = HashedWords.of(paragraph_texts(document))
    return Signature(
        words.hashes.tobytes(),
        words.ends.tobytes(),
        _packed(_bands(words.shingles())),
        _anchors(words).astype("<u8").tobytes(),
        _packed(words.paragraph_hashes()),
    )


def similarity(shingles: Hashes, others: Hashes) -> float:
    """Jaccard's coefficient, exactly."""
    shared = int(contained(shingles, others).sum())
    return shared / max(len(shingles) + len(others) - shared, 1)


def contained(hashes: Hashes, among: Hashes) -> NDArray[np.bool_]:
    """For each hash, whether the sorted array ``among`` has it."""
    if not len(among):
        return np.zeros(len(hashes), bool)
    found: NDArray[np.bool_] = among.take(np.searchsorted(among, hashes), mode="clip") == hashes
    return found


def distinct(hashes: Hashes) -> Hashes:
    """Sorted. It is several times quicker than ``np.unique`` on short arrays."""
    hashes = np.sort(hashes)
    return hashes[np.concatenate(([True], hashes[1:] != hashes[:-1]))] if len(hashes) else hashes


def _sequences(words: NDArray[np.uint32], length: int) -> Hashes:
    count = max(len(words) - length + 1, 0)
    hashes = np.zeros(count, np.uint64)
    for offset in range(length):
        hashes = (hashes + words[offset : offset + count]) * _MIX
    return hashes


def _bands(shingles: Hashes) -> list[int]:
    minhash = _empty_minhash().copy()
    values = (shingles >> np.uint64(32)).tolist()
    # In portions, since MinHash makes a matrix with a row for each value.
    for start in range(0, len(values), 4096):
        minhash.update_batch(values[start : start + 4096])
    bands = minhash.hashvalues.astype("<u4").reshape(_BANDS, _ROWS)
    return [_signed(band.tobytes()) for band in bands]


@cache
def _empty_minhash() -> Any:
    from datasketch import MinHash

    return MinHash(_BANDS * _ROWS, seed=1, hashfunc=int, scheme="affine32")


def _anchors(words: HashedWords) -> Hashes:
    """Winnowing: the least of each six 7-grams in a row, and the least of each paragraph."""
    grams, paragraph = words.grams()
    if not len(grams):
        return grams
    least = np.minimum.reduceat(grams, np.flatnonzero(np.diff(paragraph, prepend=-1)))
    if len(grams) < _WINDOW:
        return distinct(least)
    inside = paragraph[: 1 - _WINDOW] == paragraph[_WINDOW - 1 :]
    return distinct(np.concatenate((least, sliding_window_view(grams, _WINDOW).min(1)[inside])))


def _signed(data: bytes) -> int:
    """SQLite's integers are signed."""
    return xxhash.xxh3_64_intdigest(data) - (1 << 63)


def _packed(hashes: list[int]) -> bytes:
    return np.array(hashes, "<i8").tobytes()
