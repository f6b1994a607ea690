"""Decides which texts are copies, as one pass in order of rank would, with comparisons in bulk.

Texts are numbered in order of rank. A text's candidates are the first eight earlier originals in
each of its MinHash bands. It is a copy of the first candidate that is alike, and else an original.

So the pairs to compare depend on the results for earlier texts. The pass is therefore made over a
window of texts as a trial, in which a pair that is not yet known counts as unlike. The unknown
pairs are then compared all at once, and the trial is made again. A trial that meets no unknown pair
is the serial pass. Each trial settles at least its first open text; most windows take two or three.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from corpusmith.cleaning.dedup.comparison import Likeness
from corpusmith.cleaning.dedup.shared_hashes import Groups, Numbers
from corpusmith.cleaning.dedup.signatures import distinct

PER_BAND = 8
"""Candidates taken from one band; pages made from one template would fill it without end."""

Pair = tuple[int, int]
"""A text, and an earlier one."""


@dataclass(frozen=True)
class Verdict:
    """The candidates that a text is unlike, in order, and the next one if there is one."""

    unlike: list[int]
    original: int | None = None
    is_exact: bool = False


class Candidates:
    """The bands that several texts share. Windows must be settled in order."""

    def __init__(self, shared_bands: Iterable[Groups]) -> None:
        keys, count = [np.empty(0, np.int64)], 0
        for groups in shared_bands:
            keys.append(groups.owners << 32 | groups.group + count)
            count += int(groups.group[-1]) + 1
        texts, self._bands = np.divmod(distinct(np.concatenate(keys)), 1 << 32)
        self._texts, firsts = np.unique(texts, return_index=True)
        self._bounds = np.append(firsts, len(texts))
        self._originals = np.full((count, PER_BAND), -1, np.int32)

    def settle(
        self,
        window: range,
        known: dict[Pair, Likeness],
        compare: Callable[[list[Pair]], Mapping[Pair, Likeness]],
    ) -> dict[int, Verdict]:
        """The verdict on each text of the window that has candidates."""
        first, last = np.searchsorted(self._texts, (window.start, window.stop)).tolist()
        texts = self._texts[first:last].tolist()
        bands = [self._bands[self._bounds[at] : self._bounds[at + 1]] for at in range(first, last)]
        touched = self._bands[self._bounds[first] : self._bounds[last]]
        before = self._originals[touched]
        while True:
            unknown: list[Pair] = []
            trial = {
                text: self._judge(text, own, known, unknown)
                for text, own in zip(texts, bands, strict=True)
            }
            if not unknown:
                return {text: found for text, found in trial.items() if found != Verdict([])}
            known.update(compare(unknown))
            self._originals[touched] = before

    def _judge(
        self, text: int, bands: Numbers, known: Mapping[Pair, Likeness], unknown: list[Pair]
    ) -> Verdict:
        rows = self._originals[bands]
        candidates = sorted(set(rows.ravel().tolist()) - {-1})
        for place, candidate in enumerate(candidates):
            likeness = known.get((text, candidate))
            if likeness is None:
                unknown.append((text, candidate))
            elif likeness is not Likeness.UNLIKE:
                return Verdict(candidates[:place], candidate, likeness is Likeness.SAME)
        has_room = rows[:, -1] < 0
        self._originals[bands[has_room], rows[has_room].argmin(axis=1)] = text
        return Verdict(candidates)
