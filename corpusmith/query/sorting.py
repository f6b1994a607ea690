"""Sorts hits by their words or their fields, in the alphabet of the corpus language."""

from collections.abc import Iterator, Sequence

import numpy as np

from corpusmith.core.language import Language
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.index.segment_merger import alphabetical_ranks
from corpusmith.query.limits import Budget
from corpusmith.query.match_set import MatchSet
from corpusmith.query.positions import Ints, packed_rows
from corpusmith.query.statistics.vocabulary import ABSENT, Vocabulary

CONTEXT_DEPTH = 5
"""Hits are compared by so many tokens of their context, from the hit outwards."""
NODE_DEPTH = 20


def sorting(
    found: MatchSet, keys: Sequence[str], attribute: str, reverse: bool, budget: Budget
) -> Ints:
    """The order of the matches of all scopes, end to end. Equal ones stay in their order."""
    context, total = found.context, int(found.bounds[-1])
    columns: list[Ints] = []
    for key in keys:
        if key in ("left", "node", "right"):
            compared, side = context.catalogue.token_attribute(attribute), key
        else:
            compared = context.catalogue.resolve(key)
            side = "field" if compared.structure else "node"
        vocabulary = Vocabulary(context.scopes, compared)
        codes = []
        for column in _columns(found, side, vocabulary):
            budget.hold(12 * total)
            codes.append(column)
        ranks = _ranks(vocabulary, codes, compared, context.language)
        ranks = ranks.max(initial=0) - ranks if reverse else ranks
        columns += [ranks.take(column) for column in codes]
    budget.check(40 * total)
    order = np.argsort(packed_rows(columns), kind="stable")
    return order if found.order is None else found.order[order]


def _columns(found: MatchSet, side: str, vocabulary: Vocabulary) -> Iterator[Ints]:
    """The codes of the first token that is compared, then of the second, and so on."""
    pairs = list(zip(found.context.scopes, found.parts, strict=True))
    if side in ("left", "right"):
        depth = CONTEXT_DEPTH
        bounds = [scope.visible.texts.around(part.firsts) for scope, part in pairs]
    else:
        depth = min(found.longest(), NODE_DEPTH) if side == "node" else 1
        bounds = [(part.firsts, part.lasts + 1) for part in found.parts]
    for step in range(depth):
        codes = []
        for (scope, part), (starts, ends) in zip(pairs, bounds, strict=True):
            origins = part.lasts + 1 if side == "right" else part.firsts
            positions = origins + (-1 - step if side == "left" else step)
            is_there = (positions >= starts) & (positions < ends)
            codes.append(vocabulary.codes(scope, positions, is_there))
        yield found.in_order(codes)


def _ranks(
    vocabulary: Vocabulary, columns: Sequence[Ints], attribute: Attribute, language: Language
) -> Ints:
    """For each code its place in the alphabet, after the absence of a token."""
    if vocabulary.sole is not None and vocabulary.sole.ranks is not None:
        return np.insert(vocabulary.sole.ranks + 1, ABSENT, 0)
    is_used = np.zeros(len(vocabulary), bool)
    for column in columns:
        is_used[column] = True
    is_used[ABSENT] = False
    values = vocabulary.values(np.flatnonzero(is_used))
    if attribute.structure:
        # So that a speaker of 9 comes before one of 10.
        values = [value.zfill(20) if value.isdecimal() else value for value in values]
    ranks = np.zeros(len(vocabulary), np.int32)
    ranks[is_used] = alphabetical_ranks(values, language) + 1
    return ranks
