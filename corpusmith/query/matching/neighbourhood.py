"""The tokens on either side of matches that a window takes in."""

import numpy as np

from corpusmith.query.cqp.syntax import Window
from corpusmith.query.matching.matches import Matches
from corpusmith.query.positions import Ints
from corpusmith.query.visible.segment import Scope

Stretches = tuple[Ints, Ints]
"""Starts and ends, half-open; one whose end is not after its start is empty."""

_FAR = 1 << 31


def outer_bounds(scope: Scope, matches: Matches, structure: str | None) -> Stretches:
    """How far a window may go: to the edge of the text or turn searched, or of a structure."""
    starts, ends = scope.searched.around(matches.firsts)
    if structure is not None:
        regions = scope.visible.spans(structure).regions
        starts = np.maximum(starts, regions.around(matches.firsts)[0])
        ends = np.minimum(ends, regions.around(matches.lasts)[1])
    return starts, ends


def sides(scope: Scope, matches: Matches, window: Window) -> tuple[Stretches, Stretches]:
    """The window's tokens before each match, and those after it. A match's own never count."""
    starts, ends = outer_bounds(scope, matches, window.structure)
    low, high = window.offsets or (-_FAR, _FAR)
    firsts, lasts = matches.firsts.astype(np.int64), matches.lasts.astype(np.int64)
    before = np.clip(firsts + low, starts, ends), np.maximum(firsts + min(high + 1, 0), starts)
    after = np.minimum(lasts + max(low, 1), ends), np.clip(lasts + high + 1, starts, ends)
    return before, after
