"""Frequency lists: of a selection's tokens, or of a query's hits."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from corpusmith.core.errors import LimitError, UsageError
from corpusmith.query.cqp.query_builder import WIDEST_WINDOW, equality, escaped, token_at
from corpusmith.query.cqp.syntax import MARKS, MATCH, MATCHEND
from corpusmith.query.limits import Budget
from corpusmith.query.match_set import MatchSet
from corpusmith.query.matching.matches import Matches
from corpusmith.query.positions import NOWHERE, Floats, Ints, windows
from corpusmith.query.statistics.categories import stretches
from corpusmith.query.statistics.dispersion import MEASURES, spread
from corpusmith.query.statistics.listing import Candidates, Figure, Listing
from corpusmith.query.statistics.row_counts import Batch, RowCounter, RowFinder, count
from corpusmith.query.statistics.table import OF_SAMPLE, Table, rows_of
from corpusmith.query.statistics.vocabulary import (
    ABSENT,
    BATCH_TOKENS,
    Vocabulary,
    vocabulary_of,
    word_counts,
)
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.query.visible.segment import Scope

FIGURES = ("count", "per_million", *MEASURES)
LONGEST_NODE = 100
_ROWS_AT_ONCE = 4096
_GAP = "\0"
"""Stands for the value in a query that is otherwise the same for all rows."""
_PLACES = ("node", MATCH, MATCHEND, *MARKS)

Values = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Frequency:
    values: tuple[str, ...]
    """One for each attribute or field; the tokens of a hit or an n-gram are joined by spaces."""
    count: int
    per_million: float
    base: int
    """The tokens that ``per_million`` is of: those with this row's fields, or else all."""
    documents: int | None
    """The number of texts that have it."""
    dispersion: float | None
    """Gries's DP: 0 if it spreads over the texts as the tokens do, near 1 if it is in few."""
    query: str
    arf: float | None = None
    """Average reduced frequency: ``count`` if it is evenly spaced, near 1 if it is in one place."""


@dataclass(frozen=True)
class Slot:
    """One column of a count: an attribute of one token."""

    vocabulary: Vocabulary
    token: str = ""
    """Its name in a condition."""

    @cached_property
    def condition(self) -> Callable[[str], str]:
        return equality(self.vocabulary.attribute, self.vocabulary.ignores_case, self.token)


