"""A page's lines in reading order, each with its text.

Words are parted by a space glyph that takes up room, or by a gap wider than the line's gaps
between letters. Raised digits become Unicode's superscripts, for ``footnotes`` to judge.
"""

import unicodedata
from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median, mode

from corpusmith.corpora.extractors.pdf.bidi import in_reading_order, is_right_to_left
from corpusmith.corpora.extractors.pdf.clusters import NON_JOINER, join_marks
from corpusmith.corpora.extractors.pdf.columns import Row, reading_order
from corpusmith.corpora.extractors.pdf.glyphs import Glyph
from corpusmith.corpora.extractors.pdf.segments import find_segments
from corpusmith.corpora.extractors.pdf.vowel_signs import in_spoken_order
from corpusmith.text.normalise import ZERO_WIDTH_SPACE

_WORD_GAP = 0.14
"""In ems: more than kerning, and less than the tightest space."""
_RAISED = dict(zip("0123456789()[]", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁽⁾", strict=True))


@dataclass(frozen=True)
class Line:
    """A printed line: its text in reading order, and its place on the page."""

    text: str
    start: float
    end: float
    """Both are negated on a right-to-left page, so that ``start`` is always the smaller."""
    y: float
    size: float
    is_note: bool = False


def find_lines(drawn: list[Glyph]) -> list[Line]:
    glyphs: list[Glyph] = []
    spaces: dict[int, list[float]] = defaultdict(list)
    for glyph in join_marks(drawn):
        if glyph.text == ZERO_WIDTH_SPACE:
            glyph.right = glyph.left
        if glyph.text.isspace():
            spaces[round(glyph.y)].append(glyph.left)
        elif glyph.size > 0:
            glyphs.append(glyph)
    for places in spaces.values():
        places.sort()
    texts = [glyph.text for glyph in glyphs]
    leftward = sum(map(is_right_to_left, texts))
    right_to_left = leftward > 0 and 2.5 * leftward > sum(map(str.isalpha, texts))
    ordered = reading_order(find_segments(glyphs), right_to_left)
    lines = [line for row in ordered if (line := _line(row, spaces, right_to_left))]
    mended = in_spoken_order([line.text for line in lines])
    return [replace(line, text=text) for line, text in zip(lines, mended, strict=True)]


def _line(row: Row, spaces: dict[int, list[float]], right_to_left: bool) -> Line | None:
    glyphs = [glyph for segment in row for glyph in segment.glyphs]
    glyphs.sort(key=lambda glyph: glyph.left + glyph.right)
    glyphs = [glyphs[0], *(b for a, b in pairwise(glyphs) if not _is_overprint(a, b))]
    y, size = mode([glyph.y for glyph in glyphs]), median([glyph.size for glyph in glyphs])
    clusters = list(filter(None, _spaced(glyphs, spaces.get(round(y), []), y, size)))
    text = in_reading_order(clusters, right_to_left).strip() if clusters else ""
    left, right = min(each.left for each in row), max(each.right for each in row)
    start, end = (-right, -left) if right_to_left else (left, right)
    return Line(text, start, end, y, size) if text else None


def _is_overprint(one: Glyph, other: Glyph) -> bool:
    """Bold type and shadows may be made by drawing a glyph twice."""
    return one.text == other.text and abs(one.left - other.left) < 0.3 * (one.right - one.left)


def _spaced(glyphs: list[Glyph], spaces: list[float], y: float, size: float) -> list[str]:
    """The texts of the glyphs, with a space at each gap between words."""
    gaps = sorted([b.left - a.right for a, b in pairwise(glyphs) if b.text.isalpha()])
    letter_gap = min(max(gaps[len(gaps) // 4], 0), 0.4 * size) if len(gaps) > 3 else 0
    word_gap = _WORD_GAP if spaces else _tight_word_gap(gaps, letter_gap, size)
    clusters: list[str] = []
    last, reached = glyphs[0], glyphs[0].right
    for glyph in glyphs:
        gap = glyph.left - reached
        least = word_gap * max(glyph.size, last.size)
        if gap > letter_gap + least and not _is_padding(last, glyph, spaces):
            clusters.append(" ")
        elif spaces and glyph is not last and _has_space(last, glyph, spaces):
            if gap > 0.04 * size:
                clusters.append(" ")
            elif _is_arabic(last.text) and _is_arabic(glyph.text):
                # A non-joiner is drawn as a space that takes no room.
                clusters.append(NON_JOINER)
        is_raised = glyph.size < 0.9 * size and y - glyph.y > 0.15 * size
        clusters.append(_superscript(glyph.text) if is_raised else glyph.text)
        last, reached = glyph, max(reached, glyph.right)
    return clusters


def _tight_word_gap(gaps: list[float], letter_gap: float, size: float) -> float:
    """Justification may squeeze a line's spaces to the width of a kern. Gives the least, in ems."""
    wide = [ems for gap in gaps if (ems := (gap - letter_gap) / size) > _WORD_GAP / 2]
    are_spaces = len(wide) > 4 and 3 * len(wide) < len(gaps) and median(wide) > _WORD_GAP
    return min(_WORD_GAP, 0.5 * median(wide)) if are_spaces else _WORD_GAP


def _is_padding(one: Glyph, other: Glyph, spaces: list[float]) -> bool:
    """Typesetters leave room between East Asian characters and others where no space was typed."""
    pair = one.text[-1:] + other.text[:1]
    if pair.isascii() or other.left - one.right > 0.8 * other.size:
        return False
    is_east_asian = any(unicodedata.east_asian_width(char) in "WF" for char in pair)
    # TeX draws no spaces at all, and Korean needs them.
    return is_east_asian and (bool(spaces) or not any("가" <= char <= "힣" for char in pair))


def _has_space(one: Glyph, other: Glyph, spaces: list[float]) -> bool:
    number = bisect_left(spaces, (one.left + one.right) / 2)
    return number < len(spaces) and spaces[number] < (other.left + other.right) / 2


def _is_arabic(text: str) -> bool:
    return bool(text) and unicodedata.bidirectional(text[0]) == "AL"


def _superscript(text: str) -> str:
    if text.isdecimal():
        return "".join(_RAISED[str(int(digit))] for digit in text)
    return _RAISED.get(text, text)
