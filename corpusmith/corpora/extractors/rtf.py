"""Rich Text Format 1.9, as it reads with all tracked changes accepted.

Each group inherits a ``_Group`` from the one around it, whose ``story`` is where its text goes: the
body, a footnote, a field of the metadata, a removed part, or nowhere.
"""

import re
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise

from corpusmith.core.document import Document, Drop, Outcome, Paragraph, ParagraphKind
from corpusmith.core.errors import InputError
from corpusmith.core.reasons import ANNOTATION, DELETED, HIDDEN, PAGE_MARGIN
from corpusmith.corpora.attribute_names import one_line
from corpusmith.corpora.extractors.office import HEADING_STYLE, row_paragraphs
from corpusmith.corpora.extractors.rtf_tokens import (
    Control,
    codec_of,
    tokens,
    with_lost_backslashes,
)
from corpusmith.text.charsets import wide_or_marked

_CHARACTERS = {
    **dict.fromkeys(("tab", "line", "emspace", "enspace", "qmspace", "~"), " "),
    **{"emdash": "—", "endash": "–", "bullet": "•", "_": "-", "zwj": "\u200d", "zwnj": "\u200c"},
    **{"lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”", "zwbo": "\u200b"},
}
_BREAKS = frozenset({"par", "\n", "\r", "sect", "page", "cell", "nestcell"})
_UNSEEN = frozenset(
    {"colortbl", "filetbl", "fldinst", "fonttbl", "info", "listtable", "listtext", "nonesttables"}
    | {"nonshppict", "objdata", "pict", "pntext", "pntxta", "pntxtb", "revtbl", "shprslt", "sp"}
    | {"tc", "xe", "upr", "ftnsep", "ftnsepc", "aftnsep", "aftnsepc", "NeXTGraphic"}
)
_STORIES = {
    **{f"{part}{side}": PAGE_MARGIN for part in ("header", "footer") for side in ("", *"lrf")},
    **{"annotation": ANNOTATION, "footnote": "note", "shptxt": "box", "dptxbxtext": "box"},
    **{"title": "title", "author": "author", "stylesheet": "styles"},
}
_ENTERED = frozenset({"shpinst", "do", "ud", "nesttableprops", *_STORIES})
"""Groups that are read although ``\\*`` allows a reader to pass over them."""
_UNSHOWN = {"v": HIDDEN, "deleted": DELETED}
_CODE_PAGES = {"mac": "mac_roman", "pc": "cp437", "pca": "cp850"}
_NOTE_NUMBER = re.compile(r"^[.)] ")
_DEEPEST = 1000


@dataclass
class _Story:
    """A flow of paragraphs. ``asides`` wait for the end of the paragraph that they stand in."""

    name: str = ""
    paragraphs: list[Paragraph] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)
    cells: list[Paragraph] = field(default_factory=list)
    asides: list[Paragraph] = field(default_factory=list)
    kind: ParagraphKind = ""
    in_table: bool = False
    is_drop_cap: bool = False

    def end_paragraph(self, is_cell: bool = False) -> None:
        # \u gives UTF-16 code units, so a character may have come in two halves.
        units = "".join(self.pieces).encode("utf-16", "surrogatepass")
        text = one_line(units.decode("utf-16", "replace"))
        if not (is_cell or self.in_table):
            self.end_row()
        target = self.cells if is_cell or self.in_table else self.paragraphs
        target += [Paragraph(text, self.kind)] if text else []
        self.paragraphs += self.asides
        self.pieces, self.asides = [], []

    def end_row(self) -> None:
        self.paragraphs += row_paragraphs(self.cells)
        self.cells = []

    def finish(self) -> list[Paragraph]:
        self.end_paragraph()
        self.end_row()
        return self.paragraphs


@dataclass
class _Group:
    story: _Story | None
    font: int | None = None
    fallback: int = 1
    """How many characters follow each ``\\u`` for readers that know no Unicode."""
    unshown: str = ""
    is_skipped: bool = False
    in_fonts: bool = False


