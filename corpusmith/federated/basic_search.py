"""Writes a basic query as CQP.

A term is searched as plain words, among word forms and in its own case, so that it is found however
the corpus divides it into tokens. Terms joined by OR alone give the hits of each. With AND or NOT,
a sentence that satisfies the query is one hit, which stands at the first of its terms.
"""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass

import regex

from corpusmith.federated.cql import Boolean, Clause, Term
from corpusmith.federated.diagnostics import Code, DiagnosticError
from corpusmith.query.cqp.query_builder import plain_query

MOST_JOINS = 9
"""Of the booleans other than an OR between terms. Each takes up to four of CQP's forty steps."""

_ESCAPED = regex.compile(r"\\(.)", regex.DOTALL)


@dataclass(frozen=True)
class Translated:
    """A query in CQP."""

    query: str
    marked: str = ""
    """A query whose hits are marked too, where they stand in the line of a hit."""


def basic_as_cqp(clause: Clause, structures: Container[str]) -> Translated:
    terms = _any_of(list(_wanted(clause)))
    if _is_choice(clause):
        return Translated(terms)
    if _joins(clause) > MOST_JOINS:
        raise DiagnosticError(Code.TOO_MANY_BOOLEANS, str(MOST_JOINS), "Use fewer of AND and NOT.")
    unit = next(name for name in ("s", "u", "p", "text") if name in structures)
    return Translated(f"{terms} within ({_spans(clause, unit)}) first in {unit}", terms)


def _is_choice(clause: Clause) -> bool:
    if isinstance(clause, Term):
        return True
    return clause.operator == "or" and _is_choice(clause.left) and _is_choice(clause.right)


def _joins(clause: Clause) -> int:
    if isinstance(clause, Term) or _is_choice(clause):
        return 0
    return 1 + _joins(clause.left) + _joins(clause.right)


def _wanted(clause: Clause) -> Iterator[Term]:
    """The terms that no NOT excludes. A sentence that satisfies the clause has one of them."""
    if isinstance(clause, Term):
        yield clause
        return
    yield from _wanted(clause.left)
    if clause.operator != "not":
        yield from _wanted(clause.right)


def _spans(clause: Clause, unit: str) -> str:
    """The sentences that satisfy a clause."""
    if not isinstance(clause, Boolean) or _is_choice(clause):
        return f"<{unit}/> containing {_any_of(list(_wanted(clause)))}"
    left, right = _spans(clause.left, unit), _spans(clause.right, unit)
    if clause.operator == "or":
        # CQP has no union of spans: these are the ones that are not in neither.
        return f"<{unit}/> !within (<{unit}/> !within ({left}) !within ({right}))"
    return f"{left} {'!' * (clause.operator == 'not')}within ({right})"


def _any_of(terms: Sequence[Term]) -> str:
    texts = list(dict.fromkeys(_ESCAPED.sub(r"\1", term.text) for term in terms))
    unescaped = "".join(_ESCAPED.sub("", term.text) for term in terms)
    escaped = "".join(sign for term in terms for sign in _ESCAPED.findall(term.text))
    if not all(text.strip() for text in texts):
        raise DiagnosticError(Code.EMPTY_TERM, "", "A term is empty.")
    if "^" in unescaped:
        raise DiagnosticError(Code.ANCHORING, "^", r"For the character itself, write \^.")
    if len({term.ignores_case for term in terms}) > 1:
        message = "Either all the terms ignore case, or none does."
        raise DiagnosticError(Code.QUERY_FEATURE, "ignoreCase", message)
    flags = "c" * terms[0].ignores_case
    if len(texts) == 1 and not set("*?") & set(unescaped):
        return plain_query(texts[0], f"{flags}lw")
    if signs := set("*?|") & set(escaped) or {"|"} & set(unescaped):
        message = "This character can be searched for only in a single term without masking."
        raise DiagnosticError(Code.QUERY_FEATURE, min(signs), message)
    return plain_query("|".join(texts), f"{flags}w")
