"""The translations of a query's hits: the words that are linked to them, counted."""

from dataclasses import dataclass

import numpy as np

from corpusmith.core.plural import counted
from corpusmith.query.cqp.query_builder import equals, written_name
from corpusmith.query.limits import Budget
from corpusmith.query.match_set import MatchSet
from corpusmith.query.positions import NOWHERE, Ints, windows
from corpusmith.query.statistics.listing import Candidates, Listing
from corpusmith.query.statistics.table import OF_SAMPLE, Table
from corpusmith.query.statistics.vocabulary import ABSENT, Vocabulary
from corpusmith.query.translations.side import LONGEST_EQUIVALENT, Side, Stretches

FIGURES = ("count", "percent")
_HITS_AT_ONCE = 1 << 18


@dataclass(frozen=True, slots=True)
class Equivalent:
    """A word or phrase that translates some of the hits."""

    value: str
    count: int
    percent: float
    """Of the hits whose sentences have a translation."""
    query: str


def equivalents(
    found: MatchSet, language: str | None, by: str, listing: Listing, budget: Budget
) -> Table[Equivalent]:
    code = found.context.catalogue.translation(language or _first_with_hits(found, budget))
    side = found.context.translations[code]
    catalogue = side.context.catalogue
    attribute = catalogue.token_attribute(by)
    folding = catalogue.folding if listing.ignore_case else None
    vocabulary = Vocabulary(side.context.scopes, attribute, folding)
    phrases, counts, aligned = _count(found, side, vocabulary, budget)
    notes = (OF_SAMPLE,) * bool(found.samples) + _notes(found, code, aligned, int(counts.sum()))
    phrases, counts = phrases[counts >= listing.min_count], counts[counts >= listing.min_count]
    figures = dict.fromkeys(FIGURES, counts)
    columns = list(phrases.T)
    candidates = Candidates(side.context, [vocabulary] * len(columns), columns, figures)
    chosen, total = candidates.choose("count", listing, budget)
    rows = []
    for phrase, count in zip(phrases[chosen], counts[chosen].tolist(), strict=True):
        values = vocabulary.values(phrase[phrase != ABSENT])
        tokens = " ".join(f"[{equals(attribute, value, listing.ignore_case)}]" for value in values)
        query = f"{found.query} translated {written_name(code)}: {tokens}"
        rows.append(Equivalent(" ".join(values), count, 100 * count / aligned, query))
    return Table(tuple(rows), total, (by,), FIGURES, listing.charted(FIGURES, "count"), notes)


def _first_with_hits(found: MatchSet, budget: Budget) -> str | None:
    """The first language into which the sentence of some hit is translated."""
    for code in found.context.catalogue.translations:
        side = found.context.translations[code]
        for scope, part in zip(found.context.scopes, found.parts, strict=True):
            for low, high in windows(len(part), _HITS_AT_ONCE):
                budget.check(0)
                owners = side.aligned(scope.visible, part.only(slice(low, high))).owners
                if (owners != NOWHERE).any():
                    return code
    return None


def _count(
    found: MatchSet, side: Side, vocabulary: Vocabulary, budget: Budget
) -> tuple[Ints, Ints, int]:
    """Each distinct equivalent as a row of codes, its count, and the number of aligned hits."""
    phrases, counts, aligned = [np.empty((0, LONGEST_EQUIVALENT), np.int32)], [], 0
    for scope, part in zip(found.context.scopes, found.parts, strict=True):
        for low, high in windows(len(part), _HITS_AT_ONCE):
            budget.check(sum(each.nbytes for each in phrases))
            matches = part.only(slice(low, high))
            aligned += int((side.aligned(scope.visible, matches).owners != NOWHERE).sum())
            codes = _codes(side, side.equivalents(scope.visible, matches), vocabulary)
            distinct, own = np.unique(codes, axis=0, return_counts=True)
            phrases.append(distinct)
            counts += own.tolist()
    distinct, places = np.unique(np.concatenate(phrases), axis=0, return_inverse=True)
    return distinct, np.bincount(places.ravel(), counts, len(distinct)).astype(np.int64), aligned


def _codes(side: Side, found: Stretches, vocabulary: Vocabulary) -> Ints:
    """A row for each equivalent that may be quoted, filled up with ABSENT."""
    rows = [np.empty((0, LONGEST_EQUIVALENT), np.int32)]
    for owner, scope in enumerate(side.context.scopes):
        starts, ends = found.starts[found.owners == owner], found.ends[found.owners == owner]
        is_quotable = scope.visible.quotable.reach(starts) >= ends
        starts, ends = starts[is_quotable], ends[is_quotable]
        places = (starts + step for step in range(LONGEST_EQUIVALENT))
        rows.append(np.column_stack([vocabulary.codes(scope, at, at < ends) for at in places]))
    return np.concatenate(rows)


def _notes(found: MatchSet, code: str, aligned: int, listed: int) -> tuple[str, ...]:
    notes = [
        "Words are linked automatically. Read the lines of a rare translation before citing it."
    ]
    if others := [each for each in found.context.catalogue.translations if each != code]:
        notes.append(f"These are in {code}. The corpus also has: {', '.join(others)}.")
    if lacking := int(found.bounds[-1]) - aligned:
        notes.append(f"With no translation in {code}: {counted(lacking, 'hit')}.")
    if unclear := aligned - listed:
        notes.append(f"Linked to no word, or to scattered ones: {counted(unclear, 'hit')}.")
    return tuple(notes)
