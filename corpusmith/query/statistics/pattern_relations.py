"""The relations of a word sketch as a file of query patterns defines them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from corpusmith.core.errors import InputError, QueryError, check_version
from corpusmith.core.settings.toml import read_toml
from corpusmith.query.cqp.catalogue import Catalogue
from corpusmith.query.cqp.parser import parse
from corpusmith.query.cqp.syntax import TARGET, THIS, Token, walk
from corpusmith.query.limits import Budget
from corpusmith.query.match_set import search
from corpusmith.query.positions import NOWHERE, joined
from corpusmith.query.statistics.relation_counts import Headword, RelationCounts

VERSION = 1
FILE_NAME = "sketch.toml"
DEFAULT_FILE = Path(__file__).parent / FILE_NAME


@dataclass(frozen=True)
class _Rule:
    name: str
    pattern: str
    inverse: str = ""


@dataclass(frozen=True)
class _Rules:
    version: int = VERSION
    relation: list[_Rule] = field(default_factory=list)


def pattern_relations(headword: Headword, path: Path, budget: Budget) -> Iterator[RelationCounts]:
    """In the order of the file, without those that the headword is never in."""
    focus, lemmas = headword.focus, headword.lemmas
    queries = _queries(path, headword.condition, focus.context.catalogue)
    for place, (name, query) in enumerate(queries):
        found = search(focus.context, focus.narrow(query), "traditional", budget)
        targets = (part.marked(TARGET) for part in found.parts)
        collocates = [
            lemmas.vocabulary.codes(scope, own, own != NOWHERE)
            for scope, own in zip(focus.context.scopes, targets, strict=True)
        ]
        if count := int(found.bounds[-1]):
            codes, counts = np.unique(joined(collocates), return_counts=True)
            is_known = headword.are_known(codes)
            yield RelationCounts(
                place, name, found.query, count, lemmas, codes[is_known], counts[is_known]
            )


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
            written = "[]" if written == THIS else written
            condition = written[1:-1].strip() if written.startswith("[") else f"word={written}"
            written = f"[{headword} & ({condition})]" if condition else f"[{headword}]"
        elif other in token.labels:
            written = f"@{written}"
        pattern = pattern[:start] + written + pattern[end:]
    return pattern
