"""From a path through the grammar to a reading: unifying features, and dividing the word."""

from collections.abc import Iterable
from itertools import pairwise

import msgspec

from corpusmith.core.document import MISSING
from corpusmith.morphology.analysis import Analysis, format_feats, new_analysis
from corpusmith.morphology.grammar.ast import Description
from corpusmith.morphology.grammar.clauses import Feature
from corpusmith.morphology.grammar.network import PrefixPath, Steps

_KEPT_PARTS = 10_000

Parts = tuple[tuple[str, Analysis], ...]


class ClashError(Exception):
    """Two morphs of one word disagree on a feature."""


class AnalysisTemplate(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """A reading with a gap for the stem: all the stems of one kind share it."""

    cost: float
    upos: str
    feats: str
    before: str
    """The glossed prefixes."""
    after: str
    """The stem's gloss and the glossed suffixes."""
    derived: str | None
    """What a derived lemma adds to the stem."""
    cut: int
    """How many letters the later parts take from the word's end."""
    parts: Parts
    member: tuple[str, str] | None = None
    """The first member of a compound, and its class."""

    def fill(self, word: str, lemma: str, stem: str, guessed: bool = False) -> Analysis:
        if self.derived is not None:
            lemma = stem + self.derived
        after = self.after if stem else self.after.partition("+")[2]
        morphs = self.before + stem + after
        if self.member:
            lemma, morphs = self.member[0] + lemma, f"{'/'.join(self.member)}+{morphs}"
        whole = new_analysis((lemma, self.upos, self.feats, morphs, guessed, ()))
        return divided(whole, word[: -self.cut], self.parts) if self.parts else whole


def divided(whole: Analysis, first_form: str, later: Parts) -> Analysis:
    """The reading of a word that has later parts, with all its parts."""
    lemma, upos, feats, own, guessed = whole[:5]
    for _, part in later:
        own = own[: -len(part.morphs) - 1]
    first = first_form, new_analysis((lemma, upos, feats, own, guessed, ()))
    return new_analysis((lemma, upos, feats, whole.morphs, guessed, (first, *later)))


class AnalysisBuilder:
    """Turns a path into an ``AnalysisTemplate``, by unifying its features from left to right.

    ``=`` must agree with an earlier value, unless a ``combine`` line joins the two; ``:=``
    overrides; ``?=`` gives a default; ``!=`` forbids a value.
    """

    def __init__(self, grammar: Description) -> None:
        self._grammar = grammar
        self._unified: dict[tuple[Feature, ...], str] = {}
        self._parts: dict[Steps, tuple[str, Analysis]] = {}

    def template(
        self, prefix_path: PrefixPath, features: tuple[Feature, ...], steps: Steps
    ) -> AnalysisTemplate:
        """Raises ClashError if the morphs' features do not unify."""
        upos = prefix_path.arc.stem_class.partition(".")[0]
        gloss = f"/{upos}"
        features = prefix_path.arc.clauses.features + features
        cost, before = prefix_path.arc.clauses.cost, ""
        if prefix_path.steps:
            features = features_of(prefix_path.steps) + features
            cost += sum(step.arc.clauses.cost for step in prefix_path.steps)
            before = glossed(prefix_path.steps)
        derived, text, has_parts = None, "", False
        for arc, spelled, plain, _ in steps:
            clauses = arc.clauses
            cost += clauses.cost
            if clauses.part:
                has_parts = True
            elif not has_parts:
                if clauses.derive:
                    upos, features = clauses.derive, ()
                    derived = text + plain + self._grammar.citation(upos)
                features += clauses.features
                text += spelled
        parts, cut = self.later_parts(steps) if has_parts else ((), 0)
        after = f"{gloss}+{suffixes}" if (suffixes := glossed(steps)) else gloss
        feats = self.unify(features)
        return AnalysisTemplate(
            cost, upos, feats, before and f"{before}+", after, derived, cut, parts
        )

    def unify(self, features: tuple[Feature, ...]) -> str:
        if (feats := self._unified.get(features)) is None:
            values = self.values(features)
            for name, operator, value in reversed(features):
                if operator == "?=":
                    values.setdefault(name, value)
            for name, operator, value in features:
                if operator == "!=" and values.get(name) == value:
                    raise ClashError(f"{name}={value} is ruled out")
            hidden = self._grammar.hidden
            shown = {n: v for n, v in values.items() if v != MISSING and n not in hidden}
            feats = self._unified[features] = format_feats(shown)
        return feats

    def values(self, features: Iterable[Feature]) -> dict[str, str]:
        """The features that are set so far, without defaults."""
        values: dict[str, str] = {}
        for name, operator, value in features:
            if operator == ":=":
                values[name] = value
            elif operator == "=" and (old := values.setdefault(name, value)) != value:
                if (name, old, value) not in self._grammar.combinations:
                    raise ClashError(f"{name}={old} clashes with {name}={value}")
                values[name] = self._grammar.combinations[name, old, value]
        return values

    def later_parts(self, steps: Steps) -> tuple[Parts, int]:
        """The syntactic words that start among these steps, and how many letters they have."""
        starts = [at for at, step in enumerate(steps) if step.arc.clauses.part]
        found = [self._part(steps[start:end]) for start, end in pairwise([*starts, len(steps)])]
        return tuple([part for part in found if part[0]]), sum([len(form) for form, _ in found])

    def _part(self, steps: Steps) -> tuple[str, Analysis]:
        if (part := self._parts.get(steps)) is None:
            assert steps[0].arc.clauses.part
            lemma, upos = steps[0].arc.clauses.part
            form = "".join(step.text for step in steps)
            part = form, Analysis(lemma, upos, self.unify(features_of(steps)), glossed(steps))
            if len(self._parts) < _KEPT_PARTS:
                self._parts[steps] = part
        return part


def features_of(steps: Steps) -> tuple[Feature, ...]:
    return tuple(feature for step in steps for feature in step.arc.clauses.features)


def glossed(steps: Steps) -> str:
    """A morph with no gloss, such as an apostrophe, is joined to the next."""
    pieces = [f"{text}/{arc.gloss}+" if arc.gloss else text for arc, text, _, _ in steps if text]
    return "".join(pieces).removesuffix("+")
