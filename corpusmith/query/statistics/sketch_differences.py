"""Two word sketches side by side: of two lemmas, or of one lemma in two parts of a corpus.

A relation lists the best collocates of each side in turn, and then orders them by the difference of
their logDice, as in Kilgarriff, Rychlý, Smrž and Tugwell (2004): from what is typical of the first
side, through what both share, to what is typical of the second.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from itertools import chain, zip_longest
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.core.errors import UsageError
from corpusmith.query.limits import Budget
from corpusmith.query.notebooks import data_frame, table_html
from corpusmith.query.statistics.focus import Focus
from corpusmith.query.statistics.listing import Listing
from corpusmith.query.statistics.relation_counts import RelationCounts
from corpusmith.query.statistics.sketches import check_tags, headword_of, lemmas_of, relations_of

if TYPE_CHECKING:
    from pandas import DataFrame

_COLUMNS = ("count", "versus_count", "logdice", "versus_logdice", "query", "versus_query")


@dataclass(frozen=True, slots=True)
class ComparedPartner:
    """A collocate on both sides. A side that lacks it has the count 0, no score and no query."""

    value: str
    count: int
    versus_count: int
    logdice: float | None
    versus_logdice: float | None
    query: str
    versus_query: str

    @property
    def difference(self) -> float:
        """Above 0 if it is more typical of the first side. No score counts as 0."""
        return max(self.logdice or 0, 0) - max(self.versus_logdice or 0, 0)


@dataclass(frozen=True)
class ComparedRelation:
    name: str
    count: int
    versus_count: int
    query: str
    versus_query: str
    collocates: tuple[ComparedPartner, ...]


@dataclass(frozen=True)
class SketchDifference:
    """Each ``versus_query`` is to be run in the reference, if there is one."""

    lemma: str
    versus: str
    count: int
    versus_count: int
    query: str
    versus_query: str
    relations: tuple[ComparedRelation, ...]
    notes: tuple[str, ...] = ()

    def to_pandas(self) -> DataFrame:
        """A row for each collocate of each relation. It needs pandas."""
        return data_frame(*difference_table(self))

    def save(self, path: str | PathLike[str]) -> None:
        """Write those rows as .csv, .tsv or .xlsx, as the name ends."""
        from corpusmith.text.tables import write_table

        write_table(Path(path), *difference_table(self))

    def _repr_html_(self) -> str:
        heading, rows = difference_table(self)
        caption = f"{self.lemma} ({self.count:,}) versus {self.versus} ({self.versus_count:,})"
        return table_html(caption, heading[:-2], (row[:-2] for row in rows), self.notes)


def difference_table(found: SketchDifference) -> tuple[list[str], list[Sequence[object]]]:
    """A heading, and a row for each collocate of each relation. The queries come last."""
    return ["relation", "lemma", *_COLUMNS], [
        (relation.name, *astuple(partner))
        for relation in found.relations
        for partner in relation.collocates
    ]


def sketch_difference(
    sides: tuple[Focus, Focus | None],
    words: tuple[str, str | None],
    upos: str | None,
    listing: Listing,
    budget: Budget,
) -> SketchDifference:
    """A second side or word that is None is the same as the first."""
    (focus, reference), (word, versus) = sides, words
    if reference is None and versus is None:
        raise UsageError("Give a second lemma, or another part of the corpus, to compare with.")
    reference = reference or focus
    for side in (focus, reference):
        check_tags(side.context, upos)
    ours, theirs = (
        lemmas_of(focus, word, upos, budget),
        lemmas_of(reference, versus or word, upos, budget),
    )
    lemmas = [*ours, word][0], [*theirs, versus or word][0]
    if versus is None:
        lemmas = (lemmas[0], lemmas[0]) if ours else (lemmas[1], lemmas[1])
    one = headword_of(focus, lemmas[0], upos, budget)
    other = headword_of(reference, lemmas[1], upos, budget)
    found, notes = relations_of([one, other], budget)
    first, second = ({(own.place, own.name): own for own in side} for side in found)
    relations = {key: _compared(first.get(key), second.get(key), listing) for key in first | second}
    order = sorted(
        relations,
        key=lambda key: (key[0], -relations[key].count - relations[key].versus_count, key),
    )
    return SketchDifference(
        *lemmas,
        one.count,
        other.count,
        one.query,
        other.query,
        tuple(relations[key] for key in order),
        tuple(dict.fromkeys(chain(*notes))),
    )


class _Side:
    """A relation on one side, which may lack it."""

    def __init__(self, relation: RelationCounts | None, listing: Listing) -> None:
        self._relation = relation
        self.count, self.query = (relation.count, relation.query) if relation else (0, "")
        values = relation.lemmas.vocabulary.values(relation.codes) if relation else []
        self._rows = dict(zip(values, range(len(values)), strict=True))
        rows = relation.best(listing.min_count, listing.limit).tolist() if relation else []
        self.best = [values[row] for row in rows]

    def figures(self, value: str) -> tuple[int, float | None, str]:
        relation, row = self._relation, self._rows.get(value)
        if relation is None or row is None:
            return 0, None, ""
        return int(relation.counts[row]), float(relation.scores[row]), relation.query_for(value)


def _compared(
    first: RelationCounts | None, second: RelationCounts | None, listing: Listing
) -> ComparedRelation:
    one, other = _Side(first, listing), _Side(second, listing)
    in_turn = dict.fromkeys(chain.from_iterable(zip_longest(one.best, other.best)))
    partners = []
    for value in [value for value in in_turn if value is not None][: listing.limit]:
        count, score, query = one.figures(value)
        versus_count, versus_score, versus_query = other.figures(value)
        partners.append(
            ComparedPartner(value, count, versus_count, score, versus_score, query, versus_query)
        )
    partners.sort(key=lambda partner: -partner.difference)
    name = next(relation.name for relation in (first, second) if relation)
    return ComparedRelation(name, one.count, other.count, one.query, other.query, tuple(partners))
