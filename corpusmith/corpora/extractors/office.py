"""The walk that docx and odt share: paragraphs in order, a table row each, notes set apart."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from corpusmith.core.document import Paragraph, ParagraphKind
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.xml_events import End, Event, Start, inside

_LONGEST_ROW = 400
"""In characters. A longer row lays out the page, and its paragraphs are running text."""


@dataclass(frozen=True)
class ElementNames:
    """What a format's elements mean."""

    paragraphs: frozenset[str]
    text: frozenset[str] | None
    """The elements whose characters count; None if all within a paragraph do."""
    characters: Mapping[str, str]
    skipped: frozenset[str]
    asides: frozenset[str]
    """Notes and boxes, which would cut the sentence that they stand in."""
    row: str
    kind_of: Callable[[Start], ParagraphKind]
    """The kind that an element gives to the paragraph that it is, starts or describes."""


def paragraphs_in(events: Iterator[Event], words: ElementNames) -> Iterator[Paragraph]:
    block = ParagraphBuilder()
    opened: list[str] = []
    asides: list[Paragraph] = []
    kind: ParagraphKind = ""
    for event in events:
        if isinstance(event, str):
            if _counts(opened, words):
                block.write(event)
        elif isinstance(event, End):
            if opened.pop() in words.paragraphs:
                yield from filter(None, [block.take(kind), *asides])
                asides, kind = [], ""
        elif event.tag in words.skipped:
            for _ in inside(events):
                pass
        elif event.tag in words.asides:
            found = paragraphs_in(inside(events), words)
            asides += [Paragraph(each.text, words.kind_of(event) or each.kind) for each in found]
        elif event.tag == words.row:
            yield from _row(list(paragraphs_in(inside(events), words)))
        else:
            opened.append(event.tag)
            block.write(words.characters.get(event.tag, ""))
            kind = max(kind, words.kind_of(event), key=("", "item", "head").index)
    yield from asides


def _counts(opened: list[str], words: ElementNames) -> bool:
    if words.text is None:
        return not words.paragraphs.isdisjoint(opened)
    return bool(opened) and opened[-1] in words.text


def _row(cells: list[Paragraph]) -> list[Paragraph]:
    text = " ".join(cell.text for cell in cells)
    return [Paragraph(text, "table")] if len(cells) > 1 and len(text) <= _LONGEST_ROW else cells
