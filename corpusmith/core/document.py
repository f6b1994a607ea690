"""The one document type that passes through every stage.

A document starts as paragraphs. Tokenising turns those into columns and spans; annotated input
arrives in that form. The store keeps these classes field by field, so a new field needs a default.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from operator import attrgetter
from typing import Literal
from urllib.parse import urlsplit

import msgspec

from corpusmith.core.written_tokens import FORM, WRITTEN, shown_parts

MISSING = "_"
"""The value of a token attribute that is not known."""

SEGMENT = "seg"
"""The region of a line or a unit that came aligned with its translations."""

ParagraphKind = Literal[
    "", "head", "item", "table", "note", "quote", "caption", "pre", "code", "value"
]
"""Empty for running text. The values are stored and checked on reading, so none may be removed.

A ``value`` is a bare number, date or address. It is stored so that cleaning can record its removal.
"""


class Span(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """Tokens ``start`` up to, but not including, ``end``. An event between tokens has no width.

    A struct, because a corpus has millions of these and a frozen dataclass is slow to make.
    """

    start: int
    end: int
    attributes: dict[str, str] = {}


@dataclass(frozen=True)
class Region:
    """A structure above the paragraph, such as a ``div`` or a speaker's turn ``u``.

    Neighbouring paragraphs that name an equal region form one span; ``number`` keeps two
    otherwise equal neighbours apart.
    """

    name: str
    number: int
    attributes: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Mark:
    """A stretch of a paragraph's characters that becomes a span: a pause, an event, a fragment.

    Its edges are token edges. The tokens of a ``fragment`` are not tagged.
    """

    name: str
    start: int
    end: int
    attributes: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Paragraph:
    """A block of untokenised text."""

    text: str
    kind: ParagraphKind = ""
    """It becomes the ``type`` of the span ``p``."""
    within: tuple[Region, ...] = ()
    """The enclosing regions, outermost first."""
    marks: tuple[Mark, ...] = ()
    orig: str | None = None
    """The text before its spelling was changed, if it was."""


@dataclass(frozen=True)
class Document:
    """A text: its metadata, and either paragraphs or tokens."""

    fields: Mapping[str, str] = field(default_factory=dict)
    paragraphs: Sequence[Paragraph] = field(default_factory=list)
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Token attributes of equal length, ``word`` first. No value holds a tab or a line break."""
    glued: Sequence[int] = field(default_factory=list)
    """The positions, in order, of the tokens that no space follows."""
    spans: Mapping[str, Sequence[Span]] = field(default_factory=dict)
    """Structures by name, outermost first (``div``, ``u``, ``p``, ``s``), each sorted by start.

    The text itself has no span: it is the whole document, and its attributes are ``fields``.
    """

    @property
    def words(self) -> Sequence[str]:
        return self.columns.get("word", ())

    @property
    def text(self) -> str:
        """The running text, a paragraph a line."""
        if not self.columns:
            return "\n".join(paragraph.text for paragraph in self.paragraphs)
        return "\n".join(self.text_between(start, end) for start, end in self.blocks())

    def text_between(self, start: int, end: int) -> str:
        """The tokens from ``start`` up to ``end``, spaced as they were written."""
        words, divided = list(self.words[start:end]), self.spans.get(WRITTEN, ())
        first, last = (bisect_left(divided, at, key=attrgetter("start")) for at in (start, end))
        for span in divided[first:last]:
            own = slice(span.start - start, span.end - start)
            words[own] = shown_parts(span.attributes.get(FORM, ""), words[own])
        pieces = [f"{word} " for word in words]
        for position in self.glued[bisect_left(self.glued, start) : bisect_left(self.glued, end)]:
            pieces[position - start] = words[position - start]
        return "".join(pieces).removesuffix(" ")

    def blocks(self) -> Iterator[tuple[int, int]]:
        """Bounds that cover every token once, cut at paragraphs, or else turns or sentences."""
        name = next((name for name in ("p", "u", "s") if self.spans.get(name)), "p")
        return self._cut_at(name)

    def sentences(self) -> Iterator[tuple[int, int]]:
        """Bounds that cover every token once, cut at sentences where there are any."""
        return self._cut_at("s") if self.spans.get("s") else self.blocks()

    def _cut_at(self, name: str) -> Iterator[tuple[int, int]]:
        edges = {0, len(self.words)}
        for span in self.spans.get(name, ()):
            edges.update((span.start, span.end))
        return pairwise(sorted(edges))


def is_segmented(document: Document) -> bool:
    """Whether the paragraphs came aligned, so that none may be dropped by itself."""
    within = document.paragraphs[0].within if document.paragraphs else ()
    return any(region.name == SEGMENT for region in within)


@dataclass(frozen=True)
class Page:
    """The bytes of a web page or a file, whose text ``build`` has yet to extract."""

    data: bytes
    media_type: str
    """Without parameters, such as ``text/html`` or ``application/pdf``."""
    charset: str | None = None
    """The encoding that the server or the user named."""
    fields: Mapping[str, str] = field(default_factory=dict)
    """What is known without extraction, such as ``url``."""


def site_field(url: str) -> str:
    """The value of the field ``site``: a URL's host, or nothing."""
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""


@dataclass(frozen=True)
class Drop:
    """Why a text, or one paragraph of it, was left out."""

    reason: str
    """A few lower-case words that ``status`` counts by, such as "other language"."""
    detail: str = ""
    paragraph: str | None = None
    """The paragraph that was left out; None when it is the whole text."""


@dataclass(frozen=True)
class Outcome:
    """What a stage made of one text. With no document, a drop says why."""

    document: Document | None
    drops: tuple[Drop, ...] = ()
    removed: tuple[Drop, ...] = ()
    """The blocks of a web page that are not its text. They are many, and are stored compressed."""

    @classmethod
    def dropped(cls, reason: str, detail: str = "") -> Outcome:
        return cls(None, (Drop(reason, detail),))


@dataclass(frozen=True)
class Incoming:
    """One text as a reader hands it over."""

    key: str
    """Where the text is: its URL, or its file's path and its place in the file.

    Which stored text it is depends first on its content; see ``corpora.service.matching``.
    """
    content: Page | Document | Drop
    file: str = ""
    """The absolute path of a file that holds several texts, so that their removal is noticed."""
    spoken: bool = False
    """A transcript is tokenised and tagged as it stands, never filtered or deduplicated."""
    speakers: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """What a transcript says of each speaker, by the ``who`` of their turns."""
    needs_tags: bool = False
    """It has tokens, such as glossed words, but is to be tagged like a text that has none."""
    translations: Mapping[str, Incoming] = field(default_factory=dict)
    """By language code."""
