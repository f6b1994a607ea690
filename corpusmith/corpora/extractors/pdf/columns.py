"""The reading order of a page's segments, by recursive cuts along gutters.

From the top, rows are gathered for as long as an upright strip stays free of text. If the two
sides of a strip are columns, each is read in turn, and may be cut again. If they are a table's
cells, the file's own order is followed. All else is read row by row.
"""

from collections.abc import Iterator
from statistics import median

from corpusmith.corpora.extractors.pdf.segments import NARROWEST_GUTTER, Segment, on_one_line, rows

Row = list[Segment]
_Strip = tuple[float, float]

_NARROWEST_COLUMN = 9
"""In ems."""
_MOST_CUTS = 12


def reading_order(segments: list[Segment], right_to_left: bool, cuts: int = 0) -> Iterator[Row]:
    """Each line's segments. Every segment is in exactly one line."""
    remaining = rows(segments)
    while remaining:
        count, gutters = _gutters(remaining) if cuts < _MOST_CUTS else (1, [])
        block = [segment for row in remaining[:count] for segment in row]
        splits = (_sides(block, gutter, right_to_left) for gutter in gutters)
        if columns := next((sides for sides in splits if _are_columns(*sides)), None):
            for column in columns:
                yield from reading_order(column, right_to_left, cuts + 1)
            taken = {id(segment) for column in columns for segment in column}
            count = sum(any(id(each) in taken for each in row) for row in remaining[:count])
        elif gutters and _is_table(remaining[:count]):
            yield from _as_drawn(block)
        else:
            count = 1
            yield remaining[0]
        remaining = remaining[count:]


def _gutters(lines: list[Row]) -> tuple[int, list[_Strip]]:
    """How many of the first rows leave strips free between their text, and the strips."""
    least = NARROWEST_GUTTER * min(segment.size for segment in lines[0])
    free = [(float("-inf"), float("inf"))]
    count = 0
    for row in lines:
        narrowed = free
        for segment in row:
            narrowed = _without(narrowed, segment, least)
        if len(narrowed) == 2 and (len(free) > 2 or count > 8):
            break
        free, count = narrowed, count + 1
    return count, sorted(free[1:-1], key=lambda strip: strip[0] - strip[1])


def _without(strips: list[_Strip], segment: Segment, least: float) -> list[_Strip]:
    return [
        (start, end)
        for left, right in strips
        for start, end in ((left, min(right, segment.left)), (max(left, segment.right), right))
        if end - start >= least
    ]


def _sides(block: list[Segment], gutter: _Strip, right_to_left: bool) -> tuple[Row, Row]:
    """In reading order, and without what merely stands below the columns, such as a heading."""
    left = [segment for segment in block if segment.left < gutter[1]]
    right = [segment for segment in block if segment.left >= gutter[1]]
    first, second = (right, left) if right_to_left else (left, right)
    start, foot = min(each.order for each in second), max(each.y for each in second)
    below = [each for each in first if each.order > start and each.y > foot + each.size]
    if below and sum(each.order > start for each in first) == len(below):
        top = min(each.y - each.size for each in below)
        first = [each for each in first if each.y < top] or first
    return first, second


def _are_columns(first: Row, second: Row) -> bool:
    if not (first and second):
        return False
    heights = [len(rows(side)) for side in (first, second)]
    widths = [_width(side) / median(each.size for each in side) for side in (first, second)]
    if max(heights) < 2 or min(widths) < _NARROWEST_COLUMN / 2:
        return False
    if _is_drawn_first(first, second):
        return True
    is_wide = min(widths) >= _NARROWEST_COLUMN and min(heights) >= 2
    return is_wide and _is_prose(first) and _is_prose(second)


def _is_drawn_first(first: Row, second: Row) -> bool:
    """The file draws what stands beside the second side before it, but for a running head."""
    top = min(each.y - each.size for each in second)
    beside = [each for each in first if each.y > top]
    start = sorted(each.order for each in second)[len(second) // 4]
    return len(rows(beside)) > 2 and sum(each.order < start for each in beside) > 0.8 * len(beside)


def _width(side: Row) -> float:
    return max(each.right for each in side) - min(each.left for each in side)


def _is_prose(side: Row) -> bool:
    """Half of its rows nearly fill its width, and have more letters than digits."""
    lines, width = rows(side), _width(side)
    full = [row for row in lines if sum(each.right - each.left for each in row) > 0.75 * width]
    texts = [glyph.text for row in full for segment in row for glyph in segment.glyphs]
    return 2 * len(full) >= len(lines) and 3 * sum(map(str.isdigit, texts)) < len(texts)


def _is_table(lines: list[Row]) -> bool:
    return len(lines[0]) > 1 and sum(len(row) > 1 for row in lines) > 2


def _as_drawn(block: list[Segment]) -> Iterator[Row]:
    """Files draw a table cell by cell, which keeps the lines of one cell together."""
    line: Row = []
    for segment in sorted(block, key=lambda each: each.order):
        if line and not on_one_line(line[-1], segment):
            yield line
            line = []
        line.append(segment)
    yield line
