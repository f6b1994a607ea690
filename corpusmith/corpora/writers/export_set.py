"""What writers are given: texts with all that is to be said of them, and nothing of the store."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from corpusmith.core.document import Document


@dataclass(frozen=True)
class Availability:
    status: str = "unknown"
    cleared: bool = False
    licence: str = ""
    conditions: Sequence[str] = ()


@dataclass(frozen=True)
class ExportText:
    """One tokenised text of an edition."""

    document: Document
    availability: Availability = field(default_factory=Availability)
    speakers: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By ``who``, those attributes of turns that belong to the speaker."""


@dataclass(frozen=True)
class ExportSet:
    title: str
    language: str
    entries: Iterable[ExportText]
    """May be read only once."""
    columns: Callable[[], Sequence[str]]
    """The token attributes of all the texts together. Finding them takes a pass of its own."""
    licence: str = ""
