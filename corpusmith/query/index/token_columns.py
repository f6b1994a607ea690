"""Finds the columns of a draft's packed texts, and numbers their values."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from corpusmith.core.document import MISSING, Document
from corpusmith.core.portions import filled
from corpusmith.core.serialisation import is_by_token, unpack_cells, unpack_encoded
from corpusmith.query.index.lexicon import Lexicon
from corpusmith.query.index.segment import ORIG
from corpusmith.query.positions import Ints, bounds_of, joined
from corpusmith.text.utf8 import count_lines

_PORTION_BYTES = 2 << 20
"""Of packed text: about 100,000 tokens."""


class Column(NamedTuple):
    """An attribute's distinct values, and each token's place among them."""

    name: str
    lexicon: Lexicon
    ids: Ints


class Unpacked(NamedTuple):
    """Texts without their columns, their numbers of tokens, and the columns of them all.

    A text that lacks a column has ``_`` there, or in ``orig`` its words.
    """

    documents: Sequence[Document]
    lengths: list[int]
    columns: Iterator[Column]


def unpack_all(texts: Sequence[bytes]) -> Unpacked:
    return _by_token(texts) if all(map(is_by_token, texts)) else _by_column(texts)


def _by_column(texts: Sequence[bytes]) -> Unpacked:
    documents, columns = zip(*map(unpack_encoded, texts), strict=True)
    lengths = [count_lines(own["word"]) + 1 if own else 0 for own in columns]

    def numbered(name: str) -> Column:
        pairs = zip(columns, lengths, strict=True)
        lines = [_column(own, name, size) for own, size in pairs if own]
        return Column(name, *Lexicon.of_lines(lines).without_repeats())

    return Unpacked(documents, lengths, map(numbered, _names(columns)))


def _by_token(texts: Sequence[bytes]) -> Unpacked:
    """A portion at a time, since a tagger's values take twenty times the room of their ids."""
    documents: list[Document] = []
    lengths: list[int] = []
    portions = []
    for some in filled(texts, len, _PORTION_BYTES):
        own, places, blocks = zip(*map(unpack_cells, some), strict=True)
        sizes, columns = _numbered(places, blocks)
        documents += own
        lengths += sizes
        portions.append(columns)

    def united(name: str) -> Column:
        parts = [own[name] if name in own else _stand_in(own, name) for own in portions]
        lexicon, ids = Lexicon.joined([part.lexicon for part in parts]).without_repeats()
        own_ids = np.split(ids, bounds_of([len(part.lexicon) for part in parts])[1:-1])
        return Column(name, lexicon, joined(list(map(np.take, own_ids, (p.ids for p in parts)))))

    return Unpacked(documents, lengths, map(united, _names(portions)))


def _numbered(
    places: Sequence[Mapping[str, int]], blocks: Sequence[bytes]
) -> tuple[list[int], dict[str, Column]]:
    """The texts' lengths and columns. The values stay in place: a column is every so-manyth."""
    cells, widths = Lexicon.of_lines([*blocks, MISSING.encode()]), list(map(len, places))
    firsts = np.searchsorted(cells.bounds, bounds_of([len(own) + 1 for own in blocks]))
    lengths, columns = np.diff(firsts) // np.array(widths, int), {}
    tokens = joined(list(map(np.arange, firsts[:-1], firsts[1:], widths)))
    for name in _names(places):
        shifts = [own.get(name, own["word"] if name == ORIG else -1) for own in places]
        shift = np.array(shifts).repeat(lengths)
        rows = np.where(shift < 0, firsts[-1], tokens + shift)
        columns[name] = Column(name, *cells.without_repeats(rows))
    return lengths.tolist(), columns


def _stand_in(columns: Mapping[str, Column], name: str) -> Column:
    words = columns["word"]
    return words if name == ORIG else Column(name, Lexicon.of([MISSING]), np.zeros_like(words.ids))


def _names(texts: Sequence[Mapping[str, object]]) -> list[str]:
    return list(dict.fromkeys(name for own in texts for name in own))


def _column(columns: Mapping[str, bytes], name: str, size: int) -> bytes:
    if name in columns or name == ORIG:
        return columns.get(name, columns["word"])
    return b"\n".join([MISSING.encode()] * size)
