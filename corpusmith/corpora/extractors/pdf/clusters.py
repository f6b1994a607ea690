"""Joins letters with the marks and accents that are drawn apart from them.

Glyphs come and go in the order of drawing, where a mark is next to its letter: after it, or before
it in right-to-left text and with TeX's accents. Positions decide between the two neighbours.
"""

import unicodedata
from functools import cache

from corpusmith.corpora.extractors.pdf.bidi import is_right_to_left
from corpusmith.corpora.extractors.pdf.fonts import UNKNOWN
from corpusmith.corpora.extractors.pdf.glyphs import Glyph
from corpusmith.corpora.extractors.pdf.vowel_signs import LOOSE_REPH, REPHS, is_left_sign

_ACCENTS = {
    **{accent: unicodedata.normalize("NFKD", accent)[1] for accent in "´¨¯¸˘˙˚˛˜˝"},
    **dict(zip("`ˋˊ^ˆˇ~ˉ", "\u0300\u0300\u0301\u0302\u0302\u030c\u0303\u0304", strict=True)),
    **{chr(code): chr(code) for code in range(0x300, 0x370)},
}
_LOWERED = {".": "\u0323", ",": "\u0326", "¯": "\u0331", "ˉ": "\u0331"}
"""What these glyphs stand for when they are drawn under a letter."""
_DOTTED = {"ı": "i", "ȷ": "j"}


def join_marks(glyphs: list[Glyph]) -> list[Glyph]:
    """The glyphs without those that became part of a neighbour, which is changed in place."""
    kept: list[Glyph] = []
    for number, glyph in enumerate(glyphs):
        if not _may_be_mark(glyph.text):
            kept.append(glyph)
            continue
        following = (each for each in glyphs[number + 1 : number + 5] if _is_base(each.text))
        before, after = kept[-1] if kept else None, next(following, None)
        near = [each for each in (after, before) if each and _is_near(glyph, each)]
        if not (_join_accent(glyph, near) or _join_mark(glyph, near, before)):
            kept.append(glyph)
    return kept


@cache
def _is_mark(text: str) -> bool:
    return bool(text) and (unicodedata.category(text[0])[0] == "M" or text == "\u200d")


@cache
def _may_be_mark(text: str) -> bool:
    return _is_mark(text) or text in (*_ACCENTS, *_LOWERED, *REPHS, UNKNOWN)


def _is_base(text: str) -> bool:
    return text not in _ACCENTS and not _is_mark(text)


def _is_near(mark: Glyph, base: Glyph) -> bool:
    is_level = abs(mark.y - base.y) < 0.9 * base.size
    return is_level and _distance(mark.left, base) < base.size and bool(base.text.strip())


def _distance(x: float, glyph: Glyph) -> float:
    return max(glyph.left - x, x - glyph.right, 0)


def _join_accent(accent: Glyph, near: list[Glyph]) -> bool:
    """An accent that has a width of its own belongs to the letter under its middle."""
    if accent.right <= accent.left:
        return False
    middle = (accent.left + accent.right) / 2
    for letter in near:
        margin = 0.1 * (letter.right - letter.left)
        if not (letter.text[0].isalpha() and letter.left + margin < middle < letter.right - margin):
            continue
        is_lowered = accent.y - letter.y > 0.1 * letter.size and accent.text in _LOWERED
        if mark := (_LOWERED if is_lowered else _ACCENTS).get(accent.text):
            letter.text = _DOTTED.get(letter.text, letter.text) + mark
            return True
    return False


def _join_mark(mark: Glyph, near: list[Glyph], before: Glyph | None) -> bool:
    has_width = mark.right - mark.left > 0.05 * mark.size
    if has_width and (is_left_sign(mark.text) or not _is_mark(mark.text)):
        return False
    if mark.text in _LOWERED:
        return False
    if bases := [each for each in near if is_right_to_left(each.text)]:
        # These marks are drawn to the right of their origin.
        base = min(bases, key=lambda each: _distance(mark.left + 0.1 * mark.size, each))
    elif before and near and near[-1] is before:
        base = before
    else:
        return False
    base.text += (
        LOOSE_REPH + mark.text if mark.text in REPHS else _ACCENTS.get(mark.text, mark.text)
    )
    if has_width:
        base.right = max(base.right, mark.right)
    return True
