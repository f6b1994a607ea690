"""The likely analyses of a word, out of context.

A word that was glossed often has just the analyses that it was given. For any other, a beam search
spells the word from known allomorphs and at most one unknown stem. It scores a path by a bigram
model over morphemes, counted once for each word type, and smoothed (Witten and Bell 1991) towards
a bigram model over kinds. An affix's kind is its gloss and all stems are of one kind, so that a
stem may take any affix that other stems take.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from heapq import nlargest
from itertools import pairwise
from math import log
from operator import itemgetter
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.tagging.glossing.allomorphs import LONGEST_WORD
from corpusmith.tagging.glossing.model import GlossedWord
from corpusmith.tagging.glossing.sentences import Glossing
from corpusmith.text.morphemes import Morpheme, join_morphemes, split_morphemes

Pair = tuple[str, str]
"""A morpheme: its morph and its gloss."""

STEM = "stem"
_EDGE: Pair = ("", "#")
_WELL_KNOWN = 3
_BEAM = 10
_OFFERED = 10
_NEW_LETTER = -2.6
"""The log probability of each letter of an unknown stem."""
_NEW_STEM = -1.0
_NEW_ALLOMORPH = -4.0
_CACHED_WORDS = 50_000


class Analysis(NamedTuple):
    """One way to divide and gloss a word."""

    glossing: Glossing
    morphemes: tuple[Pair, ...]
    score: float
    """Its log probability, less that of the word's best new analysis; 0 if it has been seen."""
    times: int
    """How often the training data has it."""


class _Path(NamedTuple):
    score: float
    morphemes: tuple[Pair, ...]
    has_new_stem: bool


@lru_cache(_CACHED_WORDS)
def kind_of(gloss: str) -> str:
    return STEM if gloss == MISSING or gloss.upper() != gloss or _is_caseless(gloss) else gloss


def _is_caseless(gloss: str) -> bool:
    return gloss.isalpha() and gloss.lower() == gloss


class _Bigrams:
    def __init__(self) -> None:
        self.after: dict[Hashable, Counter[Hashable]] = defaultdict(Counter)
        self._totals: Counter[Hashable] = Counter()

    def count(self, last: Hashable, own: Hashable) -> None:
        self.after[last][own] += 1
        self._totals[last] += 1

    def probability(self, last: Hashable, own: Hashable, fallback: float) -> float:
        if not (seen := self.after.get(last)):
            return fallback
        return (seen[own] + len(seen) * fallback) / (self._totals[last] + len(seen))


