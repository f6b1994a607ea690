"""Dependencies as grammatical relations between two words, for sketches and the thesaurus.

A relation is a ``deprel``. Into that of an oblique or a nominal modifier is folded the dependent's
adposition or, if it has none, its case, as in the collapsed dependencies of de Marneffe, MacCartney
and Manning (2006). A word with two adpositions is in two relations. Punctuation and the labels that
say nothing of grammar are left out.

The instances of a relation are exactly the hits of ``Dependency.query``.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.query.cqp.query_builder import equals
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.index.column import Column
from corpusmith.query.index.heads import DEPREL
from corpusmith.query.limits import Budget
from corpusmith.query.positions import NOWHERE, Ints, Mask, among, distinct, joined
from corpusmith.query.statistics.relation_names import relation_name
from corpusmith.query.statistics.vocabulary import Vocabulary
from corpusmith.query.statistics.word_forms import lemma_or_word
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.query.visible.segment import Scope

WINDOW = 1 << 20
_DEPREL, _FEATS = Attribute(DEPREL), Attribute("feats")
_LEFT_OUT = re.compile(rf"(punct|root|dep|goeswith|reparandum|orphan|list)(:.*)?|{MISSING}|", re.I)
_FOLDED = re.compile(r"(?!nmod:poss$)(obl|nmod)(:.*)?")
_ADPOSITION = "case.*"
_CASE = r"Case=[\w,]+"
_FITS_AN_ARROW = re.compile(r"[^\W\d][\w:@/]{0,100}")


@dataclass(frozen=True, order=True)
class Dependency:
    """A relation. At most one of ``adposition`` and ``case`` is set."""

    deprel: str
    adposition: str = ""
    case: str = ""

    def name(self, is_inverse: bool = False) -> str:
        """As the head sees it; inverse, as the dependent does."""
        return relation_name(self.deprel, self.adposition, self.case, is_inverse)


class Links(NamedTuple):
    """Instances of relations in one segment, as parallel arrays."""

    heads: Ints
    dependents: Ints
    relations: Ints
    """Places in ``Dependencies.relations``."""
    firsts: Ints
    lasts: Ints
    """The span, which takes in the adposition."""

    def only(self, is_kept: Mask) -> Links:
        return self if is_kept.all() else Links(*(column.compress(is_kept) for column in self))


class Triples(NamedTuple):
    """Heads and dependents as codes of a vocabulary, and places in ``Dependencies.relations``."""

    heads: Ints
    relations: Ints
    dependents: Ints


class _Labels(NamedTuple):
    """What each id of a segment's ``deprel`` stands for."""

    numbers: Ints
    is_folded: Mask
    is_adposition: Mask