@dataclass(frozen=True)
class Counting:
    """What is counted, and how a row's query is written from the conditions on its tokens."""

    context: SearchContext
    names: Sequence[str]
    slots: Sequence[Slot]
    batches: Callable[[], Iterable[Batch]]
    query: Callable[[list[str]], str]
    is_per_field: bool = True

    def leading(
        self, counter: RowCounter, listing: Listing, budget: Budget
    ) -> tuple[RowCounter, int]:
        """The rows to be listed, in order, and how many there were to choose from."""
        counter = counter.only(np.flatnonzero(counter.counts >= listing.min_count))

        def measured(name: str, rows: Ints) -> Ints | Floats:
            return spread(self.batches(), counter.only(rows), self.context, budget)[name]

        figures: dict[str, Figure] = {
            "count": counter.counts,
            "per_million": lambda rows: (
                counter.counts[rows] / self._bases(counter.only(rows), budget)
            ),
            **{name: partial(measured, name) for name in MEASURES},
        }
        vocabularies = [slot.vocabulary for slot in self.slots]
        candidates = Candidates(self.context, vocabularies, counter.columns, figures)
        rows, total = candidates.choose("count", listing, budget)
        return counter.only(rows), total

    def table(self, counter: RowCounter, listing: Listing, budget: Budget) -> Table[Frequency]:
        counter, total = self.leading(counter, listing, budget)
        texts = deviations = arfs = [None] * len(counter.counts)
        if listing.dispersion or listing.sort in MEASURES:
            measured = spread(self.batches(), counter, self.context, budget)
            texts, deviations, arfs = (measure.tolist() for measure in measured.values())
        bases = self._bases(counter, budget)
        figures = counter.counts, 1e6 * counter.counts / bases, bases
        rows: list[Frequency] = []
        for window in windows(len(bases), _ROWS_AT_ONCE):
            budget.check()
            own = slice(*window)
            values, queries = self._described([codes[own] for codes in counter.columns])
            counted = (figure[own].tolist() for figure in figures)
            rows += rows_of(
                Frequency, values, *counted, texts[own], deviations[own], queries, arfs[own]
            )
        charted = listing.charted(FIGURES, "count")
        return Table(tuple(rows), total, tuple(self.names), FIGURES, charted)

    def _described(self, columns: Sequence[Ints]) -> tuple[list[Values], list[str]]:
        """The values of some rows, and their queries."""
        if len(columns) == 1 and ABSENT not in columns[0]:
            values, condition = self.slots[0].vocabulary.values(columns[0]), self.slots[0].condition
            before, _, after = self.query([condition(_GAP)]).rpartition(_GAP)
            return list(zip(values)), [f"{before}{escaped(value)}{after}" for value in values]
        rows = list(map(self._described_row, self._cells(columns)))
        return [values for values, _ in rows], [query for _, query in rows]

    def _cells(self, columns: Sequence[Ints]) -> Iterator[tuple[str | None, ...]]:
        cells = []
        for slot, codes in zip(self.slots, columns, strict=True):
            values: list[str | None] = [*slot.vocabulary.values(codes)]
            for place in np.flatnonzero(codes == ABSENT).tolist():
                values[place] = None
            cells.append(values)
        return zip(*cells, strict=True)

    def _described_row(self, cells: Sequence[str | None]) -> tuple[Values, str]:
        values: dict[Vocabulary, str] = {}
        conditions = []
        for slot, cell in zip(self.slots, cells, strict=True):
            if cell is not None:
                earlier = values.get(slot.vocabulary)
                values[slot.vocabulary] = cell if earlier is None else f"{earlier} {cell}"
                conditions.append(slot.condition(cell))
        return tuple(values.values()), self.query(conditions)

    def _bases(self, counter: RowCounter, budget: Budget) -> Ints:
        bases = np.full(len(counter.counts), self.context.tokens)
        fields = [n for n, slot in enumerate(self.slots) if slot.vocabulary.attribute.structure]
        if fields and self.is_per_field:
            vocabularies = [self.slots[number].vocabulary for number in fields]
            sizes = count(_stretch_batches(self.context, vocabularies), len(fields), budget)
            places, rows = RowFinder(sizes.columns).find([counter.columns[n] for n in fields])
            bases[places] = sizes.counts[rows]
        return bases


def token_frequencies(
    context: SearchContext, by: str | Sequence[str], listing: Listing, budget: Budget
) -> Table[Frequency]:
    vocabularies = _vocabularies(context, by, listing)
    only_fields = all(vocabulary.attribute.structure for vocabulary in vocabularies)
    counter = None
    if len(vocabularies) == 1 and not only_fields:
        counted = word_counts(context, vocabularies[0].attribute, listing.ignore_case, budget)
        vocabularies, counter = [counted.vocabulary], _counter_of(counted.totals)
    batches = partial(_stretch_batches if only_fields else _token_batches, context, vocabularies)
    slots = [Slot(vocabulary) for vocabulary in vocabularies]
    counting = Counting(
        context, _names(by), slots, batches, lambda all: f"[{' & '.join(all)}]", not only_fields
    )
    return counting.table(counter or count(batches(), len(slots), budget), listing, budget)


def hit_frequencies(
    found: MatchSet, by: str | Sequence[str], at: str | int, listing: Listing, budget: Budget
) -> Table[Frequency]:
    named = [found.labelled(name) for name in _names(by)]
    vocabularies = _vocabularies(found.context, [name for _, name in named], listing)
    places = [
        label or (MATCH if vocabulary.attribute.structure else "")
        for (label, _), vocabulary in zip(named, vocabularies, strict=True)
    ]
    of_tokens = places.count("")
    tokens = _counted_tokens(found, at) if of_tokens else []
    slots = [
        Slot(vocabulary, token)
        for vocabulary, place in zip(vocabularies, places, strict=True)
        for token in ([place] if place else tokens)
    ]

    def query(conditions: list[str]) -> str:
        if len(tokens) > 1:
            length = (len(conditions) - len(vocabularies)) // of_tokens + 1
            conditions = [*conditions, f"distabs(match, matchend)={length - 1}"]
        return f"{found.query} having {' & '.join(conditions)}"

    counting = Counting(
        found.context, _names(by), slots, partial(_hit_batches, found, slots, at == "node"), query
    )
    if of_tokens and [slot.token for slot in slots] == [MATCH]:
        firsts = [part.firsts for part in found.parts]
        counter = _counter_of(vocabularies[0].totals_at(found.context.scopes, firsts, budget))
    else:
        counter = count(counting.batches(), len(slots), budget)
    table = counting.table(counter, listing, budget)
    return replace(table, notes=(OF_SAMPLE,) * bool(found.samples))


