"""The kernels' scratch space, and their ways to read cells.

Kernels allocate nothing. All that they keep for one word is in a ``WORK`` record, and a word that
needs more than it holds is left to the Python engine. Texts are spans of ``letters``. The word's
spellings come first, each followed by one unused place, and ``live`` and ``suffixes`` are indexed
by those places.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.kernels import inlined, subroutine
from corpusmith.morphology.flat import layout

Array = NDArray[Any]
Record = Any

ANALYSED, ASKED, NO_ROOM, GIVEN_UP = range(4)
"""What became of a word. If it was ``ASKED`` about, or had no room, it is to be tried again."""

MOST_SPELLINGS = 3
PLACES = MOST_SPELLINGS * (layout.LONGEST_SPELLING + 1)
MOST_LETTERS = 16_384
MOST_SUFFIXES = 16
"""That start at one place."""
MOST_ITEMS = 1_024
"""Of each of the other lists."""
MOST_NUMBERS = 32_768


def _fields(*names: str) -> list[tuple[str, str]]:
    return [(name, "f8" if name.endswith(("cost", "penalty")) else "i8") for name in names]


STEM = np.dtype(
    _fields("paths", "entry", "spelling", "start", "end", "base", "base_end", "penalty")
    + _fields("member", "member_end", "member_cost")
)
"""A stem that may be in the word, after ``paths``. A guessed lemma starts with the text at
``base``. In a compound, ``member`` is the first member's kind, or -1 if none fits."""

CANDIDATE = np.dtype(
    _fields("cost", "stem", "path", "upos", "tags", "parts", "details", "derive", "first_part")
)
"""A reading before ranking. ``tags`` and ``parts`` are hashes. At ``details`` in ``numbers`` are
lists of its feature values and of its steps; ``derive`` and ``first_part`` count those steps."""

LIMITS = [
    *_fields("most_readings", "most_guesses", "word_steps", "ending_steps", "reading_steps"),
    *_fields("shortest_member", "letter_cost"),
]
"""The Python engine's constants. Compiled in, they would outlive a change to them."""

WORK = np.dtype(
    [
        *LIMITS,
        *_fields("state", "steps_left", "match_end", "base_count", "undone", "asked"),
        *_fields("letter_count", "stem_count", "candidate_count", "number_count"),
        ("letters", "i8", MOST_LETTERS),
        ("spellings", "i8", MOST_SPELLINGS + 1),
        ("live", "i8", (PLACES, layout.WIDEST_STATES)),
        ("is_live", "i8", PLACES),
        ("suffix_counts", "i8", PLACES),
        ("suffixes", "i8", (PLACES, MOST_SUFFIXES)),
        ("starts", "i8", (PLACES, 2)),
        ("keys", "i8", PLACES),
        ("choices", "i8", (MOST_ITEMS, 2)),
        ("bases", "i8", (MOST_ITEMS, 3)),
        ("forms", "i8", (MOST_ITEMS, 2)),
        ("trail", "i8", (MOST_ITEMS, 4)),
        ("waiting", "i8", MOST_ITEMS),
        ("steps", "i8", MOST_ITEMS),
        ("features", "i8", MOST_ITEMS + 2),
        ("values", "i8", layout.MOST_FEATURES),
        ("defaults", "i8", layout.MOST_FEATURES),
        ("numbers", "i8", MOST_NUMBERS),
        ("ranked", "i8", MOST_ITEMS),
        ("questions", "i8", MOST_NUMBERS * 8),
    ]
)


@subroutine
def mixed(key: int, value: int) -> int:
    """As ``layout.mixed``. Only an unsigned product may overflow: a signed one is undefined."""
    product = np.uint64(key ^ value) * np.uint64(layout.MULTIPLIER)
    key = int(np.int64(product)) & layout.KEY_BITS
    return key ^ key >> layout.SHIFT


@inlined
def items(cells: Array, place: int) -> Array:
    return cells[place + 1 : place + 1 + cells[place]]


@subroutine
def cost_at(cells: Array, place: int) -> float:
    return float(np.int64(cells[place]).view(np.float64))


@subroutine
def look_up(cells: Array, table: int, key: int) -> int:
    slot = key & cells[table]
    while cells[table + 3 + 2 * slot] and cells[table + 2 + 2 * slot] != key:
        slot = slot + 1 & cells[table]
    return int(cells[table + 3 + 2 * slot])


@subroutine
def hashed(key: int, values: Array) -> int:
    for value in values:
        key = mixed(key, value)
    return key


@subroutine
def has_state(work: Record, at: int, state: int) -> bool:
    return bool(work.live[at, state >> 6] >> (state & 63) & 1)


@subroutine
def copy_to(target: Array, at: int, values: Array) -> int:
    """The place after the copy, even if there was no room for it."""
    if at + len(values) <= len(target):
        for i in range(len(values)):
            target[np.uint64(at + i)] = values[i]
    return at + len(values)


@subroutine
def add_letters(work: Record, letters: Array) -> None:
    if work.letter_count + len(letters) > MOST_LETTERS:
        work.state = GIVEN_UP
    else:
        work.letter_count = copy_to(work.letters, work.letter_count, letters)


@subroutine
def equal(one: Array, other: Array) -> bool:
    if len(one) != len(other):
        return False
    i = 0
    while i < len(one) and one[i] == other[i]:
        i += 1
    return i == len(one)
