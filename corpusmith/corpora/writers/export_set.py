"""What writers are given: texts with all that is to be said of them, and nothing of the store."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from corpusmith.core.document import Document
from corpusmith.core.progress import SILENT
from corpusmith.corpora.translations.bitexts import ParallelText


@dataclass(frozen=True)
class Availability:
    """A text's rights as an export states them. ``licence`` is empty unless it is cleared."""

    status: str = "unknown"
    cleared: bool = False
    licence: str = ""
    conditions: Sequence[str] = ()


@dataclass(frozen=True)
class ExportText:
    """One tokenised text of an export."""

    document: Document
    availability: Availability = field(default_factory=Availability)
    speakers: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By ``who``, those attributes of turns that belong to the speaker."""


@dataclass(frozen=True)
class ExportSet:
    """The texts of one export, in corpus order, and what is said of them as a whole."""

    title: str
    language: str
    entries: Iterable[ExportText]
    """May be read only once."""
    columns: Callable[[], Sequence[str]]
    """The token attributes of all the texts together. Finding them takes a pass of its own."""
    licence: str = ""
    parallel: Iterable[ParallelText] = ()
    """The aligned texts, which a format of parallel text reads in place of ``entries``."""
    nested: Callable[[], Collection[str]] = frozenset
    """The structures of which one lies inside another. Finding them takes a pass too."""
    note: Callable[[str], None] = SILENT.note
    """Tells the user what a format made the writer change."""
    staging: Path | None = None
    """Where a writer may keep files while it works; None for the system's temporary folder."""
