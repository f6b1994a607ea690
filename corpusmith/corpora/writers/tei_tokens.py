"""Tokens as ``<w>`` and ``<pc>``, a column at a time. Each distinct value is rendered once."""

from collections.abc import Iterable, Sequence

from corpusmith.core.document import MISSING, Document
from corpusmith.corpora.key_values import encode_name, encode_value
from corpusmith.corpora.writers.xml import escape_all

TOKEN_ATTRIBUTES = {"lemma": "lemma", "upos": "pos", "feats": "msd", "orig": "orig"}


def token_elements(document: Document, prefix: str = "") -> list[str]:
    """Each token's element, and a line feed if a space follows it. A ``prefix`` gives them ids."""
    words = document.words
    starts, middles, ends = (["<w"] * len(words), [">"] * len(words), ["</w>\n"] * len(words))
    for position in _punctuation(document):
        starts[position], ends[position] = "<pc", "</pc>\n"
    if prefix:
        starts = [f'{tag} xml:id="{prefix}.w{number}"' for number, tag in enumerate(starts, 1)]
    for position in document.glued:
        middles[position], ends[position] = ' join="right">', ends[position].rstrip()
    values = [
        _attribute(attribute, document.columns[name])
        for name, attribute in TOKEN_ATTRIBUTES.items()
        if name in document.columns
    ]
    pieces = zip(starts, *values, _others(document), middles, escape_all(words), ends, strict=True)
    return list(map("".join, pieces))


def _punctuation(document: Document) -> list[int]:
    tags = document.columns.get("upos") or [MISSING] * len(document.words)
    words = document.words
    return [
        position
        for position, tag in enumerate(tags)
        if tag == "PUNCT" or (tag == MISSING and not any(map(str.isalnum, words[position])))
    ]


def _attribute(name: str, values: Sequence[str]) -> Iterable[str]:
    distinct = list(set(values))
    written = [f' {name}="{value}"' for value in escape_all(distinct)]
    return map({**dict(zip(distinct, written, strict=True)), MISSING: ""}.__getitem__, values)


def _others(document: Document) -> Iterable[str]:
    """The attribute ``n``, with the columns for which TEI has none."""
    columns = []
    for name, values in document.columns.items():
        if name != "word" and name not in TOKEN_ATTRIBUTES:
            label = encode_name(name)
            pairs = {value: f";{label}={encode_value(value)}" for value in set(values)}
            columns.append(map({**pairs, MISSING: ""}.__getitem__, values))
    if not columns:
        return [""] * len(document.words)
    rows = map("".join, zip(*columns, strict=True))
    return _attribute("n", [row[1:] or MISSING for row in rows])
