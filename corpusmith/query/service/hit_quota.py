"""Which hits may be shown, and how much of each."""

from dataclasses import replace

import numpy as np

from corpusmith.query.hits import Hits


def within_quota(hits: Hits) -> Hits:
    """The hits that begin in a part of their text that may be shown (``visible.quotable``)."""
    found = hits._found
    if not found.context.has_restricted:
        return hits
    parts = [
        part.only(np.flatnonzero(scope.visible.quotable.covers(part.firsts)))
        for scope, part in zip(found.context.scopes, found.parts, strict=True)
    ]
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
