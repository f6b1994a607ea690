"""Words whose relative frequency rises or falls over time.

A line is fitted to a word's rate in each period by least squares, with the period's tokens as its
weight, so a corpus that grows over the years makes no word rise. The score is the slope over its
standard error: the trend test of Cochran (1954) and Armitage (1955), with the variance raised to
that of the residuals where they are larger (quasi-Poisson). A burst in one period so scores low.
"""

from dataclasses import dataclass

import numpy as np

from corpusmith.core.errors import UsageError
from corpusmith.query.cqp.query_builder import equals
from corpusmith.query.limits import Budget
from corpusmith.query.statistics.listing import Candidates, Listing
from corpusmith.query.statistics.periods import dating_of, time_of
from corpusmith.query.statistics.table import Table
from corpusmith.query.statistics.vocabulary import word_counts
from corpusmith.query.visible.search_context import SearchContext

FIGURES = ("count", "periods", "slope", "change", "score")
_FEWEST_PERIODS = 3


@dataclass(frozen=True, slots=True)
class Trend:
    value: str
    count: int
    """In the whole selection. The other figures are of the tokens that are in some period."""
    periods: int
    """The periods that have it."""
    slope: float
    """By how much its frequency per million grows from one period to the next."""
    change: float
    """The slope, in per cent of its mean frequency."""
    score: float
    """The slope over its standard error; negative for a word that is falling."""
    query: str


def trends(
    context: SearchContext,
    name: str,
    time: tuple[str, str | None],
    listing: Listing,
    budget: Budget,
) -> Table[Trend]:
    """``time`` is the kind of period, and the field that has the dates."""
    attribute, dating = context.catalogue.token_attribute(name), dating_of(context, *time, budget)
    numbers = enumerate(map(time_of, dating.categories.values()))
    times = {code: number for code, number in numbers if number is not None}
    if len(times) < _FEWEST_PERIODS:
        raise UsageError(
            f"A trend needs texts of at least {_FEWEST_PERIODS} {time[0]}s, and these are of "
            f"{len(times)}. Choose a shorter period, or compare two parts by their keywords."
        )
    counted = word_counts(context, attribute, listing.ignore_case, budget)
    sizes = dating.categories.sizes()[list(times)]
    distances = np.array(list(times.values()), float)
    distances -= np.average(distances, weights=sizes)
    total, periods, moment, squares = np.zeros((4, len(counted.totals)))
    for code, size, distance in zip(times, sizes, distances, strict=True):
        regions = [own.only(np.flatnonzero(at == code)) for own, at in dating.categories.stretches]
        counts = counted.vocabulary.totals(context.scopes, regions, budget).astype(float)
        total += counts
        periods += counts > 0
        moment += counts * distance
        squares += counts**2 / size
    codes = np.flatnonzero(total >= listing.min_count)
    rate, spread = total[codes] / dating.dated, np.sum(sizes * distances**2)
    slope = moment[codes] / spread
    residuals = squares[codes] - rate * total[codes] - slope**2 * spread
    score = slope * np.sqrt(spread / np.maximum(rate, residuals / (len(times) - 2)))
    fitted = (figure.round(6) + 0.0 for figure in (1e6 * slope, 100 * slope / rate, score))
    columns = counted.totals[codes], periods[codes].astype(np.int64), *fitted
    figures = dict(zip(FIGURES, columns, strict=True))
    candidates = Candidates(context, [counted.vocabulary], [codes], figures)
    chosen, listed = candidates.choose("score", listing, budget)
    cells = (column[chosen].tolist() for column in columns)
    rows = tuple(
        Trend(value, *own, query=f"[{equals(attribute, value, listing.ignore_case)}]")  # type: ignore[misc]
        for value, *own in zip(counted.vocabulary.values(codes[chosen]), *cells, strict=True)
    )
    return Table(rows, listed, (name,), FIGURES, listing.charted(FIGURES, "score"), dating.notes)
