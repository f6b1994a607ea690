"""Which hits may be shown, so that no one query gives a concordance-only text away."""

from dataclasses import replace

import numpy as np

from corpusmith.query.hits import Hits
from corpusmith.query.matching.matches import Matches
from corpusmith.query.positions import ranges, rank
from corpusmith.query.visible_segment import VisibleSegment

SHOWN_SHARE = 0.25


def within_quota(hits: Hits) -> Hits:
    """Of a concordance-only text, the first hits whose lines fit into a share of it; at least one.

    They are the same ones on every page, in every order and in a download.
    """
    found = hits._found
    widest_line = 3 * found.context.settings.short_context
    pairs = zip(found.context.scopes, found.parts, strict=True)
    parts = [_within_quota(scope.visible, part, widest_line) for scope, part in pairs]
    return Hits(replace(found, parts=parts, sorting=None))


def shortened(hits: Hits, longest: int) -> Hits:
    """With no hit longer than so many tokens; the same hits if none is."""
    found = hits._found
    if found.longest() <= longest:
        return hits
    parts = [
        replace(part, lasts=np.minimum(part.lasts, part.firsts + longest - 1))
        for part in found.parts
    ]
    return Hits(replace(found, parts=parts))


def _within_quota(visible: VisibleSegment, matches: Matches, widest_line: int) -> Matches:
    if not visible.is_restricted.any():
        return matches
    starts = visible.segment.bounds[:-1]
    fitting = ((visible.text_ends - starts) * SHOWN_SHARE // widest_line).astype(np.int64)
    most = np.where(visible.is_restricted, np.maximum(fitting, 1), len(matches))
    # For each text, the numbers of its first hit and of the hit after its last.
    firsts = rank(matches.firsts, visible.segment.bounds - 1)
    ends = np.minimum(firsts[1:], firsts[:-1] + most)
    return matches.only(ranges(firsts[:-1], ends))