class Dependencies:
    """Reads the relations in a context, and numbers them as it meets them. For one thread.

    ``spelling`` names adpositions. By default it is the lemma, unless most tokens have none.
    """

    def __init__(self, context: SearchContext, budget: Budget, spelling: str = "") -> None:
        self.relations: list[Dependency] = []
        self._context, self._budget = context, budget
        self._spelling = Attribute(spelling or lemma_or_word(context, budget))
        self._has_cases = _FEATS.name in context.catalogue.attributes
        self._numbers: dict[Dependency, int] = {}
        self._labels: dict[Column, _Labels] = {}
        self._cases: dict[Column, Column] = {}

    def triples(self, vocabulary: Vocabulary) -> Iterator[Triples]:
        """Every instance among the tokens that may be shown, a batch at a time."""
        for scope in self._context.quotable.scopes:
            for window in scope.windows(WINDOW):
                tokens = np.arange(*window)
                links = self.links(scope, tokens, self.adpositions(scope, tokens))
                heads, dependents = (vocabulary.codes(scope, own) for own in links[:2])
                yield Triples(heads, links.relations, dependents)

    def adpositions(self, scope: Scope, tokens: Ints) -> Ints:
        deprels = scope.visible.lookup(_DEPREL).column
        return tokens.compress(self._labels_of(deprels).is_adposition.take(deprels.ids_at(tokens)))

    def links(self, scope: Scope, dependents: Ints, adpositions: Ints) -> Links:
        """From some sorted tokens up to their heads, as far as the scope searches both.

        ``adpositions`` has at least those of their sentences.
        """
        self._budget.check()
        deprels = scope.visible.lookup(_DEPREL).column
        labels, distances = self._labels_of(deprels), scope.visible.segment.head_distances
        ids = deprels.ids_at(dependents)
        is_linked = (labels.numbers.take(ids) != NOWHERE) & (distances.take(dependents) != 0)
        is_folded = labels.is_folded.take(ids)
        plain, folded = (dependents.compress(is_linked & own) for own in (~is_folded, is_folded))

        marked = adpositions + distances.take(adpositions)
        is_wanted = (marked != adpositions) & among(folded, marked)
        adpositions, marked = adpositions.compress(is_wanted), marked.compress(is_wanted)
        bare = folded.compress(~among(np.sort(marked), folded))

        spellings = scope.visible.lookup(self._spelling).column
        feats, cases = self._cases_of(scope)
        relations = [
            labels.numbers.take(deprels.ids_at(plain)),
            self._folded(deprels, bare, "case", cases, cases.ids.take(feats.ids_at(bare))),
            self._folded(deprels, marked, "adposition", spellings, spellings.ids_at(adpositions)),
        ]
        dependents, thirds = joined([plain, bare, marked]), joined([plain, bare, adpositions])
        heads = dependents + distances.take(dependents)
        firsts = np.minimum(np.minimum(heads, dependents), thirds)
        lasts = np.maximum(np.maximum(heads, dependents), thirds)
        links = Links(heads, dependents, joined(relations), firsts, lasts)
        return links if scope.is_undivided else links.only(scope.searched.reach(firsts) > lasts)

    def query(self, relation: Dependency, head: str, dependent: str, target: str = "") -> str:
        """The tree query for its instances, given the conditions on the two words.

        An empty condition is any word. ``target`` is ``head`` or ``dependent``, to mark one.
        """
        arrow, conditions, rest = f"-{relation.deprel}->", [dependent], ""
        if not _FITS_AN_ARROW.fullmatch(relation.deprel):
            arrow, conditions = "-->", [dependent, equals(_DEPREL, relation.deprel)]
        if relation.adposition:
            rest = f" -{_ADPOSITION}-> [{equals(self._spelling, relation.adposition)}]"
        elif _FOLDED.fullmatch(relation.deprel):
            rest = f" !-{_ADPOSITION}-> _"
            if relation.case:
                conditions.append(f'feats contains "Case={relation.case}"')
            elif self._has_cases:
                conditions.append(f'feats not contains "{_CASE}"')
        above, below = (
            "@" * (target == role) + (f"[{condition}]" if condition else "_")
            for role, condition in (
                ("head", head),
                ("dependent", " & ".join(filter(None, conditions))),
            )
        )
        return f"{above} {arrow} {below}{rest}"

    def _number(self, relation: Dependency) -> int:
        if relation not in self._numbers:
            self._numbers[relation] = len(self.relations)
            self.relations.append(relation)
        return self._numbers[relation]

    def _folded(self, deprels: Column, tokens: Ints, part: str, values: Column, ids: Ints) -> Ints:
        """The relations of tokens, with one of ``values`` as that part of each."""
        size = len(values.lexicon)
        keys = deprels.ids_at(tokens).astype(np.int64) * size + ids
        used = distinct(keys)
        pairs = deprels.lexicon.values(used // size), values.lexicon.values(used % size)
        numbers = [
            self._number(Dependency(deprel, **{part: value}))
            for deprel, value in zip(*pairs, strict=True)
        ]
        return np.array(numbers, np.int32).take(used.searchsorted(keys))

    def _labels_of(self, deprels: Column) -> _Labels:
        if deprels not in self._labels:
            values = deprels.lexicon.values()
            numbers = [
                NOWHERE if _LEFT_OUT.fullmatch(value) else self._number(Dependency(value))
                for value in values
            ]
            self._labels[deprels] = _Labels(
                np.array(numbers, np.int32),
                np.array([bool(_FOLDED.fullmatch(value)) for value in values]),
                np.array([bool(re.fullmatch(_ADPOSITION, value)) for value in values]),
            )
        return self._labels[deprels]

    def _cases_of(self, scope: Scope) -> tuple[Column, Column]:
        """The column of features, and the case in each of its values."""
        feats = scope.visible.lookup(_FEATS).column
        if feats not in self._cases:
            found = (
                re.search(rf"(?:^|\|)({_CASE})(?:$|\|)", each) for each in feats.lexicon.values()
            )
            self._cases[feats] = Column.of(
                [own[1].partition("=")[2] if own else "" for own in found]
            )
        return feats, self._cases[feats]
