"""Parts of a tokenised text as a text of their own: a share of it, or a subcorpus's turns."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate

from corpusmith.core.document import Document, Span


def excerpt(document: Document, ranges: Iterable[tuple[int, int]]) -> Document:
    """The tokens in these ranges, with the spans that hold any of them cut to fit."""
    length = len(document.words)
    kept = _merged(ranges)
    if kept == [(0, length)]:
        return document
    starts = [start for start, _ in kept]
    before = [0, *accumulate(end - start for start, end in kept)]

    def moved(position: int) -> int:
        index = bisect_right(starts, position) - 1
        return 0 if index < 0 else before[index] + min(position, kept[index][1]) - starts[index]

    def survives(span: Span) -> bool:
        if span.start < span.end:
            return moved(span.start) < moved(span.end)
        # An event goes with the token after it; at the end of the text, with the one before.
        token = min(span.start, length - 1)
        return moved(token) < moved(token + 1)

    spans = {
        name: [Span(moved(s.start), moved(s.end), s.attributes) for s in found if survives(s)]
        for name, found in document.spans.items()
    }
    return replace(
        document,
        columns={name: _slices(values, kept) for name, values in document.columns.items()},
        glued=[moved(position) for position in _glued(document.glued, kept, length)],
        spans={name: found for name, found in spans.items() if found},
    )


def _merged(ranges: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    merged: list[tuple[int, int]] = []
    for start, end in sorted(ranges):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        elif start < end:
            merged.append((start, end))
    return merged


def _slices(values: Sequence[str], ranges: list[tuple[int, int]]) -> list[str]:
    return [value for start, end in ranges for value in values[start:end]]


def _glued(glued: Sequence[int], ranges: list[tuple[int, int]], length: int) -> Iterable[int]:
    """A range's last token is not glued to the next range's first."""
    for start, end in ranges:
        last = end if end == length else end - 1
        yield from glued[bisect_left(glued, start) : bisect_left(glued, last)]
