"""Spans of one structure that lie inside each other. They are given in a document's order."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from corpusmith.core.document import Span


def has_nesting(spans: Sequence[Span]) -> bool:
    regions = (span for span in spans if span.start < span.end)
    return any(later.start < earlier.end for earlier, later in pairwise(regions))


def with_depths(spans: Sequence[Span], is_block: bool) -> Iterator[tuple[Span, int]]:
    """Each span, and how many of the others are open where its tag stands in a vertical."""
    ends: list[int] = []
    for number, span in enumerate(spans):
        if ends:
            ends = [end for end in ends if end > span.start]
        depth = len(ends)
        if span.start < span.end:
            ends.append(span.end)
        elif not is_block:
            # An event's tag comes after those of the spans that start where it stands.
            for later in range(number + 1, len(spans)):
                if spans[later].start > span.start:
                    break
                depth += spans[later].end > span.start
        yield span, depth


def innermost(spans: Sequence[Span]) -> Iterator[Span]:
    """Disjoint stretches, each with the attributes of the innermost span that holds its tokens."""
    edges = sorted({edge for span in spans for edge in (span.start, span.end)})
    holders: list[Span] = []
    waiting = list(reversed(spans))
    for start, end in pairwise(edges):
        while waiting and waiting[-1].start <= start:
            holders.append(waiting.pop())
        while holders and holders[-1].end <= start:
            holders.pop()
        if holders:
            yield Span(start, end, holders[-1].attributes)
