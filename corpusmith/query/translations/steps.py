"""Keeps the hits whose translations hold a match of another query, or hold none."""

from collections.abc import Sequence

import numpy as np

from corpusmith.query.cqp.syntax import Aligned
from corpusmith.query.matching.matches import Matches
from corpusmith.query.positions import NOWHERE, Ints, Mask
from corpusmith.query.translations.side import Side
from corpusmith.query.visible.segment import Scope


def kept_by_translation(
    step: Aligned, side: Side, others: Sequence[Matches], scope: Scope, matches: Matches
) -> Ints:
    """``others`` are the matches in the side. As in CQP, a hit with no translation always goes."""
    aligned = side.aligned(scope.visible, matches)
    owners, starts, ends = side.equivalents(scope.visible, matches) if step.is_exact else aligned
    holds = np.zeros(len(matches), bool)
    for owner, other in enumerate(others):
        own = np.flatnonzero(owners == owner)
        if step.is_exact:
            holds[own] = _are_matches(starts[own], ends[own], other)
        else:
            holds[own] = other.regions.lie_in(starts[own], ends[own])
    return np.flatnonzero((holds != step.is_negated) & (aligned.owners != NOWHERE))


def _are_matches(starts: Ints, ends: Ints, matches: Matches) -> Mask:
    wanted = (starts.astype(np.int64) << 32) | (ends - 1)
    return np.isin(wanted, (matches.firsts.astype(np.int64) << 32) | matches.lasts)