class _Reader:
    def __init__(self) -> None:
        self.body = _Story()
        self.groups = [_Group(self.body)]
        self.fields: dict[str, str] = {}
        self.removed: list[Drop] = []
        self.unshown = {reason: _Story() for reason in _UNSHOWN.values()}
        self.codec = "cp1252"
        self.fonts: dict[int | None, str | None] = {}
        self.default_font: int | None = None
        self.headings: set[int | None] = set()
        self.style: int | None = None
        self.to_skip = 0
        self.is_optional = False

    def read(self, data: bytes) -> None:
        for last, token in pairwise(chain([b""], tokens(data))):
            if isinstance(token, bytes):
                self._text(token)
            elif token.name == "*" and (isinstance(last, bytes) or last.name != "{"):
                # Only at its start does the mark make a whole group optional.
                continue
            elif token.name == "{":
                self._open()
            elif token.name == "}":
                self._close()
            elif self.to_skip:
                self.to_skip -= 1
            elif not self.groups[-1].is_skipped:
                self._control(token, self.groups[-1])
        if len(self.groups) > 1 and not data.rstrip(b"\0\x1a \r\n").endswith(b"}"):
            raise InputError("the document", "is cut short.")

    def _open(self) -> None:
        if len(self.groups) > _DEEPEST:
            raise InputError("the document", f"has groups more than {_DEEPEST} deep.")
        self.groups.append(replace(self.groups[-1]))
        self.to_skip = 0

    def _close(self) -> None:
        self.to_skip = 0
        if len(self.groups) == 1:
            return
        story, outer = self.groups.pop().story, self.groups[-1].story
        if story is None or story is outer or story is self.body:
            return
        texts = [paragraph.text for paragraph in story.finish()]
        if story.name in ("note", "box"):
            kind: ParagraphKind = "note" if story.name == "note" else ""
            (outer or self.body).asides += [Paragraph(_NOTE_NUMBER.sub("", t), kind) for t in texts]
        elif story.name in ("title", "author") and texts:
            self.fields[story.name] = texts[0]
        elif story.name in (PAGE_MARGIN, ANNOTATION):
            self.removed += [Drop(story.name, "", text) for text in texts]

    def _text(self, data: bytes) -> None:
        data, self.to_skip = data[self.to_skip :], max(self.to_skip - len(data), 0)
        font = self.groups[-1].font
        codec = self.fonts.get(self.default_font if font is None else font) or self.codec
        self._write(data.decode(codec, "replace"))

    def _write(self, text: str) -> None:
        group = self.groups[-1]
        if group.story is None:
            return
        if group.story.name == "styles":
            if HEADING_STYLE.fullmatch(text.strip("; ")):
                self.headings.add(self.style)
        else:
            self.unshown.get(group.unshown, group.story).pieces.append(text)

    def _control(self, control: Control, group: _Group) -> None:
        name = control.name
        is_optional, self.is_optional = self.is_optional, name == "*"
        if is_optional and name not in _ENTERED:
            group.story, group.is_skipped = None, True
        elif name in _STORIES:
            group.story, group.unshown = _Story(_STORIES[name]), ""
        elif name in _UNSEEN:
            group.story, group.in_fonts = None, name == "fonttbl"
        elif name == "ud":
            group.story = self.groups[-3].story if len(self.groups) > 3 else self.body
        elif name in _CHARACTERS:
            self._write(_CHARACTERS[name])
        elif name == "u" and control.number is not None:
            self._write(chr(control.number % 0x10000))
            self.to_skip = group.fallback
        elif not self._sets_characters(control, group) and group.story:
            self._lay_out(control, group.story)

    def _sets_characters(self, control: Control, group: _Group) -> bool:
        name, number = control
        if name == "f":
            group.font = number
        elif name == "deff":
            self.default_font = number
        elif name == "uc":
            group.fallback = max(number or 0, 0)
        elif name in ("fcharset", "cpg") and group.in_fonts:
            self.fonts[group.font] = codec_of(control)
        elif name == "ansicpg" or name in _CODE_PAGES:
            self.codec = _CODE_PAGES.get(name) or codec_of(control) or self.codec
        elif name == "plain":
            group.font, group.unshown = None, ""
        elif name in _UNSHOWN:
            group.unshown = "" if number == 0 else _UNSHOWN[name]
            self.unshown[_UNSHOWN[name]].end_paragraph()
        else:
            return False
        return True

    def _lay_out(self, control: Control, story: _Story) -> None:
        name, number = control
        if name in _BREAKS and not story.is_drop_cap:
            story.end_paragraph(is_cell=name.endswith("cell"))
        elif name in ("row", "nestrow"):
            story.end_row()
        elif name == "pard":
            story.kind, story.in_table, story.is_drop_cap = "", False, False
        elif name == "intbl":
            story.in_table = True
        elif name == "dropcapli":
            story.is_drop_cap = bool(number)
        elif name == "s":
            self.style = number
            story.kind = "head" if number in self.headings else story.kind
        elif name == "outlinelevel" and (number or 0) < 9:
            story.kind = "head"
        elif name == "ls":
            story.kind = story.kind or "item"


def _escaped(letter: re.Match[str]) -> str:
    units = memoryview(letter[0].encode("utf-16")).cast("H")[1:]
    return "{\\uc0" + "".join(f"\\u{unit}" for unit in units) + "}"


def extract(data: bytes) -> Outcome:
    if not data.startswith(b"{\\") and (encoding := wide_or_marked(data)):
        # An editor has saved the markup as Unicode text.
        data = re.sub(r"[^\0-\x7f]", _escaped, data.decode(encoding, "replace")).encode()
    data = with_lost_backslashes(data)
    reader = _Reader()
    reader.read(data[max(data.find(b"{"), 0) :].rstrip(b"\0\x1a"))
    for reason, story in reader.unshown.items():
        reader.removed += [Drop(reason, "", paragraph.text) for paragraph in story.finish()]
    return Outcome(Document(reader.fields, reader.body.finish()), removed=tuple(reader.removed))
