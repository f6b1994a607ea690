"""A stem's class, properties and alternants, derived from its lemma and its marks."""

import msgspec

from corpusmith.morphology.grammar.ast import Description, Rewrite, StemRule
from corpusmith.morphology.grammar.clauses import (
    Clauses,
    Feature,
    Gate,
    Place,
    holds,
    parse_clauses,
)
from corpusmith.morphology.grammar.parser import ON_STEMS
from corpusmith.morphology.grammar.phonology import Context, Phonology
from corpusmith.morphology.grammar.rewrite_rules import Alternant, alternants
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.grammar.validation import check_class, check_clauses
from corpusmith.text.conllu import UPOS


class StemKind(msgspec.Struct, frozen=True, cache_hash=True, array_like=True):
    """All that affixes can tell of a stem's alternant. Thousands of stems share one."""

    stem_class: str
    features: tuple[Feature, ...]
    context: Context
    after: Gate


class Shape(msgspec.Struct, frozen=True, gc=False):
    """One alternant of a stem, as it is spelled in words."""

    text: str
    kind: StemKind
    cost: float


class _Profile:
    """What follows from a stem's class and marks, and from the rules that matched it so far."""

    def __init__(self, clauses: Clauses, classifiers: list[StemRule], phonology: Phonology) -> None:
        self.clauses = clauses
        self.rewrites: list[Rewrite] = phonology.rules_for(clauses.marks)
        self.tests = [
            (at, rule)
            for at, rule in enumerate(classifiers)
            if holds(rule.clauses.tests, clauses.marks)
        ]
        self.later = classifiers
        self.next: dict[int, _Profile] = {}
        self.kinds: dict[tuple[object, ...], StemKind] = {}


class Alternator:
    """Gives a stem its shapes: applies the ``classify`` lines, and then the rewrite rules.

    The work is shared among the stems that have the same class and marks.
    """

    def __init__(self, grammar: Description, phonology: Phonology) -> None:
        self._grammar = grammar
        self._phonology = phonology
        self.classes = {arc.stem_class for arc in grammar.arcs} - {""}
        self._glosses = {arc.gloss for arc in grammar.arcs} | set(UPOS)
        self._upos = {name: name.partition(".")[0] for name in self.classes}
        self._citations = {name: grammar.citation(name) for name in self.classes}
        self._profiles: dict[tuple[str, tuple[str, ...]], _Profile] = {}

    def clauses(self, stem: Stem, place: Place | None = None) -> Clauses:
        return self._profile(stem, place).clauses

    def base(self, stem: Stem) -> str:
        """The stem proper: the lemma without the ending of its citation form."""
        return self._base(stem, self.clauses(stem))

    def shapes(self, stem: Stem, place: Place | None = None) -> list[Shape]:
        profile = self._profile(stem, place)
        base = self._base(stem, profile.clauses)
        profile = self._classified(profile, base)
        clauses, phonology, shapes = profile.clauses, self._phonology, []
        upos = self._upos[stem.stem_class]
        for form in alternants(Alternant(base, clauses.after, clauses.before), profile.rewrites):
            sounds = clauses.sounds or form.text
            properties = phonology.properties_after(phonology.defaults, sounds, clauses.properties)
            fired = phonology.fired_by(upos, form.text)
            key = properties, fired, form.marks, form.before, form.after
            if (kind := profile.kinds.get(key)) is None:
                marks = phonology.marks_after(upos, form.text, clauses.marks | form.marks)
                context = Context(properties, marks, form.before)
                kind = StemKind(stem.stem_class, clauses.features, context, form.after)
                profile.kinds[key] = kind
            shapes.append(Shape(form.text, kind, clauses.cost))
        return shapes

    def _base(self, stem: Stem, clauses: Clauses) -> str:
        own = clauses.stem
        if own is None:
            own = stem.lemma.removesuffix(self._citations[stem.stem_class]) or stem.lemma
        return self._grammar.fold(own)

    def _profile(self, stem: Stem, place: Place | None) -> _Profile:
        if (profile := self._profiles.get(stem[1:])) is None:
            place = place or Place(f'the stem "{stem.lemma}"')
            check_class(stem.stem_class, self.classes, place)
            clauses = parse_clauses(stem.marks, place, ON_STEMS)
            check_clauses(self._grammar, clauses, place, self._glosses)
            names = Clauses(marks=frozenset({"stem", stem.stem_class, stem.upos}))
            profile = _Profile(clauses.joined(names), self._grammar.classifiers, self._phonology)
            self._profiles[stem[1:]] = profile
        return profile

    def _classified(self, profile: _Profile, base: str) -> _Profile:
        """Apply the ``classify`` lines in order: each sees the marks that earlier ones gave."""
        while True:
            for at, rule in profile.tests:
                if rule.pattern.search(base):
                    if at not in profile.next:
                        clauses = profile.clauses.joined(rule.clauses)
                        later = profile.later[at + 1 :]
                        profile.next[at] = _Profile(clauses, later, self._phonology)
                    profile = profile.next[at]
                    break
            else:
                return profile
