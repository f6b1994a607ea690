"""The token attribute ``conllu``: a treebank's lines for which a position has no other place.

Most tokens have none. A written token that is divided has its range and its words, and any token
has the empty nodes that follow it. An undivided token's own line is there, with just its number
and head, if it has empty nodes or depends on a word that is not the main part of its token.

Numbers and heads count words, as in the file. No attribute may hold a tab or a line feed, so their
Unicode pictures stand for them.
"""

from collections.abc import Iterable, Sequence

from corpusmith.core.document import MISSING
from corpusmith.text.conllu import ConlluRow

LINES, PARTS = "conllu", "parts"

_TAB, _LINE_FEED = "\u2409", "\u240a"
_ESCAPE = "\u241b"
_ESCAPES = ((_ESCAPE, f"{_ESCAPE}0"), (_TAB, f"{_ESCAPE}1"), (_LINE_FEED, f"{_ESCAPE}2"))


def encode_lines(rows: Iterable[ConlluRow]) -> str:
    text = "\n".join(map("\t".join, rows))
    for sign, escaped in _ESCAPES:
        text = text.replace(sign, escaped)
    return text.replace("\t", _TAB).replace("\n", _LINE_FEED) or MISSING


def decode_lines(value: str) -> list[ConlluRow]:
    """No lines, unless ``encode_lines`` made the value."""
    if _TAB not in value:
        return []
    text = value.replace(_TAB, "\t").replace(_LINE_FEED, "\n")
    for sign, escaped in reversed(_ESCAPES):
        text = text.replace(escaped, sign)
    lines = [line.split("\t") for line in text.split("\n")]
    if any(len(cells) != len(ConlluRow._fields) for cells in lines):
        return []
    rows = list(map(ConlluRow._make, lines))
    return rows if words_among(rows) else []


def words_among(rows: Iterable[ConlluRow]) -> list[ConlluRow]:
    return [row for row in rows if row.id.isdigit()]


def parts_value(rows: Sequence[ConlluRow]) -> str:
    """The attribute ``parts``, which shows a divided token's words in a form to be searched."""
    if len(words := words_among(rows)) < 2:
        return MISSING
    return "+".join(f"{word.form}/{word.lemma}/{word.upos}/{word.feats}" for word in words)
