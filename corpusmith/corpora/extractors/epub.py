"""EPUB books, in reading order. Each file of the book is a ``div``."""

import posixpath
import re
from dataclasses import replace
from urllib.parse import unquote

from lxml import etree, html

from corpusmith.cleaning.extraction.blocks import paragraphs_of
from corpusmith.core.document import Document, Drop, Outcome, Paragraph, Region
from corpusmith.core.errors import InputError
from corpusmith.core.reasons import CONTENTS, UNSUPPORTED
from corpusmith.corpora.extractors.zip_package import ZipPackage
from corpusmith.corpora.xml_events import first_text
from corpusmith.text.decoding import decode

_ENCRYPTION = "META-INF/encryption.xml"
# XHTML may close any element in its start tag; to an HTML parser, <title/> never ends.
_SELF_CLOSED = re.compile(r"<(title|script|style|iframe|textarea|a|span|div)(\s[^<>]*)?/>")


def extract(data: bytes) -> Outcome:
    package = ZipPackage(data)
    container = package.tree("META-INF/container.xml")
    name = next(container.iter("rootfile"), container).get("full-path", "")
    book = package.tree(name)
    items = {item.get("id"): item for item in book.iter("item")}
    locked = _locked(package)
    paragraphs: list[Paragraph] = []
    drops: list[Drop] = []
    removed: list[Drop] = []
    for number, reference in enumerate(book.iter("itemref")):
        item = items.get(reference.get("idref"))
        if item is None:
            continue
        path = posixpath.join(posixpath.dirname(name), unquote(item.get("href", "")))
        if (path := posixpath.normpath(path)) in locked:
            raise InputError("the book", "is locked by digital rights management.")
        if "nav" in item.get("properties", "").split():
            entries = html_paragraphs(package.read(path)) if package.has(path) else []
            removed += [Drop(CONTENTS, "", entry.text) for entry in entries]
        elif "html" not in item.get("media-type", "html"):
            drops.append(Drop(UNSUPPORTED, f"The book's file {path} is not read.", path))
        else:
            within = (Region("div", number, {"type": "chapter"}),)
            paragraphs += [
                replace(each, within=within) for each in html_paragraphs(package.read(path))
            ]
    more = {key: first_text(book, f".//{key}") for key in ("publisher", "date")}
    more["date"] = more["date"].partition("T")[0]
    fields = {**package.fields(name), **{key: value for key, value in more.items() if value}}
    return Outcome(Document(fields, paragraphs), tuple(drops), tuple(removed))


def _locked(package: ZipPackage) -> set[str]:
    if not package.has(_ENCRYPTION):
        return set()
    return {unquote(each.get("URI", "")) for each in package.tree(_ENCRYPTION).iter()}


def html_paragraphs(data: bytes, charset: str | None = None) -> list[Paragraph]:
    """All the text of HTML that is part of a document, and so has no boilerplate."""
    text = _SELF_CLOSED.sub(r"<\1\2></\1>", decode(data, charset))
    try:
        return paragraphs_of(
            html.fromstring(text.encode(), parser=html.HTMLParser(encoding="utf-8"))
        )
    except etree.ParserError:
        return []
