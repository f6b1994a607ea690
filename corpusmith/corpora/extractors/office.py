"""The walk that docx and odt share: paragraphs in order, a table row each, notes set apart."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from corpusmith.core.document import Drop, Paragraph, ParagraphKind
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.xml_events import End, Event, Start, inside

HEADING_STYLE = re.compile(r"heading ?\d|title|subtitle", re.IGNORECASE)

HIDDEN_TAG = "hidden text"
"""No XML name. A reader gives it to the elements that their formatting hides."""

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
    removed: Mapping[str, str] = field(default_factory=dict)
    """The elements whose text is left out and recorded, with the reason."""
    is_drop_cap: Callable[[Start], bool] = lambda _start: False
    """Whether an element says that its paragraph is only the first letter of the next."""
    embedded: Callable[[Start], list[Paragraph]] = lambda _start: []
    """The paragraphs of another file, which an element stands for."""


def paragraphs_in(
    events: Iterator[Event], words: ElementNames, removed: list[Drop]
) -> Iterator[Paragraph]:
    """The paragraphs in order. What is left out is added to ``removed``."""
    block = ParagraphBuilder()
    opened: list[str] = []
    asides: list[Paragraph] = []
    kind: ParagraphKind = ""
    is_drop_cap = False
    for event in events:
        if isinstance(event, str):
            block.write(event if _counts(opened, words) else "")
        elif isinstance(event, End):
            ends_paragraph = opened.pop() in words.paragraphs
            if ends_paragraph and is_drop_cap:
                is_drop_cap = False
            elif ends_paragraph:
                yield from filter(None, [block.take(kind), *asides])
                asides, kind = [], ""
        elif event.tag in words.skipped or event.tag in words.removed:
            text = _all_text(inside(events), words)
            if text and event.tag in words.removed:
                removed.append(Drop(words.removed[event.tag], "", text))
        elif event.tag in words.asides:
            found = paragraphs_in(inside(events), words, removed)
            asides += [Paragraph(each.text, words.kind_of(event) or each.kind) for each in found]
        elif event.tag == words.row:
            yield from row_paragraphs(list(paragraphs_in(inside(events), words, removed)))
        else:
            yield from words.embedded(event)
            is_drop_cap = is_drop_cap or words.is_drop_cap(event)
            opened.append(event.tag)
            block.write(words.characters.get(event.tag, ""))
            kind = max(kind, words.kind_of(event), key=("", "item", "head").index)
    yield from filter(None, [block.take(kind), *asides])


def _all_text(events: Iterator[Event], words: ElementNames) -> str:
    pieces = (
        event if isinstance(event, str) else " " * (event.tag in words.paragraphs)
        for event in events
    )
    return " ".join("".join(pieces).split())


def _counts(opened: list[str], words: ElementNames) -> bool:
    if words.text is None:
        return not words.paragraphs.isdisjoint(opened)
    return bool(opened) and opened[-1] in words.text


def row_paragraphs(cells: list[Paragraph]) -> list[Paragraph]:
    """A table's row as one paragraph, unless it only lays out the page."""
    text = " ".join(cell.text for cell in cells)
    return [Paragraph(text, "table")] if len(cells) > 1 and len(text) <= _LONGEST_ROW else cells