def _counter_of(totals: Ints) -> RowCounter:
    codes = np.flatnonzero(totals)
    return RowCounter([codes], totals[codes])


def _names(by: str | Sequence[str]) -> Sequence[str]:
    return [by] if isinstance(by, str) else by


def _vocabularies(
    context: SearchContext, by: str | Sequence[str], listing: Listing
) -> list[Vocabulary]:
    if not (names := _names(by)):
        raise UsageError("Name an attribute or a field to count by.")
    return [
        vocabulary_of(context, context.catalogue.resolve(n), listing.ignore_case) for n in names
    ]


def _counted_tokens(found: MatchSet, at: str | int) -> list[str]:
    if isinstance(at, int) and 0 < abs(at) <= WIDEST_WINDOW:
        return [token_at(at)]
    if at not in (places := dict.fromkeys([*_PLACES, *found.labels])):
        raise UsageError(
            f'Hits cannot be counted at "{at}". Choose from: {", ".join(places)}, or an offset '
            "such as -1 for the token before a hit and 1 for the one after it."
        )
    if at != "node":
        return [str(at)]
    most = found.context.longest_passage(LONGEST_NODE)
    if (longest := found.longest()) > most:
        raise LimitError(
            f"A hit has {longest:,} tokens, and at most {most} can be counted as one. "
            "Count by the first token (match), the last (matchend) or a field."
        )
    return [MATCH, *(f"{MATCH}[{offset}]" for offset in range(1, longest))]


def _hit_batches(found: MatchSet, slots: Sequence[Slot], is_node: bool) -> Iterator[Batch]:
    # A short hit has no later tokens; a hit that lacks any other value is not counted.
    required = [n for n, slot in enumerate(slots) if not (is_node and "[" in slot.token)]
    for scope, part in zip(found.context.scopes, found.parts, strict=True):
        density = max(len(part) * len(slots), 1) / scope.size
        for window in scope.windows(int(min(BATCH_TOKENS / 4 / density, scope.size)) + 1):
            matches, columns = part.starting_in(*window), []
            for slot in slots:
                positions = _positions(scope, matches, slot.token, is_node)
                is_there = None if slot.token in (MATCH, MATCHEND) else positions != NOWHERE
                columns.append(slot.vocabulary.codes(scope, positions, is_there))
            yield Batch(scope, matches.firsts, columns).where_present(required)


def _positions(scope: Scope, matches: Matches, token: str, is_node: bool) -> Ints:
    label, _, offset = token.removesuffix("]").partition("[")
    if label not in (MATCH, MATCHEND):
        return matches.marked(label)
    origins = matches.firsts if label == MATCH else matches.lasts
    if offset and is_node:
        return np.where(origins + int(offset) <= matches.lasts, origins + int(offset), NOWHERE)
    return scope.shifted(origins, int(offset)) if offset else origins


def _token_batches(context: SearchContext, vocabularies: Sequence[Vocabulary]) -> Iterator[Batch]:
    for scope in context.scopes:
        for window in scope.windows(BATCH_TOKENS):
            positions = scope.searched.starting_in(*window).tokens()
            columns = [vocabulary.codes(scope, positions) for vocabulary in vocabularies]
            yield Batch(scope, positions, columns).where_present(range(len(columns)))


def _stretch_batches(context: SearchContext, fields: Sequence[Vocabulary]) -> Iterator[Batch]:
    """The searched tokens, in stretches over which no field changes."""
    for scope in context.scopes:
        regions = stretches(scope, [field.attribute for field in fields])
        starts, lengths = regions.starts, regions.ends - regions.starts
        columns = [field.codes(scope, starts) for field in fields]
        yield Batch(scope, starts, columns, lengths).where_present(range(len(columns)))
