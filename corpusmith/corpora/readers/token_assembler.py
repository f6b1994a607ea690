"""Puts texts of bounded size together from the tokens or paragraphs that a reader finds."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from corpusmith.core.document import MISSING, Document, Paragraph, Span
from corpusmith.corpora.readers.span_collector import (
    TOKENS_IN_A_SENTENCE,
    TOKENS_IN_A_TEXT,
    SpanCollector,
)

CHARACTERS_IN_A_TEXT = 1_500_000
"""Untokenised text that is longer is cut at the next paragraph end."""

BREAKS_AS_SPACES = str.maketrans("\t\n\r", "   ")
"""No token attribute may hold a tab or a line break."""
_USUAL_ORDER = ("word", "lemma", "upos", "xpos", "feats")


class TokenAssembler:
    """Gathers one annotated text. ``declared`` columns are kept even if they have no values.

    Tokens go straight into a list for each column. A column may be shorter than the text until
    ``finish`` fills it up with MISSING; in the finished document all are equally long.
    """

    def __init__(self, fields: Mapping[str, str], declared: Sequence[str] = ()) -> None:
        self.fields = dict(fields)
        self.spans = SpanCollector()
        self.length = 0
        self._declared = declared
        self._columns: dict[str, list[str]] = {}
        self._glued: list[int] = []
        self._part = 1

    def add(self, values: Mapping[str, str], glued: bool = False) -> None:
        for name, value in values.items():
            if value and value != MISSING:
                self.set(self.length, name, value)
        self.length += 1
        if glued:
            self.glue()

    def set(self, position: int, name: str, value: str) -> None:
        column = self._columns.setdefault(name, [])
        if not value.isprintable():
            value = value.translate(BREAKS_AS_SPACES)
        if len(column) == position:
            column.append(value)
        else:
            column += [MISSING] * (position + 1 - len(column))
            column[position] = value

    def glue(self) -> None:
        """Say that no space follows the last token."""
        if self.length and self._glued[-1:] != [self.length - 1]:
            self._glued.append(self.length - 1)

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.spans.start(name, self.length, attributes)

    def end(self, name: str) -> None:
        self.spans.end(name, self.length)

    def cut_if_long(self, within_sentence: bool = False) -> Iterator[Document]:
        limit = TOKENS_IN_A_TEXT + (TOKENS_IN_A_SENTENCE if within_sentence else 0)
        # An export's texts were cut before, and its spans count on their being whole.
        if self.length >= (2 * limit if self._declared else limit):
            yield from self.finish()

    def finish(self) -> Iterator[Document]:
        """The text so far, unless it has no tokens. Further tokens start its next part."""
        length = self.length
        spans = self.spans.take(length)
        if not length:
            return
        usual = (name for name in _USUAL_ORDER if name in self._columns)
        columns = {}
        for name in dict.fromkeys(["word", *self._declared, *usual, *self._columns]):
            values = self._columns.get(name, [])
            columns[name] = values + [MISSING] * (length - len(values))
        inside = {name: _clipped(found, length) for name, found in spans.items()}
        yield Document(_numbered(self.fields, self._part), [], columns, self._glued, inside)
        self._columns, self._glued, self.length = {}, [], 0
        self._part += 1


def _clipped(spans: list[Span], length: int) -> list[Span]:
    return [
        span if span.end <= length else Span(min(span.start, length), length, span.attributes)
        for span in spans
    ]


def in_parts(fields: Mapping[str, str], paragraphs: Iterable[Paragraph]) -> Iterator[Document]:
    """The paragraphs as one text, or as several if they are very many."""
    held: list[Paragraph] = []
    size, part = 0, 1
    for paragraph in paragraphs:
        if size >= CHARACTERS_IN_A_TEXT:
            yield Document(_numbered(fields, part), held)
            held, size, part = [], 0, part + 1
        held.append(paragraph)
        size += len(paragraph.text) + 1
    if held:
        yield Document(_numbered(fields, part), held)


def _numbered(fields: Mapping[str, str], part: int) -> dict[str, str]:
    return {**fields, "part": str(part)} if part > 1 else dict(fields)
