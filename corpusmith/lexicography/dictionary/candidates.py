"""Lemmas and classes for unknown words, ranked by how much of each paradigm the corpus attests.

A paradigm may have no end, and most of its cells are hardly ever used. So each cell counts by the
share of the known lemmas of its class that the corpus shows in it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import log1p

from corpusmith.core.document import MISSING
from corpusmith.lexicography.dictionary.entries import UNCLASSIFIED
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.analysis import Analysis
from corpusmith.morphology.grammar.engine import Grammar

_EVIDENCE = 300.0
"""A form in a cell that one lemma in this many shows is still worth something."""
_ANY_FORM = 1.0
_NAME = "PROPN"

_Key = tuple[str, str]
_Cell = tuple[str, str]


@dataclass(frozen=True)
class Candidate:
    """A proposed entry, with the evidence for it in the corpus."""

    lemma: str
    word_class: str
    marks: tuple[str, ...]
    forms: tuple[str, ...]
    """The unknown words that it would explain, the most frequent first."""
    tokens: int
    attested: float
    """The share of its paradigm that these fill, from 0 to 1."""


class CandidateRanker:
    """Groups unknown words by their guessed lemma and class, and ranks the groups."""

    def __init__(
        self,
        analyser: Analyser,
        unknown: Mapping[str, int],
        known: Iterable[str],
        grammar: Grammar | None = None,
        hosts: Mapping[str, str] | None = None,
    ) -> None:
        """The analyser guesses. The grammar, if it has one, says which marks a stem would need.

        An unknown word has a capital only if texts give it one. ``hosts`` has each without clitics.
        """
        self._counts = unknown
        self._grammar = grammar
        preferred = [a for word in known for a in analyser.analyse(word, guess=False)[:1]]
        self._usual, self._whole = _cell_shares(preferred)
        capitalised = _capitalised_classes(preferred)
        self._keys: dict[str, list[_Key]] = {}
        self._cells: defaultdict[_Key, dict[str, _Cell]] = defaultdict(dict)
        for word in unknown:
            host = (hosts or {}).get(word, word)
            readings = analyser.analyse(host) or [Analysis(host)]
            if host[0].isupper():
                with_capital = [each for each in readings if each.lemma[:1].isupper()]
                fitting = [each for each in with_capital if each.upos in capitalised]
                as_names = [Analysis(each.lemma, _NAME) for each in with_capital]
                readings = fitting or as_names or [Analysis(host, _NAME)]
            self._keys[word] = list(dict.fromkeys(reading[:2] for reading in readings))
            for reading in sorted(readings, key=lambda each: self._usual[_cell(each)]):
                self._cells[reading[:2]][word] = _cell(reading)

    def for_word(self, word: str, limit: int | None) -> list[Candidate]:
        ranked = sorted(self._keys.get(word, ()), key=lambda key: -self._score(key))
        return [self._candidate(key) for key in ranked[:limit]]

    def __iter__(self) -> Iterator[Candidate]:
        """The best candidate of each word, once: the best attested first, and names last."""
        best = dict.fromkeys(max(keys, key=self._score) for keys in self._keys.values())
        return map(self._candidate, sorted(best, key=lambda k: (k[1] == _NAME, -self._score(k))))

    def _score(self, key: _Key) -> float:
        cells = self._cells[key].values()
        return sum(_ANY_FORM + log1p(_EVIDENCE * self._usual[cell]) for cell in cells)

    def _candidate(self, key: _Key) -> Candidate:
        lemma, upos = key
        forms = tuple(sorted(self._cells[key], key=lambda form: -self._counts[form]))
        filled = sum(self._usual[cell] for cell in set(self._cells[key].values()))
        candidate = Candidate(
            lemma,
            UNCLASSIFIED if upos == MISSING else upos,
            (),
            forms,
            sum(self._counts[form] for form in forms),
            filled / self._whole[upos] if filled else 0.0,
        )
        return _with_marks(candidate, forms, self._grammar) if self._grammar else candidate


def _cell(analysis: Analysis) -> _Cell:
    return analysis.upos, "+".join(part.feats for _, part in analysis.parts) or analysis.feats


def _capitalised_classes(known: Iterable[Analysis]) -> set[str]:
    """Names, and any class whose lemmas mostly have a capital, as German nouns do."""
    lead: Counter[str] = Counter()
    for lemma, upos in {each[:2] for each in known}:
        lead[upos] += 1 if lemma[:1].isupper() else -1
    return {_NAME, *+lead}


def _cell_shares(
    known: Iterable[Analysis],
) -> tuple[defaultdict[_Cell, float], defaultdict[str, float]]:
    """For each cell, the share of all known lemmas that are seen in it; and each class's sum."""
    seen = {(each.lemma, _cell(each)) for each in known}
    lemmas = len({lemma for lemma, _ in seen})
    usual: defaultdict[_Cell, float] = defaultdict(float)
    whole: defaultdict[str, float] = defaultdict(float)
    for cell, count in sorted(Counter(cell for _, cell in seen).items()):
        usual[cell] = count / lemmas
        whole[cell[0]] += count / lemmas
    return usual, whole


def _with_marks(candidate: Candidate, forms: Sequence[str], grammar: Grammar) -> Candidate:
    """Of the grammar's ways to inflect the lemma, the one that makes most of the forms."""
    stems = Counter(
        stem
        for form in forms
        for stem in grammar.candidates(form)
        if (stem.lemma, stem.upos) == (candidate.lemma, candidate.word_class)
    )
    for stem, _ in stems.most_common(1):
        return replace(candidate, word_class=stem.stem_class, marks=stem.marks)
    return candidate
