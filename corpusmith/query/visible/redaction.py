"""Names that an audience must not learn are replaced before anything is searched or counted."""

from collections.abc import Callable, Mapping

import numpy as np

from corpusmith.query.index.column import Column
from corpusmith.query.index.lexicon import Lexicon, narrowest
from corpusmith.query.positions import windows

Replacements = Mapping[str, Mapping[int, str]]
"""For each attribute, the new value at each of some positions."""

Redactor = Callable[[int, str, bool], Replacements | None]
"""Takes a text's id, its indexed digest and whether it has turns; counts from its first token.

None hides the text: its indexed version can no longer be checked.
"""

_PIECE = 1 << 22


def replaced(column: Column, replacements: Mapping[int, str]) -> Column:
    """A copy in memory. It has no lists of positions, and so is scanned."""
    old = column.lexicon.values()
    numbers = {value: number for number, value in enumerate(sorted({*old, *replacements.values()}))}
    table = np.array([numbers[value] for value in old], narrowest(len(numbers)))
    lexicon = Lexicon.of(list(numbers))
    ids = column.translated(lexicon, table).ids
    ids[list(replacements)] = [numbers[value] for value in replacements.values()]
    pieces = (ids[low:high] for low, high in windows(len(ids), _PIECE))
    counts = np.sum([np.bincount(piece, minlength=len(numbers)) for piece in pieces], axis=0)
    return Column.of_ids(lexicon, ids, counts)
