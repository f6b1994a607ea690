"""A text as the string of its letters and digits, and hashes of every stretch of them.

Spaces, punctuation, case and accents are left out, so that neither a file's format nor a tokeniser
nor a cleaning setting makes a difference. A Han character counts three times, and a kana or an
Ethiopic syllable twice, so that a stretch of some length says about as much in every script.

Digests of these letters are stored, and those of erased texts can never be made again: any change
here needs a new ``sketch.VERSION``, with this one kept for the sketches that have it.
"""

import hashlib
import sys
import unicodedata
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray

Letters = NDArray[np.uint32]
Hashes = NDArray[np.uint64]

_SEVERAL = sys.maxunicode + 1
# Both tables are filled in as characters are met. They hold a value plus one, and 0 until then.
_WEIGHTS = np.zeros(sys.maxunicode + 1, np.uint32)
_FOLDED = np.zeros(sys.maxunicode + 1, np.uint32)

_HAN = (range(0x3400, 0xA000), range(0x20000, 0x40000))
_SYLLABLES = (range(0x1200, 0x13A0), range(0x2D80, 0x2DE0), range(0x3040, 0x3100))
_OPTIONAL = (
    range(0x02B9, 0x0370),  # apostrophes that are letters, and accents
    range(0x0591, 0x05C8),  # Hebrew points
    range(0x0640, 0x0641),  # tatweel
    range(0x064B, 0x0660),  # Arabic vowel signs
    range(0xFE00, 0xFE10),  # variation selectors
)
_BASE = 0x9E3779B97F4A7C15
_SPREAD = 0xD6E8FEB86659FD93


def letters_in(text: str) -> Letters:
    """A text with no letter or digit is compared by whatever else it has."""
    letters = _look_up(_FOLDED, _folded, _code_points(text))
    if letters.max(initial=0) == _SEVERAL:
        codes = _code_points(_fold(text))
        letters = codes.repeat(_look_up(_WEIGHTS, _weight, codes))
    else:
        letters = letters.compress(letters != 0)
    return letters if len(letters) else _code_points("".join(text.split()))


def digest_of(content: Letters | bytes) -> bytes:
    """128 bits of the SHA-256 of letters, or of a file's bytes."""
    return hashlib.sha256(content if isinstance(content, bytes) else content.data).digest()[:16]


def rolling_hashes(letters: Letters) -> Callable[[int], Hashes]:
    """A function from a width to the hash of the stretch of that width at each position.

    The hash is Karp and Rabin's polynomial, modulo 2**64. Its high bits are the well mixed ones.
    """
    powers, inverses = _powers(len(letters).bit_length())
    sums = np.zeros(len(letters) + 1, np.uint64)
    np.cumsum(letters * powers[: len(letters)], out=sums[1:])

    def of_width(width: int) -> Hashes:
        hashes = sums[width:] - sums[:-width]
        hashes *= inverses[: len(hashes)]
        return hashes

    return of_width


def _code_points(text: str) -> Letters:
    return np.frombuffer(text.encode("utf-32-le", "replace"), "<u4")


def _fold(text: str) -> str:
    return unicodedata.normalize("NFKD", text).casefold().replace("ı", "i")


def _look_up(table: Letters, value_of: Callable[[int], int], codes: Letters) -> Letters:
    values = table.take(codes)
    if not values.all():
        for code in np.unique(codes[values == 0]).tolist():
            table[code] = value_of(code) + 1
        values = table.take(codes)
    values -= 1
    return values


def _folded(code: int) -> int:
    """The one letter that a character stands for, or 0. With ``_SEVERAL`` the table will not do."""
    letters = "".join(each * _weight(ord(each)) for each in _fold(chr(code)))
    # Normalising may change the order of combining marks.
    if len(letters) > 1 or (letters and unicodedata.combining(letters)):
        return _SEVERAL
    return ord(letters) if letters else 0


def _weight(code: int) -> int:
    """How often a folded character counts."""
    if any(code in block for block in _HAN):
        return 3
    category = unicodedata.category(chr(code))
    # What this Python's Unicode has not assigned is most likely a letter in a later one's.
    is_letter = category[0] in "LMN" or category in ("Cn", "Co")
    if not is_letter or any(code in block for block in _OPTIONAL):
        return 0
    return 2 if any(code in block for block in _SYLLABLES) else 1


@cache
def _powers(bits: int) -> tuple[Hashes, Hashes]:
    """The first ``2**bits`` powers of the base, and their inverses times a spreading factor."""
    factors = np.empty((2, 1 << bits), np.uint64)
    factors[0], factors[1] = _BASE, pow(_BASE, -1, 1 << 64)
    factors[0, 0], factors[1, 0] = 1, _SPREAD
    powers, inverses = np.cumprod(factors, axis=1)
    return powers, inverses
