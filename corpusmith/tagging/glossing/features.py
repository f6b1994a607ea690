"""What speaks for one analysis of a word in its sentence.

Features are named by strings, which a model's file keeps, so none may be renamed within a version.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from math import log

from corpusmith.core.document import MISSING
from corpusmith.tagging.glossing.analyses import STEM, Analyses, Analysis, kind_of

Features = list[tuple[str, float]]

PRIOR = {"score": 1.0, "seen": 3.0, "share": 1.0, "translated": 1.0}
"""The weights before training, which a very small text hardly changes."""

_WORD = re.compile(r"[^\W\d_]+")
_ROOT = 4
"""Words that begin with so many equal letters count as one, as *hunt* and *hunted* do."""


class Context:
    """A sentence in lower case, with the roots of its translation."""

    def __init__(self, analyses: Analyses, words: Sequence[str], translation: str) -> None:
        self._analyses, self._words = analyses, ["", *words, ""]
        self._roots = {word[:_ROOT] for word in _WORD.findall(translation.lower())}
        self._roots |= {root[:-1] for root in self._roots if len(root) == _ROOT}
        usual = (next(iter(analyses.of(word)), None) for word in words)
        self._usual = ["#", *(own.morphemes[-1][1] if own else "" for own in usual), "#"]

    def features(self, at: int) -> Iterator[Features]:
        """For each analysis of the word at this place."""
        before, word, after = self._words[at : at + 3]
        around = f"<{before}", f">{after}", f"<:{self._usual[at]}", f">:{self._usual[at + 2]}"
        total = sum(each.times for each in self._analyses.seen(word))
        for analysis in self._analyses.of(word):
            found = [*_own_features(analysis, total), *self._of_translation(analysis)]
            glosses = [gloss for _, gloss in analysis.morphemes]
            found += [(f"{gloss}\t{other}", 1.0) for gloss in glosses for other in around]
            yield found

    def _of_translation(self, analysis: Analysis) -> Iterator[tuple[str, float]]:
        for _, gloss in analysis.morphemes if self._roots else ():
            if roots := _roots(gloss):
                share = len(roots & self._roots) / len(roots)
                yield ("translated", share) if share else ("untranslated", 1.0)


@lru_cache(1 << 14)
def _roots(gloss: str) -> frozenset[str]:
    return frozenset(word.lower()[:_ROOT] for word in _WORD.findall(gloss) if not word.isupper())


def _own_features(analysis: Analysis, total: int) -> Iterator[tuple[str, float]]:
    if analysis.times:
        yield from (("seen", 1.0), ("share", log(analysis.times / total)))
    else:
        yield from (("score", analysis.score), ("morphemes", len(analysis.morphemes)))
    kinds = [kind_of(gloss) for _, gloss in analysis.morphemes]
    yield f"stems {kinds.count(STEM)}", 1.0
    for first, second in pairwise(["#", *kinds, "#"]):
        yield f"{first}\t+{second}", 1.0
    for morph, gloss in analysis.morphemes:
        if gloss == MISSING:
            yield f"new stem of {min(len(morph), 9)}", 1.0
            yield f"new stem in {morph[-1]}", 1.0
        else:
            yield f"{morph}\t={gloss}", 1.0
            if kind_of(gloss) == STEM and not analysis.times:
                yield f"stem of {min(len(morph), 6)}", 1.0