class Analyses:
    """``of`` takes a word in lower case. Threads may share one."""

    def __init__(self, words: Sequence[GlossedWord]) -> None:
        self._seen: dict[str, list[Analysis]] = defaultdict(list)
        self._morphemes: Counter[Pair] = Counter()
        self._kinds: Counter[str] = Counter()
        self._by_morpheme, self._by_kind = _Bigrams(), _Bigrams()
        self._marks: dict[tuple[Pair | None, Pair | None], str] = {}
        spellings: Counter[tuple[str, Pair]] = Counter()
        for word in words:
            pairs = self._count(word)
            spellings.update(zip(word.allomorphs, pairs, strict=True))
        self._spelled = self._by_spelling(spellings)
        self._total = self._kinds.total() + 1
        self._step = lru_cache(4 * _CACHED_WORDS)(self._log_probability)
        self.of = lru_cache(_CACHED_WORDS)(self._of)

    def seen(self, word: str) -> Sequence[Analysis]:
        """Those of the training data, the commonest first."""
        return self._seen.get(word, ())

    def _count(self, word: GlossedWord) -> tuple[Pair, ...]:
        morphs, glosses = split_morphemes(word.morphs), split_morphemes(word.gloss)
        pairs = tuple((own.text, gloss.text) for own, gloss in zip(morphs, glosses, strict=True))
        glossing = Glossing(word.morphs, word.gloss)
        self._seen[word.word].append(Analysis(glossing, pairs, 0.0, word.times))
        for last, own in zip((_EDGE, *pairs), (*pairs, _EDGE), strict=True):
            self._morphemes[own] += 1
            self._kinds[kind_of(own[1])] += 1
            self._by_morpheme.count(last, own)
            self._by_kind.count(kind_of(last[1]), kind_of(own[1]))
        for last, own, morph in zip(pairs, pairs[1:], morphs[1:], strict=False):
            for key in ((last, own), (None, own), (last, None)):
                self._marks.setdefault(key, morph.before)
        return pairs

    def _by_spelling(self, counts: Counter[tuple[str, Pair]]) -> dict[str, dict[Pair, float]]:
        """Each allomorph's morphemes. A morph may also be whole, and a stem a letter short."""
        spelled: dict[str, dict[Pair, float]] = defaultdict(dict)
        for (letters, pair), times in counts.items():
            if MISSING not in pair:
                spelled[letters][pair] = log(times / self._morphemes[pair])
        for pair in [pair for own in spelled.values() for pair in own]:
            morph = pair[0].lower()
            spelled[morph].setdefault(pair, _NEW_ALLOMORPH / 2)
            if kind_of(pair[1]) == STEM and len(morph) > 3:
                spelled[morph[:-1]].setdefault(pair, _NEW_ALLOMORPH)
        return dict(spelled)

    def _log_probability(self, last: Pair | None, own: Pair | None) -> float:
        """None is an unknown stem."""
        before, kind = (kind_of(pair[1]) if pair else STEM for pair in (last, own))
        of_kind = self._by_kind.probability(before, kind, (self._kinds[kind] + 1) / self._total)
        share = self._morphemes[own] / max(self._kinds[kind], 1) if own else 1
        return log(self._by_morpheme.probability(last, own, of_kind * share))

    def _of(self, word: str) -> Sequence[Analysis]:
        seen = self.seen(word)
        is_known = sum(each.times for each in seen) >= _WELL_KNOWN
        if is_known or len(word) > LONGEST_WORD or not any(map(str.isalpha, word)):
            return seen
        paths, known = self._search(word), {each.morphemes for each in seen}
        return [
            *seen,
            *(
                Analysis(self.written(morphemes), morphemes, score - paths[0][1], 0)
                for morphemes, score in paths[: _OFFERED // 3 if seen else _OFFERED]
                if morphemes not in known
            ),
        ]

    def _search(self, word: str) -> list[tuple[tuple[Pair, ...], float]]:
        """Whole paths, the best first. ``reached`` has those that end before each letter."""
        reached: list[list[_Path]] = [[] for _ in range(len(word) + 1)]
        reached[0].append(_Path(0.0, (), False))
        for start in range(len(word)):
            paths = self._with_silent(reached[start])
            for end in range(start + 1, len(word) + 1):
                reached[end] += self._extended(paths, word[start:end])
        whole: dict[tuple[Pair, ...], float] = {}
        for path in self._with_silent(reached[-1], 4 * _BEAM):
            score = path.score + self._step(_last(path), _EDGE)
            whole[path.morphemes] = max(score, whole.get(path.morphemes, score))
        return nlargest(_OFFERED, whole.items(), key=itemgetter(1))

    def _extended(self, paths: Sequence[_Path], letters: str) -> Iterator[_Path]:
        known = self._spelled.get(letters, {}).items()
        for path in paths:
            last, (score, morphemes, has_new_stem) = _last(path), path
            for pair, spelling in known:
                total = score + spelling + self._step(last, pair)
                yield _Path(total, (*morphemes, pair), has_new_stem)
            if not has_new_stem and (len(letters) > 1 or not morphemes):
                total = score + self._step(last, None) + _NEW_STEM + _NEW_LETTER * len(letters)
                yield _Path(total, (*morphemes, (letters, MISSING)), True)

    def _with_silent(self, paths: list[_Path], most: int = _BEAM) -> list[_Path]:
        """The best paths, also with a morpheme that has no letters where one has been seen."""
        best = nlargest(most, paths)
        longer = [
            _Path(path.score + spelling + self._step(last, pair), (*path.morphemes, pair), path[2])
            for path in best
            if (seen := self._by_morpheme.after.get(last := _last(path)))
            for pair, spelling in self._spelled.get("", {}).items()
            if pair in seen
        ]
        return nlargest(most, best + longer)

    def written(self, morphemes: Sequence[Pair]) -> Glossing:
        """With the marks that these morphemes had between them, or that their affixes had."""
        marks = [""]
        for last, own in pairwise(morphemes):
            key = (last, None) if kind_of(own[1]) == STEM else (None, own)
            marks.append(self._marks.get((last, own)) or self._marks.get(key, "-"))
        lines = zip(*morphemes, strict=True)
        return Glossing(*(join_morphemes(list(map(Morpheme, line, marks))) for line in lines))


def _last(path: _Path) -> Pair | None:
    if not path.morphemes:
        return _EDGE
    return None if path.morphemes[-1][1] == MISSING else path.morphemes[-1]
