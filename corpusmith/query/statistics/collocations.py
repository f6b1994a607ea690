"""Collocations: what stands near a query's hits more often than chance would have it."""

from dataclasses import dataclass

import numpy as np

from corpusmith.query.cqp.query_builder import equals, window_text
from corpusmith.query.cqp.syntax import Window
from corpusmith.query.limits import Budget
from corpusmith.query.match_set import MatchSet
from corpusmith.query.matching.neighbourhood import sides
from corpusmith.query.positions import Ints, distinct, ranges, windows
from corpusmith.query.statistics import measures
from corpusmith.query.statistics.table import Listing, Table, best, check_measure
from corpusmith.query.statistics.vocabulary import BATCH_TOKENS, Vocabulary, word_counts

MEASURES = ("logdice", "log-likelihood", "mi", "t-score", "count")


@dataclass(frozen=True, slots=True)
class Collocate:
    value: str
    count: int
    """The hits that have it in their window, once or more."""
    frequency: int
    """Its count in the whole selection."""
    logdice: float
    log_likelihood: float
    mi: float
    t_score: float
    query: str
    frequency_query: str


def collocations(
    found: MatchSet,
    name: str,
    span: tuple[int, int, str | None],
    measure: str,
    listing: Listing,
    budget: Budget,
) -> Table[Collocate]:
    """``span`` is the tokens to the left, those to the right, and a structure not to leave."""
    check_measure(measure, MEASURES)
    context, (left, right, within) = found.context, span
    attribute = context.catalogue.token_attribute(name)
    written = window_text(left, right, within, context.catalogue)
    window = Window((-left, right), context.catalogue.structure(within) if within else None)
    counted = word_counts(context, attribute, listing.ignore_case, budget)
    nearby = _hits_near(found, counted.vocabulary, window, budget)
    codes = np.flatnonzero(nearby >= listing.min_count)
    pair = nearby[codes], float(found.bounds[-1]), counted.totals[codes]
    scores = {
        "logdice": measures.logdice(*pair),
        "log-likelihood": measures.log_likelihood(*pair, context.tokens),
        "mi": measures.mutual_information(*pair, context.tokens),
        "t-score": measures.t_score(*pair, context.tokens),
    }
    chosen = best(
        scores.get(measure, pair[0]), [codes], [counted.vocabulary], listing.limit, budget
    )
    figures = (figure[chosen].tolist() for figure in (pair[0], pair[2], *scores.values()))
    rows = []
    for value, *own in zip(counted.vocabulary.values(codes[chosen]), *figures, strict=True):
        token = f"[{equals(attribute, value, listing.ignore_case)}]"
        query = f"{found.query} near {token} {written}"
        rows.append(Collocate(value, *own, query=query, frequency_query=token))  # type: ignore[misc]
    return Table(tuple(rows), len(codes))


def _hits_near(found: MatchSet, vocabulary: Vocabulary, window: Window, budget: Budget) -> Ints:
    """For each code, the number of hits that have it in their window."""
    low, high = window.offsets or (0, 0)
    counts = np.zeros(len(vocabulary), np.int64)
    for scope, part in zip(found.context.scopes, found.parts, strict=True):
        for first, end in windows(len(part), BATCH_TOKENS // (high - low)):
            budget.check()
            keys = []
            for starts, ends in sides(scope, part.only(slice(first, end)), window):
                ends = np.maximum(starts, ends)
                hits = np.repeat(np.arange(end - first), ends - starts)
                keys.append((hits << 32) | vocabulary.codes(scope, ranges(starts, ends)))
            counts += np.bincount(
                distinct(np.concatenate(keys)) & 0xFFFFFFFF, minlength=len(counts)
            )
    return counts
