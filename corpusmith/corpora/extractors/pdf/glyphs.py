"""What a page draws: its glyphs with their characters and places, in the order of drawing.

A stretch that the file marks with ActualText (ISO 32000, 14.9.4) becomes one glyph with that text.
Coordinates are turned by quarters, so that the baseline of every glyph runs along x.
A font for vertical writing may be set in horizontal lines, a glyph at a time; it is then read so.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from playa.content import ImageObject, MarkedContent, PathObject, TextObject
from playa.font import Font
from playa.page import Page
from playa.pdftypes import resolve1
from playa.utils import decode_text

from corpusmith.core.reasons import OUTSIDE_PAGE, RUNNING_HEAD, WATERMARK
from corpusmith.corpora.extractors.pdf.fonts import UNKNOWN, FontTable

_INVISIBLE = 3
"""The rendering mode of the text that OCR programs lay over a scan."""
_GREATEST_SLANT = 0.1
"""In quarter turns."""
_ARTIFACTS = {"Header": RUNNING_HEAD, "Footer": RUNNING_HEAD, "Watermark": WATERMARK}
_OUTLINED_LETTERS = 200
_LONGEST_STEP = 1.25
"""In ems, between neighbours in a line. Columns of vertical writing stand further apart."""
_NEARLY_ALL = 0.95


@dataclass(slots=True)
class Glyph:
    """One drawn glyph: the text that it stands for, and its place on the page."""

    text: str
    left: float
    right: float
    y: float
    """Of the baseline."""
    size: float


@dataclass
class Drawing:
    """A page's glyphs by their quarter turns, and those that are no part of its text by reason."""

    by_turn: dict[int, list[Glyph]] = field(default_factory=lambda: defaultdict(list))
    set_aside: dict[str, list[Glyph]] = field(default_factory=lambda: defaultdict(list))
    invisible: int = 0
    """How many of the glyphs cannot be seen."""


def read_glyphs(page: Page, tables: dict[Font, FontTable]) -> Drawing:
    """``tables`` is filled as fonts are met, and serves all pages of one file."""
    drawing = Drawing()
    open_span, whole = None, None
    in_rows: set[int] | None = None
    for number, shown in enumerate(page.texts):
        font = shown.gstate.font
        if font is None or not shown.gstate.fontsize:
            continue
        if font not in tables:
            tables[font] = FontTable(font)
        if font.vertical and in_rows is None:
            in_rows = _set_in_rows(page)
        is_vertical = font.vertical and number not in (in_rows or ())
        a, b, c, d, _, _ = shown.matrix
        quarters = (math.atan2(-d, -c) if is_vertical else math.atan2(b, a)) / (math.pi / 2)
        turn = round(quarters) % 4
        glyphs = list(_place(shown, font, tables[font], turn, is_vertical))
        if not glyphs:
            continue
        span = next((mark for mark in shown.mcstack if "ActualText" in mark.props), None)
        if span:
            if whole is None or span is not open_span:
                first = glyphs[0]
                # An empty ActualText hides a hyphen, say; over a nameless glyph it hides a loss.
                text = _actual_text(span) or UNKNOWN * (first.text == UNKNOWN)
                whole = Glyph(text, first.left, first.right, first.y, first.size)
            _widen(whole, glyphs)
            glyphs = [] if span is open_span else [whole]
        open_span = span
        is_slanted = abs(quarters - round(quarters)) > _GREATEST_SLANT
        reason = WATERMARK if is_slanted else _reason_to_set_aside(shown, page)
        (drawing.set_aside[reason] if reason else drawing.by_turn[turn]).extend(glyphs)
        drawing.invisible += len(glyphs) * (shown.gstate.render_mode == _INVISIBLE)
    return drawing


def may_picture_text(page: Page) -> bool:
    """Whether the page has an image, or so many shapes that they may be outlines of letters."""
    pieces = 0
    for drawn in page.flatten():
        pieces += len(drawn.raw_segments) // 10 if isinstance(drawn, PathObject) else 0
        if isinstance(drawn, ImageObject) or pieces > _OUTLINED_LETTERS:
            return True
    return False


def _set_in_rows(page: Page) -> set[int]:
    """The numbers of the text objects that are one glyph of a vertical font, beside another.

    Where nearly all such glyphs are, the few that stand alone are taken to be in the lines too.
    """
    found: set[int] = set()
    single: set[int] = set()
    last: tuple[int, float, float] | None = None
    for number, shown in enumerate(page.texts):
        font = shown.gstate.font
        if font is None or not font.vertical:
            continue
        strings = [piece for piece in shown.args if isinstance(piece, bytes)]
        a, b, _, _, x, y = shown.matrix
        is_single = sum(1 for piece in strings for _ in font.decode(piece)) == 1
        if is_single and last and (a or b):
            step = complex(x - last[1], y - last[2]) / complex(a, b)
            if 0 < step.real < _LONGEST_STEP and abs(step.imag) < 0.1:
                found |= {last[0], number}
        last = (number, x, y) if is_single else None
        if is_single:
            single.add(number)
    return single if len(found) > _NEARLY_ALL * len(single) else found


def _place(
    shown: TextObject, font: Font, table: FontTable, turn: int, is_vertical: bool
) -> Iterator[Glyph]:
    """The arithmetic of ISO 32000, 9.4.4; the parser's own glyph objects are slow to make."""
    state = shown.gstate
    a, b, c, d, x, y = shown.matrix
    size = math.hypot(c, d) * table.em
    along, across = (-c, -d) if is_vertical else (a, b)
    for _ in range(turn):
        along, across, x, y = across, -along, y, -x
    sign = -1 if is_vertical else 1
    letter_space = sign * state.charspace / state.fontsize
    word_space = 0 if font.multibyte else state.wordspace / state.fontsize
    is_in_row = font.vertical and not is_vertical
    pen = 0.0
    for piece in shown.args:
        if not isinstance(piece, bytes):
            pen -= sign * piece / 1000
            continue
        for code in font.decode(piece):
            text, advance = table[code]
            if is_in_row:
                # Such a glyph hangs from the middle of its top, and is as wide as in any line.
                half, (_, height) = font.hdisp(code[0]) * along / 2, font.position(code[0])
                yield Glyph(text, x - half, x + half, y + height * size, size)
                continue
            left = x + pen * along
            yield Glyph(text, left, left + advance * along, y + pen * across, size)
            pen += advance + letter_space + (word_space if code[0] == 32 else 0)


def _actual_text(span: MarkedContent) -> str:
    text = resolve1(span.props["ActualText"])
    if not isinstance(text, bytes):
        return ""
    is_utf8 = text.startswith(b"\xef\xbb\xbf")
    return text.decode("utf-8-sig", "replace") if is_utf8 else decode_text(text)


def _widen(whole: Glyph, parts: list[Glyph]) -> None:
    for part in parts:
        if part.right <= part.left:
            continue
        if whole.right <= whole.left:
            whole.left, whole.right, whole.y = part.left, part.right, part.y
        elif abs(part.y - whole.y) < 0.8 * whole.size:
            whole.left, whole.right = min(whole.left, part.left), max(whole.right, part.right)


def _reason_to_set_aside(shown: TextObject, page: Page) -> str:
    for mark in shown.mcstack:
        kind = getattr(mark.props.get("Subtype"), "name", "")
        if mark.tag == "Artifact" and kind in _ARTIFACTS:
            return _ARTIFACTS[kind]
    reach = max(page.width, page.height) + 20
    is_inside = all(-20 < place < reach for place in shown.matrix[4:])
    return "" if is_inside else OUTSIDE_PAGE
