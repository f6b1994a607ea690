"""USFM 1 to 3: a book's text among backslash markers. Each ``\\id`` starts a text."""

import re
from collections.abc import Iterator

from corpusmith.core.document import Incoming
from corpusmith.corpora.scripture.books import NOTES, NUMBERS, Book, base, is_paragraph
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.text.decoding import read_text

_BOOK = re.compile(r"(?=\\id\s)")
_MARKER = re.compile(r"\\\+?([A-Za-z][A-Za-z0-9_-]*|(?=\*))(?:(\*)|\s?)([^\\]*)")
_CELLS = frozenset({"tc", "th", "tcr", "thr", "tcc", "thc"})


def read_usfm(source: Source) -> Iterator[Incoming]:
    keys = TextKeys(source)
    texts = _BOOK.split(read_text(source.path, source.options.encoding))
    if len(texts) > 1 and texts[0].strip() and "\\" not in texts[0]:
        source.note("what stands before its \\id line is no part of the book, and is left out.")
        del texts[0]
    for text in texts:
        code = re.match(r"\\id\s+(\w+)", text)
        book = Book(code[1].upper() if code else "")
        _Markers(book).read(text)
        parts = list(book.texts(keys))
        if code and not parts:
            source.note_each(f"the book {code[1].upper()} has no text, and is left out.")
        yield from parts


class _Markers:
    """A note ends with its end marker, or failing that with the verse or the paragraph."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._note = ""
        self._noted: list[str] = []
        self._number = ""
        """The style of a printed number that is being passed over, with the markers inside it."""

    def read(self, usfm: str) -> None:
        self._write(usfm.partition("\\")[0])
        markers = _MARKER.findall(usfm)
        for (style, ends, text), following in zip(markers, [*markers[1:], None], strict=False):
            is_closed = bool(following and following[1])
            if is_closed and "|" in text:
                text = _without_attributes(style, text)
            if self._number and style not in ("c", "v", self._number) and not is_paragraph(style):
                continue
            self._number = ""
            if ends:
                if style == self._note:
                    self._end_note()
            elif following and not following[0]:
                text = ""  # A milestone, such as \qt-s |who="Pilate"\*, has only attributes.
            else:
                text = self._start(style, text, is_closed)
            self._write(text)
        self._end_note()

    def _start(self, style: str, text: str, is_closed: bool) -> str:
        """Act on a marker, and return what of its text is words."""
        if style in ("c", "v"):
            self._end_note()
            number, rest = _first_word(text)
            (self._book.chapter if style == "c" else self._book.verse)(number)
            return rest
        if is_paragraph(style):
            self._end_note()
            self._book.paragraph(style)
        elif style in NOTES and not self._note:
            self._note = style
            return text if style in ("rq", "fig") else _without_caller(text, is_closed)
        elif style in ("fr", "xo") and self._note:
            return _without_origin(text)
        elif style in NUMBERS:
            self._number = style if style in ("vp", "va", "ca") and not text.strip() else ""
            return "" if is_closed or self._note else _first_word(text)[1]
        return f" {text}" if base(style) in _CELLS else text

    def _write(self, text: str) -> None:
        text = text.replace("~", " ").replace("//", " ") if "://" not in text else text
        if self._note:
            self._noted.append(text)
        else:
            self._book.write(text)

    def _end_note(self) -> None:
        if self._note:
            self._book.note(NOTES[self._note], "".join(self._noted))
        self._note, self._noted = "", []


def _first_word(text: str) -> tuple[str, str]:
    first, rest = [*text.split(None, 1), "", ""][:2]
    return first, rest


def _without_caller(text: str, is_closed: bool) -> str:
    """A note should start with its caller: a sign, one letter or a number. Some have none."""
    first, rest = _first_word(text)
    is_number = first.isdecimal() and not rest and not is_closed
    if len(first) == 1 or is_number or not any(map(str.isalnum, first)):
        return rest
    return text.lstrip().removeprefix("+")


def _without_origin(text: str) -> str:
    """Words that follow a note's chapter and verse with no marker of their own are the note's."""
    if not any(map(str.isalpha, text)):
        return ""
    first, rest = _first_word(text)
    return rest if first[0].isdecimal() else text


def _without_attributes(style: str, text: str) -> str:
    cells = text.split("|")
    # USFM 2 has a figure's caption in the sixth of seven cells.
    return cells[5] if style == "fig" and len(cells) == 7 else cells[0]
