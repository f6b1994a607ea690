"""The places between tokens at which a tag holds."""

from dataclasses import dataclass

import numpy as np

from corpusmith.query.cqp.syntax import Tag
from corpusmith.query.matching.binding import Binder
from corpusmith.query.positions import Ints, distinct, run_starts

_HOLD_WORDS = frozenset({"div", "p", "u"})
"""With no words these have no tags, or the word after B's silent turn would pass for B's first."""


@dataclass(frozen=True, eq=False)
class TagEdges:
    """One text's end is the next one's start, so it matters on which side the match lies."""

    leading: Ints
    """Where the tag holds before a match's first token."""
    inner: Ints
    """Where it holds after a token of the match."""
    starts: Ints
    ends: Ints
    """For each of ``starts``, the end of the outermost region that starts there."""


def tag_edges(tag: Tag, binder: Binder) -> TagEdges:
    visible = binder.scope.visible
    spans, numbers = visible.spans(tag.region.structure), binder.span_numbers(tag.region)
    regions, rows = spans.regions.only(numbers), spans.rows[numbers]
    if tag.region.structure in _HOLD_WORDS and (regions.starts == regions.ends).any():
        filled = np.flatnonzero(regions.starts < regions.ends)
        regions, rows = regions.only(filled), rows[filled]
    places = regions.ends if tag.is_closing else regions.starts
    leading = distinct(places.compress(places < visible.text_ends[rows]))
    inner = distinct(places.compress(places > visible.segment.bounds[rows]))
    firsts = run_starts(regions.starts)
    return TagEdges(
        leading, inner, regions.starts[firsts], np.maximum.reduceat(regions.ends, firsts)
    )
