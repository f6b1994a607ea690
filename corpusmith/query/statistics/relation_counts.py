"""What a word sketch is made from: a headword, and its collocates in each relation, as arrays."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.query.cqp.query_builder import equals
from corpusmith.query.cqp.syntax import TARGET, Attribute
from corpusmith.query.match_set import MatchSet
from corpusmith.query.positions import Floats, Ints, Mask
from corpusmith.query.statistics import measures
from corpusmith.query.statistics.focus import Focus
from corpusmith.query.statistics.vocabulary import ABSENT, WordCounts

LEMMA = Attribute("lemma")


@dataclass(frozen=True, eq=False)
class Headword:
    """The lemma that a word sketch is about, with its tokens."""

    focus: Focus
    lemma: str
    condition: str
    """What its tokens meet, in the query language."""
    tokens: MatchSet
    """All of those that the context searches, in focus or not."""
    lemmas: WordCounts

    @cached_property
    def count(self) -> int:
        """Of its tokens in focus."""
        if self.focus.found is None:
            return int(self.tokens.bounds[-1])
        pairs = zip(self.tokens.parts, self.focus.regions, strict=True)
        return sum(int(regions.covers(part.firsts).sum()) for part, regions in pairs)

    @property
    def query(self) -> str:
        return self.focus.narrow(self.tokens.query)

    def are_known(self, codes: Ints) -> Mask:
        """Whether each is the code of a lemma, and not of the lack of one."""
        try:
            missing = self.lemmas.vocabulary.code_of(MISSING)
        except LookupError:
            missing = ABSENT
        return np.asarray((codes != ABSENT) & (codes != missing))


@dataclass(frozen=True, eq=False)
class RelationCounts:
    """A relation's instances are the hits of ``query``, with the collocate as their target."""

    place: int
    """Where it comes in a sketch. With the name, it tells the relation from all others."""
    name: str
    query: str
    count: int
    lemmas: WordCounts
    codes: Ints
    counts: Ints
    """For each of the collocates in ``codes``."""

    @cached_property
    def scores(self) -> Floats:
        return measures.logdice(self.counts, self.count, self.lemmas.totals[self.codes])

    def best(self, min_count: int, limit: int | None) -> Ints:
        """The places of the collocates to list: by score, then by count, then by code point."""
        rows = np.flatnonzero(self.counts >= min_count)
        if limit and limit < len(rows):
            rows = rows[self.scores[rows] >= np.partition(self.scores[rows], -limit)[-limit]]
        ranks = self.lemmas.vocabulary.ranks(self.codes[rows])
        return rows[np.lexsort((ranks, -self.counts[rows], -self.scores[rows]))[:limit]]

    def query_for(self, collocate: str) -> str:
        return f"{self.query} having {equals(LEMMA, collocate, token=TARGET)}"
