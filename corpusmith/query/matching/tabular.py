"""TAB queries: from each first token, the nearest fitting token for each of the others in turn.

As in CQP, a choice is never revised, so a TAB query can miss what the same pattern without TAB
finds. Of the matches that end on one token, the earliest is kept.
"""

import numpy as np

from corpusmith.query.cqp.syntax import Repeat, Series, Tabular, Token
from corpusmith.query.matching.binding import Binder
from corpusmith.query.matching.matches import NO_MATCHES, Matches, by_strategy
from corpusmith.query.matching.program import MatchBounds
from corpusmith.query.positions import POSITION, Ints, rank

_BYTES_A_TOKEN = 48


def find_tabular(query: Tabular, binder: Binder) -> Matches:
    assert isinstance(query.pattern, Series)
    first, *rest = query.pattern.parts
    firsts = lasts = _positions(first, binder)
    limits = MatchBounds(query, binder).limits(firsts)
    for gap, token in zip(rest[::2], rest[1::2], strict=True):
        assert isinstance(gap, Repeat)
        if not len(positions := _positions(token, binder)):
            return NO_MATCHES
        before = np.minimum(lasts.astype(np.int64) + gap.least, binder.scope.size)
        nearest = positions.take(rank(positions, before), mode="clip")
        fits = (nearest > before) & (nearest < limits)
        if gap.most is not None:
            fits &= nearest - lasts <= gap.most + 1
        firsts, lasts, limits = firsts[fits], nearest[fits], limits[fits]
    inside = lasts < limits
    matches = Matches(firsts[inside].astype(POSITION), lasts[inside].astype(POSITION))
    return by_strategy(matches, "standard")


def _positions(token: object, binder: Binder) -> Ints:
    assert isinstance(token, Token)
    predicate = binder.bind(token.condition)
    binder.budget.check(_BYTES_A_TOKEN * predicate.count)
    return predicate.positions
