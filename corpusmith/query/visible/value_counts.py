"""How often each value of an attribute occurs. A lexicon also holds the values of hidden texts."""

import threading
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.index.column import Column
from corpusmith.query.limits import Budget
from corpusmith.query.positions import Ints, windows
from corpusmith.query.regions import Regions
from corpusmith.query.threads import in_threads
from corpusmith.query.visible.segment import Scope

Frequencies = Callable[[Attribute], Counter[str]]

_BATCH_TOKENS = 1 << 21
_CACHED_TOKENS = 1 << 16


def value_counts(column: Column, regions: Regions, budget: Budget) -> Ints:
    """For each id, its number of tokens in some disjoint regions."""
    if column.occurrences.totals is not None and regions.size > column.size // 2:
        others = Regions(np.array([0]), np.array([column.size])).without(regions)
        return column.counts() - value_counts(column, others, budget)
    counts = np.zeros(len(column.lexicon), np.int64)
    for batch in regions.batches(_BATCH_TOKENS):
        budget.check()
        counts += np.bincount(column.ids_at(batch.tokens()), minlength=len(counts))
    return counts


def counts_at(column: Column, tokens: Ints, budget: Budget) -> Ints:
    """For each id, how many of these tokens have it."""
    counts, lock = np.zeros(len(column.lexicon), np.int64), threading.Lock()

    def count(window: tuple[int, int]) -> None:
        budget.check()
        some = tokens[slice(*window)]
        ids = np.empty(len(some), np.intp)
        for low, high in windows(len(some), _CACHED_TOKENS):
            ids[low:high] = column.ids_at(some[low:high])
        own = np.bincount(ids)
        with lock:
            counts[: len(own)] += own

    in_threads(count, list(windows(len(tokens), max(_BATCH_TOKENS // 4, len(counts)))))
    return counts


def corpus_frequencies(scopes: Sequence[Scope], budget: Budget) -> Frequencies:
    """Counts an attribute, when first asked, in all that the audience may see."""

    @cache
    def frequencies(attribute: Attribute) -> Counter[str]:
        totals: Counter[str] = Counter()
        for scope in scopes:
            column = scope.visible.lookup(attribute).column
            counts = value_counts(column, scope.visible.texts, budget).tolist()
            totals.update(dict(zip(column.lexicon.values(), counts, strict=True)))
        return totals

    return frequencies
