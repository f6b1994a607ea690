"""Words in scripts that are written without spaces, and in any script with no language given."""

import re
import threading
from itertools import accumulate, pairwise

import regex

from corpusmith.text.normalise import ZERO_WIDTH_SPACE

UNSPACED = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Line_Break=Complex_Context}]")
"""A character of Chinese, Japanese, Thai, Lao, Khmer, Burmese or a script like them."""
_UNSPACED_BLOCKS = re.compile("[\u0e00-\u109f\u1780-\u1aff\u2e80-\U0010ffff]")
"""The blocks that hold those scripts: a far quicker test."""
WORD_SEPARATORS = "\N{TIBETAN MARK INTERSYLLABIC TSHEG}\N{ETHIOPIC WORDSPACE}"
"""Marks that are written in place of spaces."""

_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}\u200b-\u200d]*")
# ICU knows only Burmese words, and would cut the syllables of Shan, Mon and Karen: after the sign
# that stacks a consonant, or before a final consonant.
_INSIDE_SYLLABLE = regex.compile(r"(?<=\u1039)|(?<=\p{Myanmar})(?=\p{L}\u1037?[\u1039\u103a])")
_own = threading.local()


def find_words(text: str) -> list[str]:
    """The runs of letters and digits, in any script and with no rules of a language.

    Runs without spaces are divided as the tokeniser divides them, and Tibetan into syllables.
    """
    runs = _WORD.findall(text)
    if text.isascii() or not (UNSPACED.search(text) or ZERO_WIDTH_SPACE in text):
        return runs
    return [word for run in runs for word in dictionary_words(run)]


def has_unspaced(text: str) -> bool:
    return not text.isascii() and bool(_UNSPACED_BLOCKS.search(text) and UNSPACED.search(text))


def dictionary_words(run: str) -> list[str]:
    """Divided at the writer's zero-width spaces, which go, and then by ICU's dictionaries."""
    if ZERO_WIDTH_SPACE not in run:
        return _divided(run) if run else []
    return [word for piece in run.split(ZERO_WIDTH_SPACE) if piece for word in _divided(piece)]


def _divided(piece: str) -> list[str]:
    import icu

    if not UNSPACED.search(piece):
        return [piece]
    if not hasattr(_own, "breaks"):
        _own.breaks = icu.BreakIterator.createWordInstance(icu.Locale.getRoot())
    text = icu.UnicodeString(piece)
    _own.breaks.setText(text)
    extents = pairwise([0, *_own.breaks])
    if len(text) == len(piece):
        words = [piece[start:end] for start, end in extents]
    else:
        # ICU counts in UTF-16.
        words = [str(text[start:end]) for start, end in extents]
    return _whole_syllables(words) if "\u103a" in piece or "\u1039" in piece else words


def _whole_syllables(words: list[str]) -> list[str]:
    text = "".join(words)
    inner = accumulate(map(len, words[:-1]))
    cuts = [at for at in inner if not _INSIDE_SYLLABLE.match(text, at)]
    return [text[start:end] for start, end in pairwise([0, *cuts, len(text)])]
