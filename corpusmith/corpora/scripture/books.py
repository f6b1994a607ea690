"""A book of the Bible, written marker by marker. Styles are those of the USFM 3 reference.

``book`` and ``chapter`` are regions. A ``verse`` is a mark in each paragraph that it reaches, and
tokenising joins neighbouring ones. Headings lie outside verses, and notes have no width.
"""

import re
from collections.abc import Iterator

from corpusmith.core.document import Incoming, Paragraph, ParagraphKind, Region
from corpusmith.corpora.attribute_names import one_line
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.readers.token_assembler import in_parts
from corpusmith.corpora.source import TextKeys

NOTES = {
    **dict.fromkeys(("f", "fe", "ef", "efe"), "footnote"),
    **dict.fromkeys(("x", "ex", "rq"), "reference"),
    "fig": "figure",
}
"""Styles within a paragraph whose text is not the book's, with the type of note that it becomes."""
NUMBERS = frozenset({"ca", "va", "vp", "fm", "cat", "fr", "xo", "ndx", "pro"})
"""Styles within a paragraph that hold a number, a sign or a key, and no words of the text."""

_HEADINGS = frozenset({"mt", "mte", "ms", "s", "sp", "cl", "cd", "qa", "imt", "imte", "is", "iot"})
_PARAGRAPHS: dict[str, ParagraphKind] = {
    **dict.fromkeys(("p", "m", "po", "pr", "cls", "pmo", "pm", "pmc", "pmr", "pi", "mi"), ""),
    **dict.fromkeys(("nb", "pc", "ph", "b", "q", "qr", "qc", "qm", "qd", "d", "lit", "pb"), ""),
    **dict.fromkeys(("li", "lh", "lf", "lim"), "item"),
    **dict.fromkeys(("sd", "ps", "psi", "phi", "esb", "esbe", "ie"), ""),
    **dict.fromkeys(_HEADINGS, "head"),
    "tr": "table",
}
_INTRODUCTION = frozenset(
    {"ip", "ipi", "im", "imi", "ipq", "imq", "ipr", "ipc", "iq", "ib", "ili", "io", "iex"}
)
_ABOUT = {
    **dict.fromkeys(("r", "mr", "sr"), "reference"),
    **dict.fromkeys(("rem", "restore"), "remark"),
}
_FIELDS = {"h": "title", "toc1": "long_title", "toc2": "short_title", "toc3": "abbreviation"}
_SETTINGS = frozenset({"id", "ide", "usfm", "sts", "h", "toc", "toca", "cp", "periph"})
_LINES = frozenset({"q", "qr", "qc", "qm", "nb"})
"""Lines of poetry go on the same paragraph, since a sentence spans several."""


def base(style: str) -> str:
    """A style without its level: ``q`` for ``q2``."""
    return re.sub(r"[\d-]+$", "", style)


def is_paragraph(style: str) -> bool:
    return any(base(style) in each for each in (_PARAGRAPHS, _INTRODUCTION, _ABOUT, _SETTINGS))


class Book:
    """Gathers the paragraphs of one book, whose ``code`` is such as MRK."""

    def __init__(self, code: str) -> None:
        self._code = code
        self._fields = {"id": code, "book": code} if code else {}
        self._block = ParagraphBuilder()
        self._paragraphs: list[Paragraph] = []
        self._chapter, self._chapters = "", 0
        self._verse: dict[str, str] = {}
        self._style = "p"
        self._in_sidebar = False
        self._aside: list[str] = []

    def paragraph(self, style: str) -> None:
        if base(style) in _LINES and base(self._style) in _LINES:
            self._block.write(" ")
            return
        self._end_paragraph()
        self._style = style
        self._in_sidebar = style == "esb" or (self._in_sidebar and style != "esbe")
        is_outside = base(style) in _HEADINGS | _INTRODUCTION or self._in_sidebar
        if self._verse and not is_outside:
            self._block.begin("verse", self._verse)

    def chapter(self, number: str) -> None:
        self._end_paragraph()
        self._chapter, self._chapters = number, self._chapters + 1
        self._verse, self._style, self._in_sidebar = {}, "p", False

    def verse(self, number: str) -> None:
        """The start of a verse; with no number, the end of one."""
        style = base(self._style)
        if number and (self._is_aside or style in _HEADINGS or style in _INTRODUCTION):
            self._verse = {}
            self.paragraph("p")
        self._block.end("verse")
        self._verse = {}
        if number := re.sub("[\u200e\u200f]", "", number):
            self._verse = {
                "n": number,
                "ref": f"{self._code} {self._chapter or 1}:{number}".strip(),
            }
            self._block.write(" ")
            self._block.begin("verse", self._verse)

    def write(self, text: str) -> None:
        if self._is_aside:
            self._aside.append(text)
        else:
            self._block.write(text)

    def note(self, kind: str, text: str) -> None:
        if text := one_line(text):
            self._block.point("note", {"type": kind, "desc": text})

    def texts(self, keys: TextKeys) -> Iterator[Incoming]:
        """Never filtered or deduplicated: a verse that repeats another is still a verse."""
        self._end_paragraph()
        if any(paragraph.text for paragraph in self._paragraphs):
            for document in in_parts(self._fields, self._paragraphs):
                yield keys.incoming(document, spoken=True)

    @property
    def _is_aside(self) -> bool:
        return base(self._style) in _ABOUT or base(self._style) in _SETTINGS

    def _end_paragraph(self) -> None:
        style, aside = base(self._style), one_line("".join(self._aside))
        self._aside = []
        if style in _ABOUT:
            self.note(_ABOUT[style], aside)
        elif aside and self._style in _FIELDS:
            self._fields.setdefault(_FIELDS[self._style], aside)
        within: tuple[Region, ...] = (Region("book", 0, {"code": self._code}),)
        if self._chapter:
            within += (Region("chapter", self._chapters, {"n": self._chapter}),)
        kind = _PARAGRAPHS.get(style, "")
        if style in _INTRODUCTION or (self._in_sidebar and not kind):
            kind = "note"
        if paragraph := self._block.take(kind, within):
            self._paragraphs.append(paragraph)
