"""What is known of a release: counts of the texts as they were written, and how they were made."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from corpusmith.core.document import MISSING
from corpusmith.core.settings.release import ReleaseSettings
from corpusmith.corpora.writers.export_set import ExportText

SOURCE_FIELDS = ("site", "source", "publisher")
KIND_FIELDS = ("genre", "medium", "topic")
SPEAKER_FIELDS = ("sex", "dialect")

_YEAR = re.compile(r"\d{4}(?!\d)")


@dataclass
class Size:
    texts: int = 0
    tokens: int = 0


@dataclass
class Contents:
    """Counts of the released texts, after redaction and cutting: nothing else reaches them."""

    texts: int = 0
    tokens: int = 0
    words: int = 0
    """Tokens with a letter or a digit."""
    sentences: int = 0
    turns: int = 0
    unsourced: int = 0
    """Texts with no address and none of the fields that name a source."""
    annotated: Counter[str] = field(default_factory=Counter)
    """By attribute, the tokens that have a value."""
    values: dict[str, dict[str, Size]] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(Size))
    )
    """By field, and for "year", the size of each value. An empty one is that of the other texts."""
    licences: Counter[str] = field(default_factory=Counter)
    speakers: dict[str, Mapping[str, str]] = field(default_factory=dict)
    """By code, the public fields of those who speak in the released parts."""
    translations: Counter[str] = field(default_factory=Counter)
    """By language code, in a format of parallel text."""

    def add(self, entry: ExportText) -> None:
        document = entry.document
        tokens = len(document.words)
        self.texts += 1
        self.tokens += tokens
        self.words += sum(
            count
            for word, count in Counter(document.words).items()
            if word.isalnum() or any(map(str.isalnum, word))
        )
        self.sentences += len(document.spans.get("s", ()))
        self.licences[entry.availability.licence] += 1
        for name, column in document.columns.items():
            if name != "word":
                self.annotated[name] += tokens - column.count(MISSING)
        fields = document.fields
        self.unsourced += not any(map(fields.get, ("url", *SOURCE_FIELDS)))
        year = _YEAR.match(fields.get("date") or fields.get("year", ""))
        known = {name: fields.get(name, "") for name in (*SOURCE_FIELDS, *KIND_FIELDS)}
        for name, value in {**known, "year": year[0] if year else ""}.items():
            self.values[name][value].texts += 1
            self.values[name][value].tokens += tokens
        for turn in document.spans.get("u", ()):
            self.turns += 1
            if who := turn.attributes.get("who"):
                self.speakers.setdefault(who, entry.speakers.get(who, {}))

    def years(self) -> list[str]:
        return sorted(filter(None, self.values["year"]))


@dataclass(frozen=True)
class History:
    """What the store knows of the released texts, and of cleared ones that were dropped."""

    crawled: int
    added_between: tuple[str, str]
    """The first and the last month in which a text was taken in."""
    came_annotated: int
    came_divided: int
    """Texts that came with their tokens, such as glossed words, and were tagged here."""
    corrections: int
    dropped_texts: Mapping[str, int]
    dropped_paragraphs: Mapping[str, int]
    """These two by reason."""


@dataclass(frozen=True)
class Tool:
    """A step of the work, what did it, and how well; each in whole sentences."""

    step: str
    method: str
    accuracy: str = ""
    """Empty if it has not been measured."""


@dataclass(frozen=True)
class Facts:
    """All that a datasheet and an OLAC record say."""

    title: str
    about: str
    language: str
    """Its code."""
    citation: ReleaseSettings
    format: str
    contents: Contents
    history: History
    tools: Sequence[Tool]
    licence: str
    has_terms: bool
    """Whether the licence file has full terms."""
    conditions: Mapping[str, int]
    is_selection: bool
    """Whether only some of the cleared texts were asked for."""


def citation(facts: Facts) -> str:
    """In DataCite's order: creators (year). Title. Version. Publisher. Identifier."""
    given = facts.citation
    year, creators = given.year or "n.d.", "; ".join(given.creators)
    parts = [f"{creators} ({year})", facts.title] if creators else [f"{facts.title} ({year})"]
    parts += [given.edition and f"Version {given.edition}", given.publisher]
    sentences = [part if part.endswith((".", "?", "!")) else f"{part}." for part in parts if part]
    return " ".join([*sentences, given.address]).strip()


def missing_from_citation(given: ReleaseSettings) -> list[str]:
    """The names of the settings that are empty."""
    return [name for name, value in vars(given).items() if not value]
