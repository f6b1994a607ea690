"""How the hits of a query are distributed over the values of a field, or over time.

An interval is Wilson's (1927) at 95%, on a number of tokens that is divided by the design effect
(Kish 1965): how much more the rate varies between the category's texts than it would if tokens
were independent. Words come in bursts, and without that an interval is far too narrow.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from corpusmith.core.errors import UsageError
from corpusmith.query.cqp.query_builder import equals, written_name
from corpusmith.query.cqp.syntax import MATCH, Attribute
from corpusmith.query.limits import Budget
from corpusmith.query.match_set import MatchSet
from corpusmith.query.positions import Floats, Ints, joined
from corpusmith.query.statistics.categories import Categories, categories_of, stretches
from corpusmith.query.statistics.charts import Rate, timeline_chart
from corpusmith.query.statistics.listing import Candidates, Listing
from corpusmith.query.statistics.periods import PERIODS, dating_of, time_of
from corpusmith.query.statistics.table import OF_SAMPLE, Table
from corpusmith.query.statistics.vocabulary import ABSENT

FIGURES = ("count", "per_million", "low", "high", "tokens", "texts")
_Z = 1.959964
_BYTES_A_HIT = 40


@dataclass(frozen=True)
class Share:
    """The hits in one category or period."""

    value: str
    """Empty for what has no value."""
    count: int
    per_million: float
    """Of the category's own tokens."""
    tokens: int
    query: str
    low: float = 0
    high: float = 0
    """The 95% confidence interval of ``per_million``."""
    texts: int = 0
    """The texts that the category's tokens are in."""


@dataclass(frozen=True, repr=False)
class Timeline(Table[Share]):
    """A table whose rows are periods, and whose chart has an axis of time."""

    def to_svg(self, subject: str = "") -> str:
        rates = [
            Rate(time, row.value, row.per_million, row.low, row.high)
            for row in self
            if (time := time_of(row.value)) is not None
        ]
        return timeline_chart(f"Per million by {self.names[0]}, with 95% intervals", rates, subject)


def distribution(found: MatchSet, by: str, listing: Listing, budget: Budget) -> Table[Share]:
    """Years are in order, other values the densest first."""
    attribute = found.context.catalogue.find_field(by)
    if attribute is None and by in PERIODS:
        return timeline(found, by, None, listing, budget, with_undated=False)
    if attribute is None:
        hint = found.context.catalogue.field_hint(by)
        raise UsageError(f'Hits cannot be distributed over "{by}": there is no such field. {hint}')
    found = found.quotable if found.context.shows_words(str(attribute)) else found
    categories = categories_of(found.context, attribute, budget)

    def condition(value: str) -> str:
        return equals(attribute, value, token=MATCH) if value else _lacks(attribute)

    order = None
    if attribute.name in PERIODS:
        codes = np.arange(len(categories.vocabulary))
        order = categories.vocabulary.alphabet([codes], found.context.language)
        order[ABSENT] = len(order)
    table = _shares(found, categories, condition, (order, False), listing, budget)
    return replace(table, names=(by,))


def timeline(
    found: MatchSet,
    period: str,
    field: str | None,
    listing: Listing,
    budget: Budget,
    *,
    with_undated: bool = True,
) -> Table[Share]:
    """The periods that have texts, in order; then what is dated too vaguely, and not at all."""
    dating = dating_of(found.context, period, field, budget)
    attribute = dating.categories.vocabulary.attribute
    found = found.quotable if found.context.shows_words(str(attribute)) else found

    def condition(value: str) -> str:
        name = written_name(str(attribute))
        return f'{MATCH}.{name}="{dating.pattern(value)}"' if value else _lacks(attribute)

    order = np.roll(np.arange(len(dating.categories.vocabulary)), 1)
    table = _shares(found, dating.categories, condition, (order, with_undated), listing, budget)
    notes = table.notes + dating.notes
    return Timeline(table.rows, table.total, (period,), FIGURES, table.charted, notes)


def overall(found: MatchSet, budget: Budget) -> Share:
    """All the searched tokens as one category."""
    budget.check(_BYTES_A_HIT * int(found.bounds[-1]))
    tokens, counts = [], []
    for scope, part in zip(found.context.scopes, found.parts, strict=True):
        regions = stretches(scope, [Attribute("id", "text")])
        rows = scope.visible.rows_at(np.concatenate([regions.starts, part.firsts]))
        texts, numbers = np.unique(rows, return_inverse=True)
        of_regions, of_hits = np.split(numbers, [len(regions.starts)])
        tokens.append(np.bincount(of_regions, regions.ends - regions.starts, len(texts)))
        counts.append(np.bincount(of_hits, minlength=len(texts)))
    sizes = joined(tokens)
    figures = _rates(np.zeros(len(sizes), np.int64), sizes, joined(counts), 1)
    own: dict[str, Any] = {name: figures[name].item() for name in FIGURES}
    return Share("", query=found.query, **own)


