"""Writes the columns of a batch of texts token by token, in UTF-8.

Neighbouring columns that have equal ids, as a tagger's do, are joined once for each distinct id.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.columns import CodedColumn

Table = Sequence[Sequence[str]]
"""The columns of a text, which has tokens."""


def token_rows(tables: Sequence[Table]) -> list[bytes]:
    """For each text, all values of its first token, then of the next, joined by line feeds."""
    alike = defaultdict(list)
    for number, table in enumerate(tables):
        sources = (id(each.values) if isinstance(each, CodedColumn) else None for each in table)
        alike[tuple(sources)].append(number)
    found: dict[int, bytes] = {}
    for numbers in alike.values():
        found.update(zip(numbers, _rows([tables[number] for number in numbers]), strict=True))
    return [found[number] for number in range(len(tables))]


def _rows(tables: list[Table]) -> Iterator[bytes]:
    """Of texts whose coded columns have the same values."""
    columns = map(_joined, zip(*tables, strict=True))
    cells = np.stack([_cells(list(group)) for _, group in groupby(columns, _coding)], axis=1)
    bounds = accumulate((len(table[0]) for table in tables), initial=0)
    return (b"\n".join(cells[start:end].ravel().tolist()) for start, end in pairwise(bounds))


def _joined(parts: Table) -> Sequence[str]:
    if coded := [part for part in parts if isinstance(part, CodedColumn)]:
        return CodedColumn(coded[0].values, np.concatenate([part.ids for part in coded]))
    return list(chain.from_iterable(parts))


def _coding(column: Sequence[str]) -> bytes | None:
    return column.ids.tobytes() if isinstance(column, CodedColumn) else None


def _cells(columns: Table) -> NDArray[np.object_]:
    """For each token, its values in these columns, which have one coding."""
    coded = [each for each in columns if isinstance(each, CodedColumn)]
    if not coded:
        return _encoded(columns)
    ids, places = coded[0].ids, np.zeros(len(coded[0].values), np.intp)
    places[ids] = 1
    used = np.flatnonzero(places)
    places[used], numbers = np.arange(len(used)), used.tolist()
    distinct = _encoded([list(map(each.values.__getitem__, numbers)) for each in coded])
    return distinct.take(places.take(ids))


def _encoded(columns: Table) -> NDArray[np.object_]:
    return np.fromiter(map(str.encode, map("\n".join, zip(*columns, strict=True))), object)
