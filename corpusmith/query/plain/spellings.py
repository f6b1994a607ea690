"""Finds the values of an attribute whose search keys spell a piece of a phrase."""

from collections.abc import Callable

import numpy as np

from corpusmith.query.cqp.strings import compile_string
from corpusmith.query.folding import Folding
from corpusmith.query.index.column import Column
from corpusmith.query.index.segment import KEYS, SPACED
from corpusmith.query.index.variants import variants, with_folded
from corpusmith.query.limits import Budget
from corpusmith.query.matching.values import fitting_ids
from corpusmith.query.positions import Ints, joined

Margin = Callable[[str], bool] | None
"""Tests what a token has beyond one end of a phrase. None allows nothing."""


class Spellings:
    """Looks pieces of a phrase up in one attribute. All ids are those of its column."""

    def __init__(self, column: Column, flags: str, folding: Folding) -> None:
        self.column, self._flags, self._folding = column, flags, folding
        self._own = with_folded(column, folding)
        self._keys = variants(column, KEYS, folding)
        self._spaced = variants(column, SPACED, folding)
        self._all = [self._own, self._keys] if len(self._keys.ids) else [self._own]

    def may_begin(self, piece: str) -> bool:
        """Whether some value begins so, but for case and diacritics."""
        folded = self._folding.fold(piece, "cd")
        return any(each.folded and each.folded.has_prefix(folded) for each in self._all)

    def equal(self, piece: str) -> Ints:
        folded, wanted = self._folding.fold(piece, "cd"), self._fold(piece)
        found = []
        for each in self._all:
            assert each.folded is not None and each.folded_ids is not None
            ids = each.folded_ids[each.folded.equal(folded)].tolist()
            same = [number for number in ids if self._fold(each.lexicon.value(number)) == wanted]
            found.append(self._in_column(each, np.array(same, np.int32)))
        return joined(found)

    def fitting(self, pattern: str, budget: Budget) -> Ints:
        compiled = compile_string(pattern, self._flags, False, self._folding)
        return joined(
            [
                self._in_column(each, fitting_ids(each, compiled, self._folding, budget))
                for each in self._all
            ]
        )

    def may_hold(self, piece: str, is_anywhere: bool) -> bool:
        """Whether a value has the piece after a space, or anywhere."""
        folded = self._folding.fold(piece if is_anywhere else f" {piece}", "cd")
        sources = self._all if is_anywhere else [self._spaced]
        return any(e.folded and (not folded or len(e.folded.holding(folded))) for e in sources)

    def around(self, piece: str, before: Margin, after: Margin, is_loose: bool) -> Ints:
        """The values that are the piece with what the margins allow on either side."""
        folded, wanted, found = self._folding.fold(piece, "cd"), self._fold(piece), []
        for each in self._all if is_loose else [self._spaced]:
            if not (each.folded and folded) or each.folded_ids is None:
                continue
            lexicon = each.folded
            find = lexicon.starting if not before else lexicon.holding if after else lexicon.ending
            if len(ids := each.folded_ids[find(folded)]):
                values = map(self._fold, each.lexicon.values(ids))
                kept = [_holds(value, wanted, before, after) for value in values]
                found.append(self._in_column(each, ids[kept]))
        return joined(found)

    def _fold(self, text: str) -> str:
        return self._folding.fold(text, self._flags)

    def _in_column(self, source: Column, ids: Ints) -> Ints:
        return ids if source is self._own else source.ids[ids]


def _holds(value: str, piece: str, before: Margin, after: Margin) -> bool:
    at = -1
    while (at := value.find(piece, at + 1)) >= 0:
        rests = (value[:at], before), (value[at + len(piece) :], after)
        if all(not rest or (margin and margin(rest)) for rest, margin in rests):
            return True
    return False
