"""Keeps names out of a treebank's enhanced dependencies, its column DEPS.

A relation there may carry the lemma of another token, in small letters: ``obl:in_front_of``. A
subtype that spells a name is left out, and the relation stays valid, which with a pseudonym in its
place it might not.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from corpusmith.core.document import MISSING, Document
from corpusmith.text.conllu_lines import LINES, decode_lines, encode_lines

_DEPS = "deps"


def without_named_relations(
    old: Document, new: Document, has_name: Callable[[str], bool]
) -> Document:
    """Finishes ``new``, in whose words the names of ``old`` have been replaced or masked."""
    if _DEPS not in new.columns:
        return new
    gone = _replaced_spellings(old, new)

    def is_named(subtype: str) -> bool:
        words = subtype.casefold().split("_")
        return not gone.isdisjoint(words) or has_name(subtype.replace("_", " "))

    @cache
    def in_deps(value: str) -> str:
        edges = (edge.split(":") for edge in value.split("|"))
        kept = ([*edge[:2], *(it for it in edge[2:] if not is_named(it))] for edge in edges)
        return "|".join(dict.fromkeys(map(":".join, kept)))

    def in_lines(value: str) -> str:
        rows = decode_lines(value)
        return encode_lines(row._replace(deps=in_deps(row.deps)) for row in rows) if rows else value

    columns = {**new.columns, _DEPS: list(map(in_deps, new.columns[_DEPS]))}
    if LINES in columns:
        columns[LINES] = list(map(in_lines, columns[LINES]))
    return replace(new, columns=columns)


def _replaced_spellings(old: Document, new: Document) -> set[str]:
    """Forms and lemmas, which may spell a name in a way that no list has."""
    changed = [at for at, word in enumerate(old.words) if word != new.words[at]]
    columns = [old.columns[name] for name in ("word", "lemma") if name in old.columns]
    return {column[at].casefold() for column in columns for at in changed} - {MISSING}
