"""From a path through the grammar to a reading: unifying features, and dividing the word."""

from collections.abc import Iterable
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.morphology.analysis import Analysis, format_feats
from corpusmith.morphology.grammar.clauses import Feature
from corpusmith.morphology.grammar.description import Description
from corpusmith.morphology.grammar.network import Opening, Steps


class ClashError(Exception):
    """Two morphs of one word disagree on a feature."""


class Frame(NamedTuple):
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
    parts: tuple[tuple[str, Analysis], ...]
    member: tuple[str, str] | None = None
    """The first member of a compound, and its class."""

    def fill(self, word: str, lemma: str, stem: str, guessed: bool = False) -> Analysis:
        if self.derived is not None:
            lemma = stem + self.derived
        after = self.after if stem else self.after.partition("+")[2]
        morphs = self.before + stem + after
        if self.member:
            lemma, morphs = self.member[0] + lemma, f"{'/'.join(self.member)}+{morphs}"
        if not self.parts:
            return Analysis(lemma, self.upos, self.feats, morphs, guessed)
        own = morphs[: -sum(len(part.morphs) + 1 for _, part in self.parts)]
        first = word[: -self.cut], Analysis(lemma, self.upos, self.feats, own, guessed)
        return Analysis(lemma, self.upos, self.feats, morphs, guessed, (first, *self.parts))


class Framer:
    def __init__(self, grammar: Description) -> None:
        self._grammar = grammar
        self._unified: dict[tuple[Feature, ...], str] = {}

    def frame(self, opening: Opening, features: tuple[Feature, ...], steps: Steps) -> Frame:
        """Raises ClashError if the morphs' features do not unify."""
        upos = opening.arc.stem_class.partition(".")[0]
        gloss = f"/{upos}"
        features = _features(opening.steps) + opening.arc.clauses.features + features
        cost = opening.arc.clauses.cost + sum(step.arc.clauses.cost for step in opening.steps)
        derived, text, starts = None, "", []
        for at, step in enumerate(steps):
            clauses = step.arc.clauses
            cost += clauses.cost
            if clauses.part:
                starts.append(at)
            elif not starts:
                if clauses.derive:
                    upos, features = clauses.derive, ()
                    derived = text + step.plain + self._grammar.citation(upos)
                features += clauses.features
                text += step.text
        bounds = zip(starts, [*starts[1:], len(steps)], strict=False)
        parts = tuple(self._part(steps[start:end]) for start, end in bounds)
        parts = tuple(part for part in parts if part[0])
        before = _glossed(opening.steps)
        after = "+".join(filter(None, (gloss, _glossed(steps))))
        cut = sum(len(form) for form, _ in parts)
        feats = self.unify(features)
        return Frame(cost, upos, feats, before and f"{before}+", after, derived, cut, parts)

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

    def _part(self, steps: Steps) -> tuple[str, Analysis]:
        assert steps[0].arc.clauses.part
        lemma, upos = steps[0].arc.clauses.part
        form = "".join(step.text for step in steps)
        return form, Analysis(lemma, upos, self.unify(_features(steps)), _glossed(steps))


def _features(steps: Steps) -> tuple[Feature, ...]:
    return tuple(feature for step in steps for feature in step.arc.clauses.features)


def _glossed(steps: Steps) -> str:
    """A morph with no gloss, such as an apostrophe, is joined to the next."""
    pieces = [f"{text}/{arc.gloss}+" if arc.gloss else text for arc, text, _ in steps if text]
    return "".join(pieces).removesuffix("+")
