"""An HTML tree as the blocks of text that a browser would show, so that words never fuse."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lxml import etree

from corpusmith.cleaning.extraction.plain_text import ends_sentence, structure_text
from corpusmith.core.document import Paragraph, ParagraphKind
from corpusmith.core.reasons import BOILERPLATE, HIDDEN, LINKS
from corpusmith.text.running_text import running_text

Element = Any
"""An element of lxml.html, whose published types are too loose to be of use."""

HEADINGS = frozenset({"h1", "h2", "h3", "h4", "h5", "h6"})
CONTROLS = {
    **dict.fromkeys(("textarea", "button"), BOILERPLATE),
    # The choices in a list box are a menu, and must not count as running text that a site lost.
    **dict.fromkeys(("select", "datalist"), LINKS),
    **dict.fromkeys(("object", "iframe", "canvas", "audio", "video"), HIDDEN),
}
"""Form controls and embedded media, with the reason under which their words are recorded."""
UNSEEN = ("script", "style", "template", "svg", "title", "rt", "rp", "annotation", *CONTROLS)
BLOCK_TAGS = HEADINGS | {
    *("address", "article", "aside", "blockquote", "body", "caption", "center", "dd", "details"),
    *("dialog", "div", "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form", "header"),
    *("hgroup", "hr", "legend", "li", "main", "menu", "nav", "ol", "p", "pre", "section"),
    *("summary", "table", "tbody", "td", "tfoot", "th", "thead", "tr", "ul", "noscript"),
}
_KINDS: dict[str, ParagraphKind] = {
    **dict.fromkeys(HEADINGS, "head"),
    **dict.fromkeys(("li", "dt", "dd"), "item"),
    "blockquote": "quote",
    "figcaption": "caption",
    "caption": "caption",
}
_BREAK = "\u2028"
_BREAKS = re.compile(rf"{_BREAK}\s*(?:{_BREAK}|(?=_{{8}}|--\s*{_BREAK}))")
"""An empty line, or the rule above a signature."""
_LONGEST_DATA_ROW = 400


@dataclass(eq=False, slots=True)
class Block:
    """Text that a browser shows as one paragraph. Blocks are equal only to themselves."""

    text: str
    """With single spaces, and a line feed for each ``<br>``."""
    kind: ParagraphKind
    element: Element
    """The nearest block element around the text."""
    linked: float
    """The share of the text that is in links."""
    prose: int
    """How much running text this is. A label, a heading or a list of links is none."""

    def paragraphs(self) -> list[Paragraph]:
        if self.kind == "pre":
            return structure_text(self.text)
        lines: list[str] = []
        for line in self.text.split("\n"):
            runs_on = lines and line[0].islower() and not ends_sentence(lines[-1])
            if lines and (runs_on or self.kind in ("head", "table")):
                lines[-1] += f"\n{line}"
            else:
                lines.append(line)
        return [Paragraph(line, self.kind) for line in lines]


def paragraphs_of(element: Element) -> list[Paragraph]:
    """All the text in an element. A line feed in a paragraph is a line's end in mid-sentence."""
    return [paragraph for block in blocks_of(element) for paragraph in block.paragraphs()]


def blocks_of(root: Element) -> list[Block]:
    reader = _Reader(root)
    walk: Any = etree.iterwalk(root, events=("start", "end", "comment", "pi"))
    for event, element in walk:
        if event == "start":
            if element.tag in UNSEEN:
                walk.skip_subtree()
            else:
                reader.enter(element)
        else:
            reader.leave(element)
    reader.flush()
    return reader.blocks


class _Reader:
    def __init__(self, root: Element) -> None:
        self.blocks: list[Block] = []
        self._root = root
        self._open: list[tuple[Element, ParagraphKind]] = [(root, "")]
        self._pieces: list[str] = []
        self._linked = 0
        self._links = 0

    def enter(self, element: Element) -> None:
        tag = element.tag
        if tag in BLOCK_TAGS:
            outer = self._open[-1][1]
            if outer == "table":
                self._pieces.append(" ")
            else:
                self.flush()
                self._open.append((element, _kind(element) or outer))
        elif tag == "br":
            self._pieces.append(_BREAK)
        elif tag == "a":
            self._links += "href" in element.attrib
        if text := element.text:
            self._add(text)

    def leave(self, element: Element) -> None:
        tag = element.tag
        if tag in BLOCK_TAGS:
            if self._open[-1][0] is element:
                self.flush()
                self._open.pop()
            else:
                self._pieces.append(" ")
        elif tag == "a":
            self._links -= "href" in element.attrib
        if (tail := element.tail) and element is not self._root:
            self._add(tail)

    def flush(self) -> None:
        if not self._pieces:
            return
        raw, linked = "".join(self._pieces), self._linked
        self._pieces, self._linked = [], 0
        if not raw.strip():
            return
        element, kind = self._open[-1]
        if kind == "pre":
            texts = [raw.replace(_BREAK, "\n")]
        else:
            texts = list(_broken_up(raw)) if _BREAK in raw else [" ".join(raw.split())]
        share = min(linked / sum(map(len, texts)), 1)
        for text in texts:
            prose = 0 if share > 0.5 or kind == "head" else int(running_text(text) * (1 - share))
            self.blocks.append(Block(text, kind, element, share, prose))

    def _add(self, text: str) -> None:
        if self._pieces or not text.isspace():
            self._pieces.append(text)
            if self._links:
                self._linked += len(" ".join(text.split()))


def _broken_up(raw: str) -> Iterator[str]:
    for part in _BREAKS.split(raw):
        lines = (" ".join(line.split()) for line in part.split(_BREAK))
        if text := "\n".join(filter(None, lines)):
            yield text


def _kind(element: Element) -> ParagraphKind:
    if element.tag == "tr":
        return "table" if _is_data_row(element) else ""
    if element.tag == "pre":
        is_code = element.find(".//code") is not None or element.get("class")
        return "code" if is_code else "pre"
    return _KINDS.get(element.tag, "")


def _is_data_row(row: Element) -> bool:
    """As against a row that lays out the page."""
    if len(row) < 2 or next(row.iterdescendants("table", "ul", *HEADINGS), None) is not None:
        return False
    if len(row.findall(".//div")) + len(row.findall(".//br")) > 2 * len(row):
        return False
    cells = [" ".join("".join(cell.itertext()).split()) for cell in row.iterchildren("td", "th")]
    return sum(map(bool, cells)) >= 2 and sum(map(len, cells)) <= _LONGEST_DATA_ROW
