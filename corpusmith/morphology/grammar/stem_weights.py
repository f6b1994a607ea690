"""Preferring common stems, by what a list of frequent words can be analysed as."""

import math
from collections import defaultdict
from collections.abc import Callable
from itertools import islice
from operator import attrgetter
from pathlib import Path

from corpusmith.morphology.grammar.compiler import StemEntry, StemIndex
from corpusmith.morphology.grammar.matcher import PendingAnalysis
from corpusmith.text.decoding import read_lines

MOST_WORDS = 20_000
_ROUNDS = 3
_STRENGTH = 0.6
_LEMMA = attrgetter("lemma")


def weigh_stems(index: StemIndex, path: Path, read: Callable[[str], list[PendingAnalysis]]) -> None:
    """Lower the cost of the stems of frequent words. The list has the most frequent first.

    A word's frequency, taken from its rank by Zipf's law, is shared among its readings; stems
    that other words support get more of it in the next round.
    """
    rows = (line.split() for line in islice(read_lines(path), MOST_WORDS))
    words = [next((cell for cell in row if not cell.isdigit()), "") for row in rows]
    readings = [
        [(each.cost, (each.lemma, each.stem_class)) for each in read(word)] for word in words
    ]
    bonus: dict[tuple[str, str], float] = {}
    for _ in range(_ROUNDS):
        counts: defaultdict[tuple[str, str], float] = defaultdict(float)
        for rank, options in enumerate(readings, 1):
            frequency = 4 * len(words) / rank
            costs = [cost - bonus.get(stem, 0) for cost, stem in options]
            lowest = min(costs, default=0)
            odds = [math.exp(lowest - cost) for cost in costs]
            total = sum(odds)
            for (_, stem), odd in zip(options, odds, strict=True):
                counts[stem] += frequency * odd / total
        bonus = {stem: _STRENGTH * math.log1p(count) for stem, count in counts.items()}
    lemmas = {lemma for lemma, _ in bonus}
    for text, entries in index.entries.items():
        if not lemmas.isdisjoint(map(_LEMMA, entries)):
            index.entries[text] = tuple(_with_bonus(entry, index, bonus) for entry in entries)


def _with_bonus(
    entry: StemEntry, index: StemIndex, bonus: dict[tuple[str, str], float]
) -> StemEntry:
    earned = bonus.get((entry.lemma, index.kinds[entry.kind].stem_class), 0)
    return StemEntry(entry.lemma, entry.kind, round(entry.cost - earned, 3))
