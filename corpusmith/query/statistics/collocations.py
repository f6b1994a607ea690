"""Collocations: what stands near a query's hits more often than chance would have it.

MI, t-score and log-likelihood compare the tokens inside the windows with all the others. A token
that lies in several windows is counted once, and a window that an edge cuts short counts for what
is left of it. So each token is one trial, and in random text the scores follow their textbook
distributions. ``count`` and logDice are of hits, so that a row leads to as many concordance lines.
"""

from dataclasses import dataclass

import numpy as np

from corpusmith.core.errors import UsageError, suggest
from corpusmith.query.cqp.query_builder import equals, window_text
from corpusmith.query.cqp.syntax import Window
from corpusmith.query.limits import Budget
from corpusmith.query.match_set import MatchSet
from corpusmith.query.matching.neighbourhood import sides
from corpusmith.query.positions import Ints, distinct, ranges, windows
from corpusmith.query.regions import Regions
from corpusmith.query.statistics import measures
from corpusmith.query.statistics.listing import Candidates, Listing, check_measure
from corpusmith.query.statistics.table import Table
from corpusmith.query.statistics.vocabulary import BATCH_TOKENS, Vocabulary, word_counts

MEASURES = ("logdice", "log-likelihood", "mi", "t-score", "count")
EXPECTATIONS = ("window", "hits")
"""What an expected count is in proportion to: the tokens in the windows, or the hits."""

_BYTES_A_HIT = 120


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
    observed: int = 0
    """What MI, t-score and log-likelihood are of: by default, its tokens in any window."""
    expected: float = 0
    """What ``observed`` would be by chance."""


def collocations(
    found: MatchSet,
    name: str,
    span: tuple[int, int, str | None],
    scoring: tuple[str, str],
    listing: Listing,
    budget: Budget,
) -> Table[Collocate]:
    """``span`` is the tokens to the left, those to the right, and a structure not to leave.

    ``scoring`` is the measure to sort by, and one of ``EXPECTATIONS``.
    """
    measure, expectation = scoring
    check_measure(measure, MEASURES)
    if expectation not in EXPECTATIONS:
        hint = suggest(expectation, EXPECTATIONS)
        raise UsageError(f'Counts cannot be expected by "{expectation}". {hint}')
    context, (left, right, within) = found.context, span
    attribute = context.catalogue.token_attribute(name)
    written = window_text(left, right, within, context.catalogue)
    window = Window((-left, right), context.catalogue.structure(within) if within else None)
    counted = word_counts(context, attribute, listing.ignore_case, budget)
    nearby = _hits_near(found, counted.vocabulary, window, budget)
    codes = np.flatnonzero(nearby >= listing.min_count)
    pair = nearby[codes], float(found.bounds[-1]), counted.totals[codes]
    observed, trials = pair[:2]
    if expectation == "window":
        covered = _covered(found, window, budget)
        observed = counted.vocabulary.totals(context.scopes, covered, budget)[codes]
        trials = sum(regions.size for regions in covered)
    table = observed, trials, pair[2], context.tokens
    columns = {
        "count": pair[0],
        "frequency": pair[2],
        "logdice": measures.logdice(*pair),
        "log_likelihood": measures.log_likelihood(*table),
        "mi": measures.mutual_information(*table),
        "t_score": measures.t_score(*table),
        "observed": observed,
        "expected": measures.expected(*table[1:]),
    }
    candidates = Candidates(context, [counted.vocabulary], [codes], columns)
    chosen, total = candidates.choose(measure, listing, budget)
    figures = (column[chosen].tolist() for column in columns.values())
    rows = []
    for value, *own in zip(counted.vocabulary.values(codes[chosen]), *figures, strict=True):
        token = f"[{equals(attribute, value, listing.ignore_case)}]"
        query = f"{found.query} near {token} {written}"
        named = dict(zip(columns, own, strict=True))
        rows.append(Collocate(value, query=query, frequency_query=token, **named))
    charted = listing.charted(list(columns), measure.replace("-", "_"))
    return Table(tuple(rows), total, (name,), tuple(columns), charted)


def _covered(found: MatchSet, window: Window, budget: Budget) -> list[Regions]:
    """The tokens that lie in the window of any hit, as disjoint regions of each scope."""
    covered = []
    for scope, part in zip(found.context.scopes, found.parts, strict=True):
        budget.check(_BYTES_A_HIT * len(part))
        starts, ends = map(np.concatenate, zip(*sides(scope, part, window), strict=True))
        covered.append(Regions(starts, ends).only(np.argsort(starts, kind="stable")).disjoint)
    return covered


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
