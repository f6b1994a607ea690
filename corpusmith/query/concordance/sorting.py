"""Sorts hits by their words or their fields, in the alphabet of the corpus language.

A key is written ``WHAT[:ATTRIBUTE][:desc]``, or ``random[:SEED]``. Each key becomes one or more
columns of ranks, with a row a hit, and the rows are sorted stably.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from corpusmith.core.errors import UsageError
from corpusmith.query.cqp.catalogue import Catalogue
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.limits import Budget
from corpusmith.query.match_set import MatchSet
from corpusmith.query.matching.evaluation import corpus_order
from corpusmith.query.positions import Ints, stable_order
from corpusmith.query.statistics.vocabulary import Vocabulary
from corpusmith.query.threads import in_threads

CONTEXT_DEPTH = 5
"""Hits are compared by so many tokens of their context, from the hit outwards."""
NODE_DEPTH = 20

_SIDES = ("left", "node", "right")
_POSITION = re.compile(r"([LR])([1-9][0-9]?)|([1-9][0-9]?)([LR])", re.IGNORECASE)
_RANDOM = re.compile(r"random(?::(.*))?")


@dataclass(frozen=True)
class SortKey:
    """One level of a sort, as it was written."""

    what: str
    attribute: str = ""
    is_descending: bool = False

    @classmethod
    def read(cls, key: str, catalogue: Catalogue) -> "SortKey":
        if catalogue.find_field(key) or _RANDOM.fullmatch(key):
            return cls(key)
        rest = key.removesuffix(":desc")
        what, _, attribute = (rest, "", "") if catalogue.find_field(rest) else rest.partition(":")
        return cls(what, attribute, rest != key)


def sorting(
    found: MatchSet, keys: Sequence[str], attribute: str, reverse: bool, budget: Budget
) -> Ints:
    """The order of the matches of all scopes, end to end. Equal ones stay in their order."""
    context, total = found.context, int(found.bounds[-1])
    columns: list[Ints] = []
    for key in (SortKey.read(key, context.catalogue) for key in keys):
        if _RANDOM.fullmatch(key.what) and not context.catalogue.find_field(key.what):
            budget.hold(32 * total)
            shuffled = _shuffled(found, key.what.partition(":")[2] or "0")
            columns.append(total - shuffled if reverse else shuffled)
            continue
        compared, side, steps = _compared(found, key, attribute)
        vocabulary = Vocabulary(context.scopes, compared)
        codes = []
        for column in _columns(found, side, steps, vocabulary):
            budget.hold(12 * total)
            codes.append(column)
        ranks = vocabulary.alphabet(codes, context.language)
        ranks = ranks.max(initial=0) - ranks if reverse != key.is_descending else ranks
        columns += in_threads(partial(ranks.take, mode="wrap"), codes)
    budget.check(40 * total)
    order = stable_order(columns)
    return order if found.order is None else found.order[order]


def _compared(found: MatchSet, key: SortKey, usual: str) -> tuple[Attribute, str, range]:
    """What a key compares: the attribute, the side, and the tokens there, from the hit outwards."""
    catalogue = found.context.catalogue
    label, attribute = found.labelled(key.what)
    key = SortKey(label, attribute) if label else key
    if key.what in found.labels and (key.what in _SIDES or _POSITION.fullmatch(key.what)):
        raise UsageError(f'"{key.what}" is both a label and a sort key. Choose another label.')
    position = None if catalogue.find_field(key.what) else _POSITION.fullmatch(key.what)
    if position:
        side = "left" if (position[1] or position[4]).upper() == "L" else "right"
        distance = int(position[2] or position[3])
        return catalogue.token_attribute(key.attribute or usual), side, range(distance)[-1:]
    if key.what in _SIDES or key.what in found.labels:
        compared, side = catalogue.token_attribute(key.attribute or usual), key.what
    elif key.attribute:
        raise UsageError(
            f'Cannot sort by "{key.what}:{key.attribute}". An attribute follows left, node, right '
            'or a position, as in R1:lemma, or a label of a tree; ":desc" may follow any key.'
        )
    else:
        compared, side = catalogue.resolve(key.what), "node"
    if side != "node":
        return compared, side, range(CONTEXT_DEPTH if side in _SIDES else 1)
    return compared, side, range(1 if compared.structure else min(found.longest(), NODE_DEPTH))


def _shuffled(found: MatchSet, seed: str) -> Ints:
    """A random rank for each hit, which follows from its place in corpus order and the seed."""
    if not (seed.isdecimal() and len(seed) < 20):
        raise UsageError(f'The seed of a shuffle is a whole number from 0 up, not "{seed}".')
    # NumPy promises the same stream in every version only for its raw bits. The jump keeps the
    # order apart from the choice of a sample with the same seed.
    bits = np.random.PCG64(int(seed)).jumped().random_raw(int(found.bounds[-1]))
    ranks: Ints = np.argsort(bits, kind="stable")
    if (order := corpus_order(found.context.scopes, found.parts)) is not None:
        ranks[order] = ranks.copy()
    return found.in_order([ranks])


def _columns(found: MatchSet, side: str, steps: range, vocabulary: Vocabulary) -> Iterator[Ints]:
    """The codes of the first token that is compared, then of the second, and so on."""
    pairs = list(zip(found.context.scopes, found.parts, strict=True))
    if side == "node":
        bounds = [(part.firsts, part.lasts + 1) for part in found.parts]
    else:
        bounds = [scope.visible.quotable.around(part.firsts) for scope, part in pairs]
    for step in steps:
        codes = []
        for (scope, part), (starts, ends) in zip(pairs, bounds, strict=True):
            origins = part.lasts + 1 if side == "right" else part.firsts
            origins = origins if side in _SIDES else part.marked(side)
            positions = origins + (-1 - step if side == "left" else step)
            is_there = (positions >= starts) & (positions < ends)
            codes.append(vocabulary.codes(scope, positions, is_there))
        yield found.in_order(codes)
