"""Word sketches: a lemma's collocates, by grammatical relation.

The relations are those of the corpus's own ``sketch.toml`` if it has one, else its dependencies if
the lemma has any, and else the default patterns.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.core.document import MISSING
from corpusmith.core.errors import UsageError
from corpusmith.core.plural import counted
from corpusmith.query.cqp.query_builder import equals
from corpusmith.query.cqp.syntax import MATCH, Attribute
from corpusmith.query.cqp.trees import has_trees
from corpusmith.query.diagnosis.no_hits import reasons
from corpusmith.query.limits import Budget
from corpusmith.query.match_set import search
from corpusmith.query.notebooks import data_frame, table_html
from corpusmith.query.statistics.dependency_relations import dependency_relations, parsed_tokens
from corpusmith.query.statistics.focus import Focus
from corpusmith.query.statistics.frequencies import hit_frequencies
from corpusmith.query.statistics.listing import Listing
from corpusmith.query.statistics.pattern_relations import (
    DEFAULT_FILE,
    FILE_NAME,
    pattern_relations,
)
from corpusmith.query.statistics.relation_counts import LEMMA, Headword, RelationCounts
from corpusmith.query.statistics.vocabulary import word_counts
from corpusmith.query.visible.search_context import SearchContext

if TYPE_CHECKING:
    from pandas import DataFrame

_WORD, _UPOS = Attribute("word"), Attribute("upos")


@dataclass(frozen=True, slots=True)
class Partner:
    """A collocate in one relation."""

    value: str
    count: int
    logdice: float
    query: str


@dataclass(frozen=True)
class Relation:
    name: str
    count: int
    query: str
    collocates: tuple[Partner, ...]


@dataclass(frozen=True)
class Sketch:
    lemma: str
    count: int
    query: str
    relations: tuple[Relation, ...]
    """Those that the lemma is never in are left out."""
    other_lemmas: tuple[str, ...] = ()
    """Of which the word that was asked for is a form too, the commonest first."""
    notes: tuple[str, ...] = ()
    """Why the word was not found, or how many of its tokens have no dependencies."""

    def to_pandas(self) -> DataFrame:
        """A row for each collocate of each relation. It needs pandas."""
        return data_frame(*sketch_table(self))

    def save(self, path: str | PathLike[str]) -> None:
        """Write those rows as .csv, .tsv or .xlsx, as the name ends."""
        from corpusmith.text.tables import write_table

        write_table(Path(path), *sketch_table(self))

    def _repr_html_(self) -> str:
        heading, rows = sketch_table(self)
        caption = f"{self.lemma}: {counted(self.count, 'token')}"
        return table_html(caption, heading[:-1], (row[:-1] for row in rows), self.notes)


def sketch_table(found: Sketch) -> tuple[list[str], list[Sequence[object]]]:
    """A heading, and a row for each collocate of each relation."""
    return ["relation", "relation_count", "lemma", "count", "logdice", "query"], [
        (relation.name, relation.count, each.value, each.count, each.logdice, each.query)
        for relation in found.relations
        for each in relation.collocates
    ]


def sketch(focus: Focus, word: str, upos: str | None, listing: Listing, budget: Budget) -> Sketch:
    check_tags(focus.context, upos)
    lemma, *others = lemmas_of(focus, word, upos, budget) or [word]
    headword = headword_of(focus, lemma, upos, budget)
    [found], [notes] = relations_of([headword], budget)
    relations = tuple(_listed(relation, listing) for relation in found)
    return Sketch(lemma, headword.count, headword.query, relations, tuple(others), notes)


def check_tags(context: SearchContext, upos: str | None) -> None:
    is_default = not (context.language.data_file(FILE_NAME) or has_trees(context.catalogue))
    needed = {"lemma", *(["upos"] if upos or is_default else [])}
    if lacking := sorted(needed - set(context.catalogue.attributes)):
        if lacking == ["upos"] and (tag := context.catalogue.find("tag")):
            raise UsageError(
                f"This corpus has its own tags in {tag}, and no upos. For a word sketch, write "
                f"relations over {tag} in language/{FILE_NAME}, and choose no part of speech."
            )
        raise UsageError(
            f"A word sketch needs a tagged corpus, and this one has no {' or '.join(lacking)}. "
            'Train a tagger with "corpusmith tagger train", and build again.'
        )


def lemmas_of(focus: Focus, word: str, upos: str | None, budget: Budget) -> list[str]:
    """The word itself if it is a lemma, then those that it is a form of, the commonest first.

    Case, and then diacritics too, are ignored only if nothing is found otherwise.
    """
    for flags in ("", "%c", "%cd"):
        either = " | ".join(equals(attribute, word) + flags for attribute in (LEMMA, _WORD))
        found = search(
            focus.context, focus.narrow(f"[({either}){_as_tag(upos)}]"), "standard", budget
        )
        table = hit_frequencies(found, "lemma", MATCH, Listing(dispersion=False), budget)
        if lemmas := [row.values[0] for row in table if row.values != (MISSING,)]:
            return sorted(lemmas, key=lambda lemma: lemma != word)
    return []


def headword_of(focus: Focus, lemma: str, upos: str | None, budget: Budget) -> Headword:
    condition = equals(LEMMA, lemma) + _as_tag(upos)
    tokens = search(focus.context, f"[{condition}]", "standard", budget)
    lemmas = word_counts(focus.context, LEMMA, False, budget)
    return Headword(focus, lemma, condition, tokens, lemmas)


def relations_of(
    headwords: Sequence[Headword], budget: Budget
) -> tuple[list[list[RelationCounts]], list[tuple[str, ...]]]:
    """For each headword its relations, of one kind for all so that they compare, and its notes."""
    context = headwords[0].focus.context
    path = context.language.data_file(FILE_NAME)
    notes = [() if own.count else reasons(own.focus.context, own.query) for own in headwords]
    parsed = [0 if path else parsed_tokens(headword) for headword in headwords]
    if not any(parsed) and (path or "upos" in context.catalogue.attributes):
        patterns = path or DEFAULT_FILE
        return [list(pattern_relations(own, patterns, budget)) for own in headwords], notes
    for number, (headword, count) in enumerate(zip(headwords, parsed, strict=True)):
        if count < (total := int(headword.tokens.bounds[-1])):
            notes[number] += (
                f'Of the {counted(total, "token")} of "{headword.lemma}", '
                f"the relations are of the {count:,} with dependencies.",
            )
    return [dependency_relations(headword, budget) for headword in headwords], notes


def _as_tag(upos: str | None) -> str:
    return f" & {equals(_UPOS, upos)}" if upos else ""


def _listed(relation: RelationCounts, listing: Listing) -> Relation:
    rows = relation.best(listing.min_count, listing.limit)
    values = relation.lemmas.vocabulary.values(relation.codes[rows])
    figures = relation.counts[rows].tolist(), relation.scores[rows].tolist()
    partners = map(Partner, values, *figures, map(relation.query_for, values))
    return Relation(relation.name, relation.count, relation.query, tuple(partners))
