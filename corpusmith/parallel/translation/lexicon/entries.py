"""What a lexicon holds: words, the constraints of their classes, and their readings."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

Features = Mapping[str, frozenset[str]]
"""The values that each feature may have. One that is not named may have any."""

SELF = "self"
ROOT = "root"
DELETED = "del"
SILENT = "@"


def unify(first: Features, second: Features) -> Features | None:
    """What both allow, or None if they contradict each other."""
    both = dict(first)
    for name, values in second.items():
        both[name] = both[name] & values if name in both else values
        if not both[name]:
            return None
    return both


class Field(NamedTuple):
    """A place in a head's word order, for the daughters with these labels."""

    name: str
    labels: frozenset[str]
    tolerated: bool = False


@dataclass(frozen=True, eq=False)
class WordClass:
    """One way to use a word: the constraints on its node. docs/translation-lexicons.md has each."""

    name: str
    incoming: frozenset[str] = frozenset()
    outgoing: Mapping[str, str] = field(default_factory=dict)
    features: tuple[Features, ...] = ({},)
    agree: Mapping[str, tuple[tuple[str, str], ...]] = field(default_factory=dict)
    govern: Mapping[str, Features] = field(default_factory=dict)
    without: Mapping[str, Features] = field(default_factory=dict)
    order: tuple[Field, ...] = ()
    link: Mapping[str, frozenset[str]] = field(default_factory=dict)
    carries: str = ""
    empty: tuple[str, ...] = ()
    transfer: tuple[str, ...] = ()
    stems: tuple[str, ...] = ()
    cost: float = 0
    tolerated: bool = False

    def fields(self, labels: Iterable[str]) -> list[str] | None:
        """The fields of daughters that stand in this order, ``SELF`` among them, if they may."""
        names, at = [], 0
        for label in labels:
            while at < len(self.order) and label not in self.order[at].labels:
                at += 1
            if at == len(self.order):
                return None
            names.append(self.order[at].name)
        return names

    def usual_field(self, label: str) -> int:
        """The place in the order at which a daughter is generated."""
        places = [at for at, place in enumerate(self.order) if label in place.labels]
        return min(places, key=lambda at: self.order[at].tolerated)


@dataclass(eq=False)
class Word:
    """A lemma in one class. Words of two languages that share a meaning translate each other."""

    lemma: str
    class_name: str
    meanings: list[str] = field(default_factory=list)
    """Concepts and direct links, the preferred one first. A function word has none."""
    features: Features = field(default_factory=dict)
    forms: tuple[tuple[str, Features], ...] = ()
    """Irregular forms, each in place of the regular ones with these features."""
    marks: tuple[str, ...] = ()

    @property
    def is_silent(self) -> bool:
        return self.lemma.startswith(SILENT)


class Reading(NamedTuple):
    """A form of a word in one use: what a node can be in one language."""

    word: Word
    word_class: WordClass
    text: str
    features: Features
    cost: float = 0


ABSENT = Reading(Word("", ""), WordClass("zero", frozenset([DELETED])), "", {})
"""The reading of a node that has no part in a language's sentence."""
