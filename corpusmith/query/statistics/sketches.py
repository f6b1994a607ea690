"""Word sketches: a lemma's collocates, by grammatical relations that a file of patterns defines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.core.errors import InputError, QueryError, UsageError, check_version
from corpusmith.core.plural import counted
from corpusmith.core.settings.toml import read_toml
from corpusmith.query.cqp.catalogue import Catalogue
from corpusmith.query.cqp.parser import parse
from corpusmith.query.cqp.query_builder import equals
from corpusmith.query.cqp.syntax import MATCH, TARGET, Attribute, Token, walk
from corpusmith.query.diagnosis.no_hits import reasons
from corpusmith.query.limits import Budget
from corpusmith.query.match_set import search
from corpusmith.query.notebooks import data_frame, table_html
from corpusmith.query.statistics import measures
from corpusmith.query.statistics.focus import Focus
from corpusmith.query.statistics.frequencies import hit_frequencies
from corpusmith.query.statistics.listing import Listing
from corpusmith.query.statistics.vocabulary import word_counts

if TYPE_CHECKING:
    from pandas import DataFrame

VERSION = 1
FILE_NAME = "sketch.toml"
DEFAULT_FILE = Path(__file__).parent / FILE_NAME
_WORD, _LEMMA, _UPOS = Attribute("word"), Attribute("lemma"), Attribute("upos")


@dataclass(frozen=True)
class _Rule:
    name: str
    pattern: str
    inverse: str = ""


@dataclass(frozen=True)
class _Rules:
    version: int = VERSION
    relation: list[_Rule] = field(default_factory=list)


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
    """In the order of the file; those that the lemma is never in are left out."""
    other_lemmas: tuple[str, ...] = ()
    """Of which the word that was asked for is a form too, the commonest first."""
    notes: tuple[str, ...] = ()
    """Why the word was not found."""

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
    context = focus.context
    path = context.language.data_file(FILE_NAME) or DEFAULT_FILE
    needed = {"lemma", *(["upos"] if upos or path == DEFAULT_FILE else [])}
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
    as_tag = f" & {equals(_UPOS, upos)}" if upos else ""
    lemma, *others = _lemmas_of(focus, word, as_tag, budget) or [word]
    headword = equals(_LEMMA, lemma) + as_tag
    whole = search(context, focus.narrow(f"[{headword}]"), "standard", budget)
    relations = (
        _relation(focus, name, query, listing, budget)
        for name, query in _queries(path, headword, context.catalogue)
    )
    found = tuple(relation for relation in relations if relation.count)
    count = int(whole.bounds[-1])
    notes = () if count else reasons(context, whole.query)
    return Sketch(lemma, count, whole.query, found, tuple(others), notes)


def _lemmas_of(focus: Focus, word: str, as_tag: str, budget: Budget) -> list[str]:
    """The word itself if it is a lemma, then those that it is a form of, the commonest first.

    Case, and then diacritics too, are ignored only if nothing is found otherwise.
    """
    for flags in ("", "%c", "%cd"):
        either = " | ".join(equals(attribute, word) + flags for attribute in (_LEMMA, _WORD))
        found = search(focus.context, focus.narrow(f"[({either}){as_tag}]"), "standard", budget)
        table = hit_frequencies(found, "lemma", MATCH, Listing(dispersion=False), budget)
        if lemmas := [row.values[0] for row in table if row.values != (MISSING,)]:
            return sorted(lemmas, key=lambda lemma: lemma != word)
    return []


def _relation(focus: Focus, name: str, query: str, listing: Listing, budget: Budget) -> Relation:
    found = search(focus.context, focus.narrow(query), "traditional", budget)
    size = int(found.bounds[-1])
    table = hit_frequencies(found, "lemma", TARGET, replace(listing, limit=None), budget)
    rows = [row for row in table if row.values != (MISSING,)]
    lemmas = word_counts(focus.context, _LEMMA, False, budget)
    totals = lemmas.totals[[lemmas.vocabulary.code_of(row.values[0]) for row in rows]]
    scores = measures.logdice(np.array([row.count for row in rows]), size, totals).tolist()
    partners = [
        Partner(row.values[0], row.count, score, row.query)
        for row, score in zip(rows, scores, strict=True)
    ]
    partners.sort(key=lambda partner: -partner.logdice)
    return Relation(name, size, found.query, tuple(partners[: listing.limit]))


def _queries(path: Path, headword: str, catalogue: Catalogue) -> Iterator[tuple[str, str]]:
    """Each relation's name and query, with the headword put in and the collocate marked."""
    rules = read_toml(path, _Rules)
    check_version(path, rules.version, VERSION)
    if not rules.relation or not all(rule.name.strip() for rule in rules.relation):
        raise InputError(path, "it needs at least one [[relation]], and each needs a name.")
    for rule in rules.relation:
        pattern = rule.pattern.strip()
        if path == DEFAULT_FILE and "s" not in catalogue.structures:
            pattern = pattern.removesuffix(" within s")
        try:
            tokens = [part for part in walk(parse(pattern, catalogue)) if isinstance(part, Token)]
        except QueryError as error:
            raise InputError(path, str(error), f'relation "{rule.name}"') from None
        if not {"1", "2"} <= {label for token in tokens for label in token.labels}:
            cause = "its pattern needs a token labelled 1: and one labelled 2:."
            raise InputError(path, cause, f'relation "{rule.name}"')
        for name, own, other in ((rule.name, "1", "2"), (rule.inverse, "2", "1")):
            if name:
                yield name, _filled_in(pattern, tokens, headword, own, other)


def _filled_in(pattern: str, tokens: list[Token], headword: str, own: str, other: str) -> str:
    for token in sorted(tokens, key=lambda token: token.source, reverse=True):
        start, end = token.source
        written = pattern[start:end]
        if own in token.labels:
            condition = written[1:-1].strip() if written.startswith("[") else f"word={written}"
            written = f"[{headword} & ({condition})]" if condition else f"[{headword}]"
        elif other in token.labels:
            written = f"@{written}"
        pattern = pattern[:start] + written + pattern[end:]
    return pattern
