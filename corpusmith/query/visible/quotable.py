"""The part of a concordance-only text that may be shown.

It is the first quarter of every 120 tokens, and of what is left at the end. It depends on nothing
but the text's length, so no query, sample, order or setting can bring another token into view.
"""

import re

import numpy as np

from corpusmith.query.positions import Ints, Mask, ranges
from corpusmith.query.regions import Regions

_PERIOD = 120
_ONE_IN = 4
_PASSAGE_WORDS = 3
_PASSAGE_CHARACTERS = 30
_OF_A_TURN = ("speaker", "id", "n", "type", "start", "end", "dur")
"""A turn's other attributes may be tiers of its transcript, under any name."""
_OF_ANY_LENGTH = re.compile(
    r"(?:translation|literal|note|comment|transcription|translit(?:eration)?|text)(?:_.+)?|.+_line"
)


def quotable_regions(bounds: Ints, is_restricted: Mask) -> Regions:
    """For texts with these bounds: the stretches of each restricted one, and the others whole."""
    counts = np.where(is_restricted, -(-np.diff(bounds) // _PERIOD), 1)
    rows = np.repeat(np.arange(len(counts)), counts)
    starts = bounds[rows] + _PERIOD * ranges(np.zeros_like(counts), counts)
    rest = bounds[rows + 1] - starts
    lengths = np.where(is_restricted[rows], np.minimum(rest, _PERIOD) // _ONE_IN, rest)
    return Regions(starts.astype(bounds.dtype), (starts + lengths).astype(bounds.dtype))


def may_retell(structure: str, name: str, value: str) -> bool:
    """Whether a span's attribute is long, or is one that says a sentence again, if in one word."""
    if structure == "u" and name not in _OF_A_TURN:
        return True
    if structure == "s" and _OF_ANY_LENGTH.fullmatch(name):
        return True
    return len(value) > _PASSAGE_CHARACTERS or len(value.split()) >= _PASSAGE_WORDS
