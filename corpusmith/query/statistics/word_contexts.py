"""Counts the contexts in which words occur, for the thesaurus.

A context is another word in a *slot*: at a distance in the sentence, or at the other end of a
dependency. It is numbered ``slot * len(vocabulary) + code``. Of a corpus that is too large for the
memory allowed, the commonest words are sampled, and the others keep all their occurrences.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from corpusmith.query.limits import Budget
from corpusmith.query.positions import Floats, Ints, Mask, run_starts
from corpusmith.query.statistics.dependencies import Dependencies, Dependency
from corpusmith.query.statistics.ngrams import sentence_or_text
from corpusmith.query.statistics.vocabulary import WordCounts
from corpusmith.query.statistics.word_forms import lemma_or_word
from corpusmith.query.visible.search_context import SearchContext

OFFSETS = (-2, -1, 1, 2)
MOST_PAIRS = 32_000_000
_PAIR_BYTES = 48
_BATCH_TOKENS = 1 << 19
_CONTEXT_BITS = 40

Pairs = tuple[Ints, Ints]
"""Words as codes, and a context of each."""


@dataclass(frozen=True)
class ContextCounts:
    """The distinct pairs of a word and a context, sorted by both."""

    words: Ints
    contexts: Ints
    counts: Ints
    rates: Floats
    """For each code, the share of its occurrences that was counted."""


class Neighbours:
    """The slots are the places in ``OFFSETS``."""

    @property
    def weights(self) -> Floats:
        """Of each slot: a further neighbour tells less."""
        return np.asarray(1 / np.abs(OFFSETS))

    def pairs(self, context: SearchContext, words: WordCounts, _: Budget) -> Iterator[Pairs]:
        size, within = len(words.vocabulary), sentence_or_text(context)
        for scope in context.scopes:
            stretches = scope.searched.intersection(scope.visible.spans(within).regions)
            for batch in stretches.batches(_BATCH_TOKENS):
                codes = words.vocabulary.codes(scope, batch.tokens()).astype(np.int64)
                owners = np.repeat(np.arange(len(batch)), batch.ends - batch.starts)
                for slot, offset in enumerate(OFFSETS):
                    gap = abs(offset)
                    is_inside = owners[gap:] == owners[:-gap]
                    earlier, later = codes[:-gap][is_inside], codes[gap:][is_inside]
                    own, other = (earlier, later) if offset > 0 else (later, earlier)
                    yield own, slot * size + other

    def name(self, slot: int, other: str) -> str:
        """``~`` stands for the word, as in a dictionary, and ``…`` for any token."""
        return " ".join(_in_order(slot, "~", "…", other))

    def query(self, context: SearchContext, slot: int, word: str, other: str) -> str:
        """For the word in this context, given the conditions on the two tokens."""
        tokens = _in_order(slot, f"@[{word}]", "[]", f"[{other}]")
        return f"{' '.join(tokens)} within {sentence_or_text(context)}"


def _in_order(slot: int, word: str, gap: str, other: str) -> list[str]:
    offset = OFFSETS[slot]
    tokens = [word, *[gap] * (abs(offset) - 1), other]
    return tokens if offset > 0 else tokens[::-1]


class Relations:
    """Relation n has the slot 2n for its head, and 2n + 1 for its dependent."""

    def __init__(self) -> None:
        self.relations: list[Dependency] = []
        self._spelling = ""

    @property
    def weights(self) -> Floats:
        return np.ones(2 * len(self.relations))

    def pairs(self, context: SearchContext, words: WordCounts, budget: Budget) -> Iterator[Pairs]:
        self._spelling = lemma_or_word(context, budget)
        size, dependencies = len(words.vocabulary), Dependencies(context, budget, self._spelling)
        self.relations = dependencies.relations
        for heads, relations, dependents in dependencies.triples(words.vocabulary):
            firsts = 2 * size * relations.astype(np.int64)
            yield heads, firsts + dependents
            yield dependents, firsts + size + heads

    def name(self, slot: int, other: str) -> str:
        return f"{self.relations[slot // 2].name(is_inverse=bool(slot % 2))}: {other}"

    def query(self, context: SearchContext, slot: int, word: str, other: str) -> str:
        dependencies = Dependencies(context, context.budget(None), self._spelling)
        if slot % 2:
            return dependencies.query(self.relations[slot // 2], other, word, "dependent")
        return dependencies.query(self.relations[slot // 2], word, other, "head")


def count_contexts(
    pairs: Iterator[Pairs], totals: Ints, is_word: Mask, is_context: Mask, budget: Budget
) -> ContextCounts:
    """The masks say which codes may be the word of a pair, and which the word of its context."""
    most = min(MOST_PAIRS, budget.bytes // _PAIR_BYTES) // len(OFFSETS)
    rates = _sampling_rates(totals * is_word, most)
    is_sampled, chance = bool((rates < 1).any()), np.random.default_rng(0)
    # Numbered among themselves, the words leave the contexts room in one key.
    row_of = np.cumsum(is_word, dtype=np.int64) - 1
    batches, held = [np.empty(0, np.int64)], 0
    for words, contexts in pairs:
        is_kept = is_word.take(words) & is_context.take(contexts % len(totals))
        if is_sampled:
            is_kept &= chance.random(len(words)) < rates.take(words)
        rows = row_of.take(words[is_kept])
        batches.append(rows << _CONTEXT_BITS | contexts[is_kept])
        held += len(rows)
        budget.check(16 * held)
    keys = np.concatenate(batches)
    batches.clear()
    keys.sort()
    firsts = run_starts(keys)
    counts, keys = np.diff(firsts, append=len(keys)).astype(np.int32), keys[firsts]
    codes = np.flatnonzero(is_word).astype(np.int32).take(keys >> _CONTEXT_BITS)
    keys &= (1 << _CONTEXT_BITS) - 1
    return ContextCounts(codes, keys, counts, rates)


def _sampling_rates(totals: Ints, most: int) -> Floats:
    """Rates that cut all words down to one ceiling, the highest that leaves ``most`` tokens."""
    ordered = np.sort(totals)
    left = len(ordered) - np.arange(len(ordered))
    below = np.cumsum(ordered) - ordered
    over = np.flatnonzero(below + ordered * left > most)
    if not len(over):
        return np.ones(len(totals))
    ceiling = (most - below[over[0]]) / left[over[0]]
    return np.asarray(np.minimum(1, ceiling / np.maximum(totals, 1)))
