"""What a page draws: its glyphs with their characters and places, in the order of drawing.

A stretch that the file marks with ActualText (ISO 32000, 14.9.4) becomes one glyph with that text.
Coordinates are turned by quarters, so that the baseline of every glyph runs along x.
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


@dataclass(slots=True)
class Glyph:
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
    for shown in page.texts:
        font = shown.gstate.font
        if font is None or not shown.gstate.fontsize:
            continue
        if font not in tables:
            tables[font] = FontTable(font)
        a, b, c, d, _, _ = shown.matrix
        quarters = (math.atan2(-d, -c) if font.vertical else math.atan2(b, a)) / (math.pi / 2)
        turn = round(quarters) % 4
        glyphs = list(_place(shown, font, tables[font], turn))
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


def _place(shown: TextObject, font: Font, table: FontTable, turn: int) -> Iterator[Glyph]:
    """The arithmetic of ISO 32000, 9.4.4; the parser's own glyph objects are slow to make."""
    state = shown.gstate
    a, b, c, d, x, y = shown.matrix
    size = math.hypot(c, d) * table.em
    along, across = (-c, -d) if font.vertical else (a, b)
    for _ in range(turn):
        along, across, x, y = across, -along, y, -x
    sign = -1 if font.vertical else 1
    letter_space = sign * state.charspace / state.fontsize
    word_space = 0 if font.multibyte else state.wordspace / state.fontsize
    pen = 0.0
    for piece in shown.args:
        if not isinstance(piece, bytes):
            pen -= sign * piece / 1000
            continue
        for code in font.decode(piece):
            text, advance = table[code]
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
