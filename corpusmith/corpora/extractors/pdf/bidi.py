"""Turns a line from the order on the page into the order of reading.

ICU runs the Unicode Bidirectional Algorithm (UAX #9) backwards, so numbers and Latin words keep
their direction. It is given one character for each cluster: the letters of a ligature and the
marks on a letter are in reading order already.
"""

import re
import unicodedata
from functools import cache

import icu

_OPENING, _CLOSING = "([{«‹", ")]}»›"
_MIRRORED = str.maketrans(_OPENING + _CLOSING, _CLOSING + _OPENING)
_STAND_INS = {"L": "a", "R": "א", "AL": "ا", "EN": "1", "AN": "١", "BN": "\u200c", "WS": " "}
_IN_A_WORD = r"[^\Wـ]|[\u064b-\u0652]"
_JUSTIFYING_STROKES = re.compile(rf"(?<={_IN_A_WORD})(?:\u200c?ـ)+\u200c?(?={_IN_A_WORD})")


@cache
def is_right_to_left(text: str) -> bool:
    return bool(text) and unicodedata.bidirectional(text[0]) in ("R", "AL")


def in_reading_order(clusters: list[str], on_right_to_left_page: bool) -> str:
    """``clusters`` are a line's letters with their marks, and its spaces, from left to right."""
    leftward = sum(map(is_right_to_left, clusters))
    if leftward:
        letters = sum(cluster[0].isalpha() for cluster in clusters)
        runs_left = on_right_to_left_page or 2 * leftward > letters
    else:
        # A Latin line of a right-to-left paragraph has its closing punctuation on the left.
        runs_left = on_right_to_left_page and clusters[0] in ".,:;!?،؛؟"
        if not runs_left:
            return "".join(clusters)
    bidi = icu.Bidi()
    bidi.setReorderingMode(icu.UBiDiReorderingMode.INVERSE_LIKE_DIRECT)
    stand_ins = icu.UnicodeString("".join(map(_stand_in, clusters)))
    bidi.setPara(stand_ins, int(runs_left))
    order = bidi.getVisualMap()
    ordered = [clusters[place] for place in order]
    turned = [number for number, place in enumerate(order) if bidi.getLevelAt(place) % 2]
    if _brackets_face_outwards(ordered, turned):
        for number in turned:
            ordered[number] = ordered[number].translate(_MIRRORED)
    return _JUSTIFYING_STROKES.sub("", "".join(ordered))


@cache
def _stand_in(cluster: str) -> str:
    """A character that has the cluster's direction and is one unit of UTF-16, as ICU counts."""
    kind = unicodedata.bidirectional(cluster[0])
    return _STAND_INS.get(kind, cluster[0] if kind in ("CS", "ES", "ET") else "!")


def _brackets_face_outwards(ordered: list[str], turned: list[int]) -> bool:
    """Some files name a bracket by its shape, and others by whether it opens or closes."""
    padded = [" ", *ordered, " "]
    votes = 0
    for number in turned:
        if ordered[number] in _OPENING + _CLOSING:
            opens = (padded[number] == " ") - (not padded[number + 2][0].isalnum())
            votes += opens if ordered[number] in _CLOSING else -opens
    return votes > 0