def _lacks(attribute: Attribute) -> str:
    return f'!({MATCH}.{written_name(str(attribute))}="(?s).+")'


def _shares(
    found: MatchSet,
    categories: Categories,
    condition: Callable[[str], str],
    rows: tuple[Ints | None, bool],
    listing: Listing,
    budget: Budget,
) -> Table[Share]:
    """``rows`` is each code's usual place, and whether "no value" is a row even with no hit."""
    order, with_empty = rows
    figures = _figures(found, categories, budget)
    is_listed = (figures["tokens"] > 0) | (figures["count"] > 0)
    is_listed[ABSENT] &= with_empty or figures["count"][ABSENT] > 0
    codes = np.flatnonzero(is_listed)
    figures = {name: figure[codes] for name, figure in figures.items()}
    candidates = Candidates(found.context, [categories.vocabulary], [codes], figures)
    usual = "per_million" if order is None else -order[codes]
    chosen, total = candidates.choose(usual, listing, budget)
    columns = [figures[name][chosen].tolist() for name in FIGURES]
    shares = tuple(
        Share(
            value, count, rate, size, f"{found.query} having {condition(value)}", low, high, texts
        )
        for value, count, rate, low, high, size, texts in zip(
            categories.vocabulary.values(codes[chosen]), *columns, strict=True
        )
    )
    notes = (OF_SAMPLE,) * bool(found.samples)
    return Table(shares, total, (), FIGURES, listing.charted(FIGURES, "per_million"), notes)


def _figures(found: MatchSet, categories: Categories, budget: Budget) -> dict[str, Ints | Floats]:
    budget.check(_BYTES_A_HIT * int(found.bounds[-1]))
    codes, tokens, counts = (joined(each) for each in _by_text(found, categories))
    return _rates(codes, tokens, counts, len(categories.vocabulary))


def _rates(codes: Ints, tokens: Ints, counts: Ints, size: int) -> dict[str, Ints | Floats]:
    """The figures of ``size`` categories, from the tokens and hits of each one's texts."""

    def summed(weights: Ints | Floats) -> Floats:
        return np.bincount(codes, weights, size).astype(float)

    count, base, texts = summed(counts), summed(tokens), summed(tokens > 0)
    rate = count / np.maximum(base, 1)
    residuals = summed((counts - rate[codes] * tokens) ** 2) * texts / np.maximum(texts - 1, 1)
    independent = count * (1 - rate)
    effect = np.divide(residuals, independent, out=np.ones(size), where=independent > 0)
    low, high = _wilson(np.minimum(rate, 1), np.maximum(base, 1) / np.maximum(effect, 1))
    whole = (figure.astype(np.int64) for figure in (base, texts))
    rates = (
        1e6 * rate,
        1e6 * np.clip(low, 0, rate).round(15),
        1e6 * np.maximum(np.minimum(high, 1), rate),
    )
    return dict(zip(FIGURES, (count.astype(np.int64), *rates, *whole), strict=True))


def _by_text(found: MatchSet, categories: Categories) -> Sequence[list[Ints]]:
    """For each pair of a category and a text: the category's code, its tokens and its hits."""
    codes, tokens, counts = [], [], []
    for scope, part, (regions, own) in zip(
        found.context.scopes, found.parts, categories.stretches, strict=True
    ):
        positions = np.concatenate([regions.starts, part.firsts])
        every = np.concatenate([own, categories.codes(scope, part.firsts)]).astype(np.int64)
        keys, pairs = np.unique(every << 32 | scope.visible.rows_at(positions), return_inverse=True)
        codes.append(keys >> 32)
        tokens.append(np.bincount(pairs[: len(own)], regions.ends - regions.starts, len(keys)))
        counts.append(np.bincount(pairs[len(own) :], minlength=len(keys)))
    return codes, tokens, counts


def _wilson(rate: Floats, trials: Floats) -> tuple[Floats, Floats]:
    middle = rate + _Z**2 / (2 * trials)
    half = _Z * np.sqrt(rate * (1 - rate) / trials + _Z**2 / (4 * trials**2))
    scale = 1 + _Z**2 / trials
    return (middle - half) / scale, (middle + half) / scale
