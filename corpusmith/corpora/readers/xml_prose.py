"""The paragraphs of untokenised TEI and XCES, with their divisions, turns and events."""

from collections.abc import Iterator

from corpusmith.core.document import Paragraph, ParagraphKind, Region
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.readers.tei_header import TeiHeader
from corpusmith.corpora.readers.tei_tokens import UNSPOKEN, span_attributes
from corpusmith.corpora.writers.tei_body import EVENTS
from corpusmith.corpora.xml_events import End, Event, Start, inside, subtree, text_of

_REGIONS = {
    **dict.fromkeys(("div", *(f"div{depth}" for depth in range(8))), "div"),
    **dict.fromkeys(("u", "sp", "speaker_turn"), "u"),
}
_BLOCKS: dict[str, ParagraphKind] = {
    **dict.fromkeys(("p", "ab", "lg", "l", "byline", "dateline", "salute", "signed"), ""),
    **dict.fromkeys(("trailer", "closer", "opener", "argument", "epigraph", "docAuthor"), ""),
    **dict.fromkeys(("head", "titlePart"), "head"),
    **dict.fromkeys(("item", "label", "castItem"), "item"),
    **dict.fromkeys(("stage", "speaker", "figDesc", "caption"), "note"),
    "row": "table",
}
_SPACED = frozenset({"lb", "pb", "cb", "cell", "s", "space"})
_PASSED_OVER = frozenset({"sic", "abbr", "reg"})


class ProseReader:
    """Turns the events of a body into paragraphs, in one pass.

    ``opened``, ``regions`` and ``kinds`` are stacks: of the open elements, of the divisions and
    turns among them, and of the paragraph types. A note is held until its paragraph has ended.
    """

    def __init__(self, header: TeiHeader) -> None:
        self.header = header
        self.block = ParagraphBuilder()
        self.opened: list[Start] = []
        self.regions: list[Region] = []
        self.kinds: list[ParagraphKind] = [""]
        self.notes: list[Paragraph] = []
        self.count = 0

    def read(self, events: Iterator[Event]) -> Iterator[Paragraph]:
        for event in events:
            if isinstance(event, str):
                self.block.write(event)
            elif isinstance(event, End):
                yield from self._end(self.opened.pop())
            elif not self._takes_whole(event, events):
                yield from self._start(event)
                self.opened.append(event)
        yield from self._flush()

    def _takes_whole(self, start: Start, events: Iterator[Event]) -> bool:
        """Deal with an element whose content is no part of the paragraph around it."""
        tag = start.tag
        if tag == "timeline":
            self.header.read_timeline(subtree(start, events))
        elif tag in UNSPOKEN or (tag in _PASSED_OVER and self._parent() == "choice"):
            subtree(start, events)
        elif tag in EVENTS:
            values = span_attributes(start, self.header)
            if description := text_of(subtree(start, events)):
                values["desc"] = description
            self.block.point(tag, values)
        elif tag == "note":
            # A note would cut its sentence in two, so it follows the paragraph.
            found = ProseReader(self.header).read(inside(events))
            self.notes += [Paragraph(note.text, "note", tuple(self.regions)) for note in found]
        else:
            return False
        return True

    def _parent(self) -> str:
        return self.opened[-1].tag if self.opened else ""

    def _kind(self, start: Start) -> ParagraphKind | None:
        """The kind of paragraph that an element is; None if it is none."""
        if start.tag == "seg" and self._parent() == "u" and "type" not in start.attributes:
            return ""
        if start.tag in ("p", "ab") and start.attributes.get("type") in (
            "title",
            "head",
            "heading",
        ):
            return "head"
        return _BLOCKS.get(start.tag)

    def _start(self, start: Start) -> Iterator[Paragraph]:
        if start.tag in _REGIONS:
            yield from self._flush()
            self.count += 1
            self.regions.append(Region(_REGIONS[start.tag], self.count, self._attributes(start)))
        elif (kind := self._kind(start)) is not None:
            yield from self._flush()
            self.kinds.append(kind or self.kinds[-1])
        elif start.attributes.get("break") == "no":
            self.block.rejoin()
        elif start.tag in _SPACED:
            self.block.write(" ")

    def _attributes(self, start: Start) -> dict[str, str]:
        values = span_attributes(start, self.header)
        if self._parent() == "annotationBlock":
            values = {**span_attributes(self.opened[-1], self.header), **values}
        if start.tag == "speaker_turn" and "code" in values:
            values["who"] = values.pop("code")
        return values

    def _end(self, start: Start) -> Iterator[Paragraph]:
        if start.tag in _REGIONS:
            yield from self._flush()
            self.regions.pop()
        elif self._kind(start) is not None:
            yield from self._flush()
            self.kinds.pop()

    def _flush(self) -> Iterator[Paragraph]:
        if paragraph := self.block.take(self.kinds[-1], tuple(self.regions)):
            yield paragraph
        yield from self.notes
        self.notes = []
