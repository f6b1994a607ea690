"""The records of a flat grammar.

A flat grammar is one array of 64-bit *cells*, which starts with a ``Header``. A record is a run of
cells with the fields of one of the classes below, and is referred to by the place of its first
cell. Zero refers to nothing. Kernels read a field as ``cells[step + STEP.cost]``.

- A *list* is its length and then its items. A *text* is a list of code points.
- A *cost* has the bits of a double.
- A *table* is a hash table with linear probing: its number of slots less one, its number of keys,
  and then a key and a value for each slot. An empty slot has the value zero. A key is a 63-bit
  hash, made by ``mixed``.
- A *set of states* is ``Header.width`` cells, with a bit for each state.
- A *program* is a regular expression; see ``pattern_programs``.
"""

from typing import NamedTuple

LETTERS = 0x20000
"""Words with a code point beyond this are left to the Python engine."""
LONGEST_SPELLING = 127
WIDEST_STATES = 16
MOST_FEATURES = 128
MOST_REWRITES = 62

STEM_KEY, SUFFIX_KEY, PREFIX_KEY, LETTER_KEY = range(1 << 32, 5 << 32, 1 << 32)
"""What the hash of a text starts from. A suffix is hashed from its end."""
UNFINISHED, UNLISTED = 1, 2
"""Values in a table of texts: only part of a listed text; or more than could be listed."""

AGREE, OVERRIDE, DEFAULT, FORBID = range(4)
OPERATORS = {"=": AGREE, ":=": OVERRIDE, "?=": DEFAULT, "!=": FORBID}

LETTER, RUN, SPLIT, JUMP, AT_START, AT_END, TO_END, LOOK, LOOKED, FAIL, MATCH, GIVE_UP = range(12)
INSTRUCTION = 3
"""The cells of an instruction: one of the operations above, and two operands."""

MULTIPLIER, KEY_BITS, SHIFT = 0x5851F42D4C957F2D, (1 << 63) - 1, 29


def mixed(key: int, value: int) -> int:
    """The hash of a sequence with one more value. Kernels have ``work.mixed``."""
    key = (key ^ value) * MULTIPLIER & KEY_BITS
    return key ^ key >> SHIFT


class Header(NamedTuple):
    """Where everything else is found."""

    stems: int
    """A table from a stem's text to its list of ``Entry``."""
    affixes: int
    """A table, small enough to stay in the processor's cache: a ``Suffix``, the paths after a
    string of prefixes, or the value that a letter gives a property."""
    width: int
    finals: int
    bare_paths: int
    """For each stem class, the list of each ``Path`` that has no prefix."""
    feature_count: int
    shown: int
    """For each value of a feature, whether readings show it."""
    combinations: int
    """A list of ``Combination``."""
    has_compounds: int
    accepted: int
    """A list of ``Rule``, as is ``guessed``."""
    guessed: int
    rewrites: int
    final_triggers: int
    """A bit for each rewrite that can apply at the word's end."""
    property_count: int
    after_triggers: int
    """A list of programs, which look at a stem's last ``reach`` letters."""
    reach: int
    foldable: int
    """A program for what ``fold`` lines replace."""
    folds: int
    """Those lines, as a list of ``Rewrite``."""
    composable: int
    """A program for what Unicode normalisation might change."""
    letters: int
    """``LETTERS`` cells: for each code point, a record of the answers to every letter test."""
    signatures: int
    """A table from a guessed stem's signature to its list of ``Entry``."""


class Entry(NamedTuple):
    """An alternant of a stem."""

    lemma: int
    """For a guessed stem, only what follows the base."""
    kind: int
    cost: int


class Kind(NamedTuple):
    """A ``StemKind``."""

    stem_class: int
    """Classes are numbered in alphabetical order."""
    upos: int
    gloss: int
    features: int
    nodes: int
    """For each ``Path.entrance`` of its class, the ``Node`` after the stem, if the stem fits."""
    followers: int
    """If it can start a compound, for each class whether that can follow."""


class Path(NamedTuple):
    """A ``PrefixPath``."""

    target: int
    entrance: int
    """The number of its stem arc and last prefix, which is all that a kind can tell of it."""
    gate: int
    """A list of ``Trigger``."""
    features: int
    cost: int
    glossed: int


class Trigger(NamedTuple):
    """A test of how a stem starts."""

    program: int
    wanted: int


class Suffix(NamedTuple):
    """A spelling of suffixes."""

    length: int
    links: int
    """A list of records: a state that it leads to, then the set of states that it leads from."""
    triggers: int
    """A bit for each rewrite that can apply before it."""


class Node(NamedTuple):
    """A state in a phonological context."""

    exits: int
    """A list of the lists of ``Step`` by which the word can end here."""
    suffixes: int
    """Each ``Suffix`` that can follow, in ascending order."""
    moves: int
    """For each of them, a list of ``Move``."""


class Move(NamedTuple):
    """Silent steps, if any, and then a suffix."""

    steps: int
    state: int
    node: int


class Step(NamedTuple):
    """An arc with one spelling."""

    arc: int
    text: int
    plain: int
    glossed: int
    cost: int
    features: int
    """A list of ``Feature``."""
    part: int
    """If it starts a syntactic word, a hash of that word's lemma and class."""
    derive: int
    """If it derives a lemma, that lemma's class."""
    derived: int
    """What it then adds to the lemma."""


class Feature(NamedTuple):
    """Names are numbered in the order in which they are shown, and values, from one, over all."""

    name: int
    operator: int
    value: int


class Combination(NamedTuple):
    """A ``combine`` line."""

    old: int
    new: int
    combined: int


class Rule(NamedTuple):
    """A ``guess`` or ``accept`` line."""

    number: int
    """Also that of the letter test for a word's first letter."""
    stem_class: int
    program: int
    classifiers: int
    """The programs of the ``classify`` lines that could apply to its stems."""
    rewrites: int
    """A bit for each rewrite that could."""


class Rewrite(NamedTuple):
    """A ``rewrite`` line."""

    program: int
    changes: int
    """A list of ``Change``."""
    is_final: int
    """Whether it changes only a morph's last letters."""


class Change(NamedTuple):
    """Two texts."""

    old: int
    new: int


HEADER = Header(*range(len(Header._fields)))
ENTRY = Entry(*range(len(Entry._fields)))
KIND = Kind(*range(len(Kind._fields)))
PATH = Path(*range(len(Path._fields)))
TRIGGER = Trigger(*range(len(Trigger._fields)))
SUFFIX = Suffix(*range(len(Suffix._fields)))
NODE = Node(*range(len(Node._fields)))
MOVE = Move(*range(len(Move._fields)))
STEP = Step(*range(len(Step._fields)))
FEATURE = Feature(*range(len(Feature._fields)))
COMBINATION = Combination(*range(len(Combination._fields)))
RULE = Rule(*range(len(Rule._fields)))
REWRITE = Rewrite(*range(len(Rewrite._fields)))
CHANGE = Change(*range(len(Change._fields)))
