"""Second lexicons, through which a value is found by another spelling than its own.

A column of *variants* lists only the few values of an attribute that need it. Its lexicon has
their other spellings in order, and its ``ids`` give the id of the value behind each.

    composed    the NFC form of each value that is not in NFC
    keys        the search key of each value that differs from its key
    spaced      the search key of each value that holds a space

A segment stores them. For a column that lacks them they are made when first asked for, and kept
for as long as the column is.
"""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from corpusmith.query.folding import Folding
from corpusmith.query.index.column import Column
from corpusmith.query.index.lexicon import Lexicon
from corpusmith.query.index.ordering import code_point_order
from corpusmith.query.index.segment import COMPOSED, SPACED
from corpusmith.query.positions import Ints, windows
from corpusmith.text.normalise import search_key, unify_characters

_PIECE = 1 << 22
_made: WeakKeyDictionary[Column, dict[str, Column]] = WeakKeyDictionary()


def variants(column: Column, kind: str, folding: Folding) -> Column:
    if kind in column.variants:
        return column.variants[kind]
    made = _made.setdefault(column, {})
    if kind not in made:
        made[kind] = variant_column(column.lexicon, kind, folding)
    return made[kind]


def with_folded(column: Column, folding: Folding) -> Column:
    """The column with a folded lexicon, which only the attributes of tokens have stored."""
    if column.folded is not None:
        return column
    made = _made.setdefault(column, {})
    if "folded" not in made:
        folded, ids = folded_lexicon(column.lexicon, folding)
        made["folded"] = replace(column, folded=folded, folded_ids=ids)
    return made["folded"]


def folded_lexicon(lexicon: Lexicon, folding: Folding) -> tuple[Lexicon, Ints]:
    """The values without case and diacritics, in order, and the id that each came from."""
    folded = Lexicon.joined([_folded_values(values, folding) for values in lexicon.batches()])
    order = code_point_order(folded)
    return folded.only(order), order.astype(np.int32)


def _folded_values(values: Sequence[str], folding: Folding) -> Lexicon:
    folded = Lexicon.of_lines([_folded("\n".join(values), folding).encode()])
    if len(folded) == len(values):
        return folded
    return Lexicon.of([folding.fold(value, "cd") for value in values])


def _folded(text: str, folding: Folding) -> str:
    """By a table of its characters, which is several times as fast as ``str.translate``."""
    codes = np.frombuffer(text.encode("utf-32-le"), "<u4")
    table = np.zeros(int(codes.max(initial=0)) + 1, "<i4")
    table[codes] = 1
    for code in np.flatnonzero(table).tolist():
        if len(new := folding.fold(chr(code), "cd")) > 1:
            return folding.fold(text, "cd")
        table[code] = ord(new) if new else -1
    folded = table[codes]
    return str(folded[folded >= 0].tobytes(), "utf-32-le")


def variant_column(lexicon: Lexicon, kind: str, folding: Folding) -> Column:
    pairs, first = [], 0
    for values in lexicon.batches():
        pairs += [(spelling, first + number) for spelling, number in _respelled(values, kind)]
        first += len(values)
    pairs.sort()
    spellings = Lexicon.of([spelling for spelling, _ in pairs])
    folded, folded_ids = folded_lexicon(spellings, folding)
    ids = np.array([number for _, number in pairs], np.int32)
    return replace(Column.of_ids(spellings, ids), folded=folded, folded_ids=folded_ids)


def _respelled(values: Sequence[str], kind: str) -> list[tuple[str, int]]:
    """Most lexicons have nothing to list, and one look at all their values together shows it."""
    whole = "\n".join(values)
    if kind == COMPOSED:
        if unicodedata.is_normalized("NFC", whole):
            return []
        spellings = [unicodedata.normalize("NFC", value) for value in values]
    elif len(whole.split()) == len(values) and " " not in whole:
        unified = whole if kind == SPACED else unify_characters(whole)
        if unified == whole:
            return []
        spellings = unified.split("\n")
    else:
        spellings = list(map(search_key, values))
    if kind == SPACED:
        return [(key, number) for number, key in enumerate(spellings) if " " in key]
    return [(new, number) for number, new in enumerate(spellings) if new != values[number]]


def joined_ids(words: Lexicon, ids: Ints, glued: Ints) -> Ints:
    """The words that are somewhere written against the next one, letter to letter."""

    def in_word(candidates: Ints, edge: int) -> Ints:
        table = np.zeros(len(words), bool)
        for number in np.flatnonzero(np.bincount(candidates)).tolist():
            key = search_key(words.value(number))
            table[number] = not key or unicodedata.category(key[edge])[0] in "LMN"
        return table

    is_joined = np.zeros(len(words), bool)
    for low, high in windows(len(ids) - 1, _PIECE):
        places = np.flatnonzero(glued[low:high].view(bool)) + low
        following = ids[places + 1]
        is_joined[ids[places[in_word(following, 0)[following]]]] = True
    return np.flatnonzero(in_word(np.flatnonzero(is_joined), -1)).astype(np.int32)
