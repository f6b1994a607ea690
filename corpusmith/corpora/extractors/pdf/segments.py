"""Groups glyphs into segments: stretches of one line that have no gap as wide as a gutter."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise, takewhile
from statistics import median, mode

from corpusmith.corpora.extractors.pdf.bidi import is_right_to_left
from corpusmith.corpora.extractors.pdf.glyphs import Glyph

NARROWEST_GUTTER = 0.8
"""In ems."""


@dataclass(slots=True)
class Segment:
    """A stretch of one line, with no gap as wide as a gutter."""

    glyphs: list[Glyph]
    left: float
    right: float
    y: float
    size: float
    order: int
    """Its place in the order of drawing."""

    def absorb(self, other: "Segment") -> None:
        if len(other.glyphs) > len(self.glyphs):
            self.y, self.size = other.y, other.size
        self.glyphs += other.glyphs
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        self.order = min(self.order, other.order)


def find_segments(glyphs: list[Glyph]) -> list[Segment]:
    """``glyphs`` has no spaces. A line may be drawn in any number of parts, in any order."""
    parts = [_segment(run, order) for order, run in enumerate(_runs(glyphs))]
    _raise_drop_capitals(parts)
    segments: list[Segment] = []
    for row in rows(parts):
        last = None
        for part in sorted(row, key=lambda each: each.left):
            if last and part.left - last.right < NARROWEST_GUTTER * min(part.size, last.size):
                last.absorb(part)
            else:
                segments.append(last := part)
    return segments


def rows(segments: Iterable[Segment]) -> list[list[Segment]]:
    """The segments by baseline, from the top. Raised and lowered type stays in its row."""
    found: list[list[Segment]] = []
    longest = None
    for segment in sorted(segments, key=lambda each: each.y):
        if longest and on_one_line(longest, segment) and not _is_under(segment, found[-1]):
            found[-1].append(segment)
            longest = max(longest, segment, key=lambda each: len(each.glyphs))
        else:
            found.append([longest := segment])
    return found


def on_one_line(one: Segment | Glyph, other: Segment | Glyph) -> bool:
    small, large = (one.size, other.size) if one.size < other.size else (other.size, one.size)
    return abs(one.y - other.y) < min(0.55 * large, 0.8 * small)


def _is_under(segment: Segment, row: list[Segment]) -> bool:
    """Two lines may both be level with a third beside them, as a table's cells often are."""
    higher = takewhile(lambda other: not on_one_line(other, segment), row)
    return any(
        min(segment.right, other.right) - max(segment.left, other.left) > 2 * segment.size
        for other in higher
    )


def _runs(glyphs: list[Glyph]) -> Iterator[list[Glyph]]:
    """Glyphs that are drawn one after another, side by side."""
    start = 0
    for number in range(1, len(glyphs)):
        last, glyph = glyphs[number - 1], glyphs[number]
        reach = NARROWEST_GUTTER * glyph.size
        is_beside = glyph.left - last.right < reach and last.left - glyph.right < reach
        is_alike = glyph.y == last.y or on_one_line(last, glyph) or _is_slope(last, glyph)
        if not (is_beside and is_alike):
            yield glyphs[start:number]
            start = number
    if glyphs:
        yield glyphs[start:]


def _is_slope(one: Glyph, other: Glyph) -> bool:
    """In Nastaliq, each word starts high above the baseline and slopes down to it."""
    is_near = abs(other.left - one.right) < 0.4 * one.size and abs(one.y - other.y) < 1.3 * one.size
    return is_near and is_right_to_left(one.text) and is_right_to_left(other.text)


def _segment(run: list[Glyph], order: int) -> Segment:
    left, right = min([glyph.left for glyph in run]), max([glyph.right for glyph in run])
    y, size = mode([glyph.y for glyph in run]), median([glyph.size for glyph in run])
    return Segment(run, left, right, y, size, order)


def _raise_drop_capitals(parts: list[Segment]) -> None:
    """A large initial stands on a later line's baseline, but belongs to the first."""
    for capital, line in pairwise(parts):
        is_initial = len(capital.glyphs) == 1 and capital.glyphs[0].text.isupper()
        is_sunk = 0.8 * line.size < capital.y - line.y < capital.size > 1.8 * line.size
        if is_initial and is_sunk and abs(line.left - capital.right) < line.size:
            glyph = capital.glyphs[0]
            glyph.y, glyph.size, glyph.right = line.y, line.size, line.left
            capital.y, capital.size, capital.right = line.y, line.size, line.left
