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
NON_JOINER = "\u200c"
_DOTTED = {"ı": "i", "ȷ": "j"}


def join_marks(glyphs: list[Glyph]) -> list[Glyph]:
    """The glyphs without those that became part of a neighbour, which is changed in place."""
    _name_strokes(glyphs)
    marks_lead = _marks_lead(glyphs)
    kept: list[Glyph] = []
    for number, glyph in enumerate(glyphs):
        if not _may_be_mark(glyph.text):
            kept.append(glyph)
            continue
        following = (each for each in glyphs[number + 1 : number + 5] if _is_base(each.text))
        before, after = kept[-1] if kept else None, next(following, None)
        near = [each for each in (after, before) if each and _is_near(glyph, each)]
        if not (_join_accent(glyph, near) or _join_mark(glyph, near, before, marks_lead)):
            kept.append(glyph)
    return kept


def _name_strokes(glyphs: list[Glyph]) -> None:
    """Justified Arabic is stretched by a narrow, nameless glyph that overlaps its own copies."""
    widths = {
        round(one.right - one.left, 2)
        for letter, one, other in zip(glyphs, glyphs[1:], glyphs[2:], strict=False)
        if one.text == other.text == UNKNOWN
        and is_right_to_left(letter.text)
        and one.left < other.left < one.right - 0.01 < one.left + 0.6 * one.size
        and abs((one.right - one.left) - (other.right - other.left)) < 0.01
    }
    for glyph in glyphs if widths else ():
        if glyph.text == UNKNOWN and round(glyph.right - glyph.left, 2) in widths:
            glyph.text = ""


@cache
def _is_mark(text: str) -> bool:
    return bool(text) and (unicodedata.category(text[0])[0] == "M" or text == "\u200d")


@cache
def _may_be_mark(text: str) -> bool:
    return _is_mark(text) or text in (*_ACCENTS, *_LOWERED, *REPHS, UNKNOWN, NON_JOINER)


def _is_base(text: str) -> bool:
    return text not in _ACCENTS and not _is_mark(text)


def _is_near(mark: Glyph, base: Glyph) -> bool:
    is_level = abs(mark.y - base.y) < 0.9 * base.size
    return is_level and _distance(mark.left, base) < base.size and bool(base.text.strip())


def _distance(x: float, glyph: Glyph) -> float:
    return max(glyph.left - x, x - glyph.right, 0)


def _offset(mark: Glyph, letter: Glyph) -> float:
    """The marks of right-to-left scripts are drawn to the right of their origin."""
    return _distance(mark.left + 0.15 * mark.size, letter)


def _marks_lead(glyphs: list[Glyph]) -> bool:
    """Whether marks are mostly drawn before their right-to-left letters."""
    votes = 0.0
    for before, mark, after in zip(glyphs, glyphs[1:], glyphs[2:], strict=False):
        if _is_mark(mark.text) and (is_right_to_left(before.text) or is_right_to_left(after.text)):
            early, late = _offset(mark, before), _offset(mark, after)
            votes += (late < early) - (early < late)
    return votes >= 0


def _join_accent(accent: Glyph, near: list[Glyph]) -> bool:
    """An accent that has a width of its own belongs to the letter under its middle."""
    if accent.right <= accent.left:
        return False
    middle = (accent.left + accent.right) / 2
    for letter in near:
        margin = 0.1 * (letter.right - letter.left)
        if not (
            letter.text[:1].isalpha() and letter.left + margin < middle < letter.right - margin
        ):
            continue
        is_lowered = accent.y - letter.y > 0.1 * letter.size and accent.text in _LOWERED
        if mark := (_LOWERED if is_lowered else _ACCENTS).get(accent.text):
            letter.text = _DOTTED.get(letter.text, letter.text) + mark
            return True
    return False


def _join_mark(mark: Glyph, near: list[Glyph], before: Glyph | None, marks_lead: bool) -> bool:
    if mark.text == NON_JOINER:
        mark.right = mark.left
        if not before or not _is_mark(before.text[-1:]) or is_right_to_left(before.text):
            return False
    has_width = mark.right - mark.left > 0.05 * mark.size
    if has_width and (is_left_sign(mark.text) or not _is_mark(mark.text)):
        return False
    if mark.text in _LOWERED:
        return False
    if bases := [each for each in near if is_right_to_left(each.text)]:
        base = bases[0] if marks_lead else bases[-1]
        if _offset(mark, base) > 0.4 * mark.size:
            base = min(bases, key=lambda each: _offset(mark, each))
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
