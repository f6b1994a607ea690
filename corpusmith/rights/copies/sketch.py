"""The digests by which a text's exact and near copies are known.

| part | of | finds |
|---|---|---|
| ``whole`` | all the letters | exact copies |
| ``pieces`` | stretches that do not overlap | near copies, excerpts, the text inside another |
| ``opening`` | a short text's first letters | where to try ``whole`` inside another text |
| ``ends`` | a short text with one stretch left out | copies that differ in one place |

The other text is hashed at every position, as in rsync, so pieces are found wherever they have
moved to. A fine sketch is for a text that the store holds anyway. A coarse one outlasts its text,
and must not give it away. Its pieces are unordered and have gaps between them, so that none leads
to the next. Each keeps one bit for a letter, so that a great many wordings fit it. A digest of
``ends`` confirms only a guess of about four fifths of the text at once. A text that
is ``GUESSABLE`` may be found by trying wordings, and ``erase`` says so.
"""

import hashlib
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import msgspec
import numpy as np

from corpusmith.core.errors import check_version
from corpusmith.rights.copies.letters import Hashes, Letters, digest_of, rolling_hashes

VERSION = 1

GUESSABLE = 40
"""Of a text with fewer letters, whatever tells that it has come back also tells a right guess."""

_SHORT = 200
"""A text of fewer letters has too few pieces to rely on."""
_SENTENCE = 40
"""In a text of fewer letters, another word or number makes another text."""
_SHORTEST_WITH_TYPO = 16
_SHORTEST_INSIDE = 20
_TYPO = 2
_KEPT_LENGTHS = sorted({round(30 * 1.05**step) for step in range(36)})
_GAP_PLACES = 20


class Window(NamedTuple):
    """How many letters a hash covers, and how many of its bits are kept."""

    width: int
    bits: int

    def cut(self, hashes: Hashes) -> Hashes:
        return hashes >> np.uint64(64 - self.bits)


class Grain(NamedTuple):
    """How a text is cut into pieces, and how many of them make a copy."""

    piece: Window
    stride: int
    opening: Window
    fewest: int
    share: float
    """Of the pieces of either text. An edit spoils more of the longer pieces."""


class Ends(NamedTuple):
    """How many letters of a short text a copy has unchanged, and how many it may have in all."""

    kept: int
    longest: int
    with_digits: bool


FINE = Grain(Window(16, 64), 16, Window(16, 64), fewest=3, share=0.5)
COARSE = Grain(Window(32, 32), 40, Window(20, 20), fewest=2, share=0.3)


class Sketch(msgspec.Struct, frozen=True):
    """Stored as MessagePack. ``pieces`` are sorted little-endian 64-bit numbers."""

    version: int
    is_coarse: bool
    whole: bytes
    length: int = 0
    pieces: bytes = b""
    opening: int | None = None
    ends: tuple[bytes, ...] = ()

    @property
    def grain(self) -> Grain:
        return COARSE if self.is_coarse else FINE


def sketch_of(content: Letters | bytes, is_coarse: bool) -> Sketch:
    """The sketch of a file's bytes finds only the same bytes."""
    whole = digest_of(content)
    if isinstance(content, bytes) or len(content) < _SHORTEST_WITH_TYPO:
        return Sketch(VERSION, is_coarse, whole)
    grain, length, hashes = COARSE if is_coarse else FINE, len(content), rolling_hashes(content)
    pieces = np.unique(grain.piece.cut(hashes(grain.piece.width)[:: grain.stride]))
    packed = pieces.astype("<u8").tobytes() if len(pieces) >= grain.fewest else b""
    if length >= _SHORT:
        return Sketch(VERSION, is_coarse, whole, length, packed)
    opening = None
    if length >= _SHORTEST_INSIDE:
        opening = int(grain.opening.cut(hashes(grain.opening.width))[0])
    ends = tuple(sorted(ends_of(content, ends_for(length))))
    return Sketch(VERSION, is_coarse, whole, length, packed, opening, ends)


def ends_for(length: int) -> Ends:
    """How the ends of a short text of this many letters are digested."""
    if length < _SENTENCE:
        return Ends(length - _TYPO, length + _TYPO, with_digits=True)
    # Few different lengths, because the other text is digested once for each.
    kept = _KEPT_LENGTHS[bisect_right(_KEPT_LENGTHS, 0.82 * length) - 1]
    return Ends(kept, kept * 3 // 2, with_digits=False)


def ends_of(letters: Letters, ends: Ends) -> Iterator[bytes]:
    """A digest of the start and the end together, for each place of the gap between them."""
    data, size, kept = letters.tobytes(), letters.itemsize, ends.kept
    digits = b""
    if ends.with_digits:
        digits = letters[(letters >= ord("0")) & (letters <= ord("9"))].tobytes()
    for first in {*range(0, kept, max(1, kept // _GAP_PLACES)), kept}:
        both = data[: first * size] + data[len(data) - (kept - first) * size :]
        yield hashlib.blake2b(both + digits, digest_size=8).digest()


def encode(sketch: Sketch) -> bytes:
    return msgspec.msgpack.encode(sketch)


def decode(data: bytes) -> Sketch:
    sketch = msgspec.msgpack.decode(data, type=Sketch)
    check_version("The sketch of a barred text", sketch.version, VERSION)
    return sketch
