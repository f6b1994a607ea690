"""USX 1 to 3, the XML form of USFM."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from corpusmith.core.document import Incoming
from corpusmith.corpora.scripture.books import NOTES, NUMBERS, Book
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.corpora.xml_events import read_events, root_of


def read_usx(source: Source) -> Iterator[Incoming]:
    root = root_of(read_events(source))
    book = Book(next(root.iter("book"), root).get("code", "").upper())
    _write_children(book, root)
    return book.texts(TextKeys(source))


def _write_children(book: Book, parent: Element) -> None:
    book.write(parent.text or "")
    for child in parent:
        _write(book, child)
        book.write(child.tail or "")


def _write(book: Book, element: Element) -> None:
    tag, style = element.tag, element.get("style", "")
    if tag == "verse":
        book.verse(element.get("number", ""))
    elif tag == "chapter":
        if number := element.get("number"):
            book.chapter(number)
    elif tag in ("note", "figure") or (tag == "char" and style in NOTES):
        book.note(NOTES.get(style, "footnote"), _note_text(element))
    elif tag in ("para", "row", "sidebar"):
        book.paragraph(style or "p")
        _write_children(book, element)
        if tag == "sidebar":
            book.paragraph("esbe")
    elif tag != "book" and style not in NUMBERS:
        book.write(" " if tag in ("cell", "optbreak") else "")
        _write_children(book, element)


def _note_text(element: Element) -> str:
    own = "" if element.get("style") in NUMBERS else element.text or ""
    return own + "".join(_note_text(child) + (child.tail or "") for child in element)
