"""N-grams. A large corpus is counted in several passes, each for a share of the first tokens."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from corpusmith.core.errors import UsageError
from corpusmith.query.cqp.query_builder import written_name
from corpusmith.query.cqp.syntax import TEXT
from corpusmith.query.limits import Budget
from corpusmith.query.regions import Regions
from corpusmith.query.statistics.focus import Focus
from corpusmith.query.statistics.frequencies import Counting, Frequency, Slot
from corpusmith.query.statistics.listing import Listing
from corpusmith.query.statistics.row_counts import Batch, RowCounter, count
from corpusmith.query.statistics.table import Table
from corpusmith.query.statistics.vocabulary import BATCH_TOKENS, vocabulary_of
from corpusmith.query.visible.search_context import SearchContext

LONGEST = 10
_PASS_TOKENS = 1 << 23
_TOKEN_BYTES = 250
"""Leaves room for a pass whose first tokens are much commoner than the others'."""


def ngrams(
    focus: Focus, size: int, attribute: str, within: str | None, listing: Listing, budget: Budget
) -> Table[Frequency]:
    context, catalogue = focus.context, focus.context.catalogue
    if not 1 <= size <= (most := context.longest_passage(LONGEST)):
        raise UsageError(f"An n-gram has from 1 to {most} tokens.")
    structure = catalogue.structure(within or sentence_or_text(context))
    vocabulary = vocabulary_of(context, catalogue.token_attribute(attribute), listing.ignore_case)
    starts = ngram_starts(focus, size, structure)

    def batches(share: int = 0, shares: int = 1) -> Iterator[Batch]:
        for scope, regions in zip(context.scopes, starts, strict=True):
            for window in scope.windows(BATCH_TOKENS // size):
                positions = regions.starting_in(*window).tokens()
                if shares > 1:
                    is_due = vocabulary.codes(scope, positions) & (shares - 1) == share
                    positions = positions.compress(is_due)
                codes = [vocabulary.codes(scope, positions + offset) for offset in range(size)]
                yield Batch(scope, positions, codes)

    def query(conditions: list[str]) -> str:
        tokens = " ".join(f"[{condition}]" for condition in conditions)
        return focus.narrow(f"{tokens} within {written_name(structure)}")

    counting = Counting(context, [attribute], [Slot(vocabulary)] * size, batches, query)
    at_once = min(_PASS_TOKENS, budget.bytes // _TOKEN_BYTES)
    shares = 1 << (sum(regions.size for regions in starts) // at_once).bit_length()
    if shares == 1:
        return counting.table(count(batches(), size, budget), listing, budget)
    from_start = replace(listing, offset=0, limit=listing.end)
    passes = [
        counting.leading(count(batches(share, shares), size, budget), from_start, budget)
        for share in range(shares)
    ]
    table = counting.table(
        RowCounter.joined([counter for counter, _ in passes], size), listing, budget
    )
    return replace(table, total=sum(total for _, total in passes))


def sentence_or_text(context: SearchContext) -> str:
    """The structure that a run of tokens does not leave."""
    return "s" if "s" in context.catalogue.structures else TEXT


def ngram_starts(focus: Focus, size: int, structure: str) -> list[Regions]:
    """For each scope, where an n-gram may start."""

    def with_room(regions: Regions) -> Regions:
        return Regions(regions.starts, regions.ends - (size - 1))

    starts = []
    for scope, own in zip(focus.context.scopes, focus.regions, strict=True):
        allowed = with_room(scope.searched).intersection(
            with_room(scope.visible.spans(structure).regions)
        )
        if focus.found is not None:
            allowed = allowed.intersection(
                Regions(np.maximum(own.starts - (size - 1), 0), own.ends)
            )
        starts.append(allowed)
    return starts
