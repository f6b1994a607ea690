"""Decides whether a query is CQP or plain words.

Running text has quotation marks and brackets too. So a query that looks like CQP is read as plain
words if it finds nothing as CQP, or is no CQP at all, and the corpus has those words. All that the
audience may see decides, so a query has one meaning in every selection.
"""

from dataclasses import replace

import regex

from corpusmith.core.errors import QueryError
from corpusmith.query.cqp.parser import parse
from corpusmith.query.cqp.query_builder import as_cqp, plain_query, straightened
from corpusmith.query.cqp.strategy import Strategy
from corpusmith.query.cqp.syntax import Query
from corpusmith.query.limits import Budget
from corpusmith.query.translations.free import with_translation_read
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.query.visible.segment import Scope

_NOTE = "The query was read as plain words."
_PHRASE = r'"[^"\\]*\s[^"\\]*"'
_QUOTATIONS = r"""(?:[(\s]*+(["'])(?:(?!\1|\.[*+])[^\\|\[])*+\1[)\s?*;]*+)++"""
_ONLY_WORDS = r"""(?:\s*+"(?:(?![\p{Han}\p{Line_Break=SA}])\w)++")++"""


def read_query(
    context: SearchContext, query: str, strategy: Strategy, budget: Budget
) -> tuple[str, Query, tuple[str, ...]]:
    """The query in the query language, its tree, and a note if it was not read as it looks."""
    text = as_cqp(with_translation_read(query, context.catalogue.structures))
    try:
        tree = parse(text, context.catalogue, strategy)
    except QueryError:
        if plain := _found_as_plain(context, text, budget):
            return *plain, (_NOTE,)
        raise
    if not (_may_be_quotation(text.strip()) and (plain := _found_as_plain(context, text, budget))):
        return text, tree, ()
    # As a regular expression, "no." finds "not" and never itself.
    has_stop = regex.search(r"\w[.?]+\W*$", text.strip()[:-1])
    if (has_stop and straightened(text) != text) or not _has_hits(context, tree, budget):
        return *plain, (_NOTE,)
    note = f"The query was read as CQP. For these very characters, write {plain[0]}."
    return text, tree, (note,) if has_stop else ()


def _may_be_quotation(text: str) -> bool:
    straight = straightened(text)
    if not straight.startswith(('"', "'", "(")) or (text.isascii() and text[1:-1].isalnum()):
        return False
    return bool(regex.fullmatch(_QUOTATIONS, straight)) and not regex.fullmatch(_ONLY_WORDS, text)


def _found_as_plain(context: SearchContext, text: str, budget: Budget) -> tuple[str, Query] | None:
    # With wildcards and alternatives, a faulty query would find something and hide its fault.
    plain = plain_query(text, "c" if regex.fullmatch(_PHRASE, straightened(text).strip()) else "cl")
    try:
        tree = parse(plain, context.catalogue)
    except QueryError:
        return None
    return (plain, tree) if _has_hits(context, tree, budget) else None


def _has_hits(context: SearchContext, tree: Query, budget: Budget) -> bool:
    scopes = [Scope(scope.visible, scope.visible.texts) for scope in context.scopes]
    return any(map(len, replace(context, scopes=scopes).evaluator(budget).matches(tree)))
