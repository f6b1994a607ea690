"""Learned rules as a source of analyses.

A reading's weight is the chance of its affix rule, its template and the consonants that fill it.
Readings far behind the best are left out.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import prod

from corpusmith.morphology.analysis import Analysis
from corpusmith.morphology.learning.romanisation import Romanisation
from corpusmith.morphology.learning.rule_files import AffixRule, Rules
from corpusmith.morphology.learning.templates import ANY, fill, match, skeleton

MOST_READINGS = 10
_LEAST_SHARE = 0.02
"""Of the best reading's weight."""
_OTHER_SET = 0.2
"""The weight of a template that was seen only with other features."""
_UNSEEN_LETTER = 0.5

_Shape = tuple[str, str]


class RuleAnalyser:
    """Applies learned rules: strips each pair of affixes, and matches the rest against templates.

    A reading is guessed unless its lemma was among the examples. Threads may share one.
    """

    def __init__(self, rules: Rules, *, only_guesses: bool = False) -> None:
        self._rules = rules
        self._script = Romanisation(rules.letters)
        self._lemmas = frozenset(() if only_guesses else rules.lemmas)
        letters = Counter(self._script.apply("".join(rules.lemmas)))
        self._letters, self._letter_count = letters, letters.total() + 1
        consonants = sum(count for letter, count in letters.items() if letter not in rules.vowels)
        self._consonant_share = (consonants + 1) / self._letter_count
        self._seen: dict[_Shape, Counter[str]] = {}
        self._set_sizes: Counter[str] = Counter()
        for template in rules.templates:
            sets = self._seen.setdefault((template.stem, template.lemma), Counter())
            sets[template.stems] += template.seen
            self._set_sizes[template.stems] += template.seen
        self._by_skeleton: dict[str, list[_Shape]] = {}
        for shape in self._seen:
            key = ANY if ANY in shape[0] else skeleton(shape[0], rules.vowels)
            self._by_skeleton.setdefault(key, []).append(shape)

    def lookup(self, word: str) -> Sequence[Analysis]:
        """The readings whose lemma was among the examples, if the best reading is one of them."""
        readings = self.guess(word) if self._lemmas else ()
        if not readings or readings[0].lemma not in self._lemmas:
            return ()
        return [each._replace(guessed=each.lemma not in self._lemmas) for each in readings]

    def guess(self, word: str) -> Sequence[Analysis]:
        weights: dict[tuple[str, str, str], float] = defaultdict(float)
        divisions: dict[tuple[str, str, str], tuple[AffixRule, str]] = {}
        lemmas_of: dict[str, list[tuple[str, _Shape, float]]] = {}
        for rule, stem, chance in self._stems(self._script.apply(word)):
            if stem not in lemmas_of:
                lemmas_of[stem] = list(self._lemmas_of(stem))
            for lemma, shape, filling in lemmas_of[stem]:
                key = lemma, rule.upos, rule.feats
                weights[key] += chance * self._chance(shape, rule.stems) * filling
                divisions.setdefault(key, (rule, stem))
        ranked = sorted(weights, key=lambda key: -weights[key])[:MOST_READINGS]
        return [
            self._analysis(key[0], *divisions[key])._replace(guessed=True)
            for key in ranked
            if weights[key] >= _LEAST_SHARE * weights[ranked[0]]
        ]

    def forms(self, lemma: str, upos: str, feats: str) -> Iterable[tuple[str, Analysis]]:
        """For each set of features, the likeliest form."""
        spelt, vowels = self._script.apply(lemma), self._rules.vowels
        stems = [
            (fill(shape[0], values), shape, self._filling(values))
            for shape in self._seen
            if (values := match(shape[1], spelt, vowels)) is not None
        ]
        best: dict[tuple[str, str], tuple[float, str, Analysis]] = {}
        for rule in self._rules.affixes:
            for stem, shape, filling in stems:
                weight = rule.seen * self._seen[shape][rule.stems] * filling
                if weight <= best.get((rule.upos, rule.feats), (0,))[0]:
                    continue
                if form := self._script.undo(rule.prefix + self._altered(stem, rule) + rule.suffix):
                    best[rule.upos, rule.feats] = weight, form, self._analysis(lemma, rule, stem)
        guessed = lemma not in self._lemmas
        return [(form, analysis._replace(guessed=guessed)) for _, form, analysis in best.values()]

    def _stems(self, word: str) -> Iterator[tuple[AffixRule, str, float]]:
        for rule in self._rules.affixes:
            stem = word[len(rule.prefix) : len(word) - len(rule.suffix)]
            if not (stem and word.startswith(rule.prefix) and word.endswith(rule.suffix)):
                continue
            yield rule, stem, rule.seen
            for change in self._rules.alternations if rule.alternates else ():
                if stem.endswith(change.surface):
                    yield rule, stem.removesuffix(change.surface) + change.underlying, rule.seen

    def _altered(self, stem: str, rule: AffixRule) -> str:
        for change in self._rules.alternations if rule.alternates else ():
            if stem.endswith(change.underlying):
                return stem.removesuffix(change.underlying) + change.surface
        return stem

    def _lemmas_of(self, stem: str) -> Iterator[tuple[str, _Shape, float]]:
        vowels = self._rules.vowels
        for key in (skeleton(stem, vowels), ANY):
            for shape in self._by_skeleton.get(key, ()):
                values = match(shape[0], stem, vowels)
                if values is not None and (lemma := self._script.undo(fill(shape[1], values))):
                    yield lemma, shape, self._filling(values)

    def _chance(self, shape: _Shape, stems: str) -> float:
        seen = self._seen[shape]
        anywhere = seen.total() / self._set_sizes.total()
        return seen[stems] / (self._set_sizes[stems] or 1) + _OTHER_SET * anywhere

    def _filling(self, values: dict[str, str]) -> float:
        """The chance of these letters, given that each variable starts with a consonant."""
        counts = (self._letters[letter] + _UNSEEN_LETTER for letter in "".join(values.values()))
        chance = prod(count / self._letter_count for count in counts)
        return chance / self._consonant_share ** len(values)

    def _analysis(self, lemma: str, rule: AffixRule, stem: str) -> Analysis:
        morphs = [(rule.prefix, "PREFIX"), (stem, rule.upos), (rule.suffix, "SUFFIX")]
        if self._rules.roots:
            morphs.insert(2, (self._root(self._script.apply(lemma)), "ROOT"))
        glossed = "+".join(f"{morph}/{gloss}" for morph, gloss in morphs if morph)
        return Analysis(lemma, rule.upos, rule.feats, glossed)

    def _root(self, lemma: str) -> str:
        for rule in self._rules.roots:
            if (values := match(rule.lemma, lemma, self._rules.vowels)) is not None:
                return fill(rule.root, values)
        return "".join(letter for letter in lemma if letter not in self._rules.vowels)
