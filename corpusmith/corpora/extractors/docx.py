"""Word documents, as they read with all tracked changes accepted."""

import posixpath
import re
from functools import partial
from urllib.parse import unquote

from corpusmith.core.document import Document, Drop, Outcome, Paragraph, ParagraphKind
from corpusmith.core.errors import InputError
from corpusmith.core.reasons import ANNOTATION, DELETED, PAGE_MARGIN, UNSUPPORTED
from corpusmith.corpora.extractors.office import HEADING_STYLE, ElementNames, paragraphs_in
from corpusmith.corpora.extractors.zip_package import ZipPackage
from corpusmith.corpora.xml_events import Start

_BESIDE_THE_TEXT = {r"word/(header|footer)\d*\.xml": PAGE_MARGIN, r"word/comments\.xml": ANNOTATION}
_DEEPEST = 3
"""How many documents may be embedded one in another."""


def extract(data: bytes, depth: int = 0) -> Outcome:
    package = ZipPackage(data)
    # Word's online editor calls the main part document2.xml.
    main = "word/document2.xml" if package.has("word/document2.xml") else "word/document.xml"
    drops: list[Drop] = []
    removed: list[Drop] = []

    def embedded(start: Start) -> list[Paragraph]:
        if start.tag != "altChunk":
            return []
        outcome = _chunk(package, _target(package, main, start.attributes.get("id", "")), depth)
        drops.extend(outcome.drops)
        removed.extend(outcome.removed)
        return list(outcome.document.paragraphs) if outcome.document else []

    words = ElementNames(
        paragraphs=frozenset({"p"}),
        text=frozenset({"t"}),
        characters={"tab": " ", "br": " ", "cr": " ", "ptab": " ", "noBreakHyphen": "-"},
        skipped=frozenset({"moveFrom", "Fallback", "pPrChange", "rt"}),
        asides=frozenset({"txbxContent"}),
        row="tr",
        kind_of=partial(_kind, _heading_styles(package)),
        removed={"del": DELETED},
        is_drop_cap=lambda start: start.attributes.get("dropCap") in ("drop", "margin"),
        embedded=embedded,
    )
    paragraphs = list(paragraphs_in(package.events(main), words, removed))
    for part in ("word/footnotes.xml", "word/endnotes.xml"):
        if package.has(part):
            notes = paragraphs_in(package.events(part), words, removed)
            paragraphs += [Paragraph(note.text, "note") for note in notes]
    for pattern, reason in _BESIDE_THE_TEXT.items():
        for part in filter(re.compile(pattern).fullmatch, package.names):
            found = paragraphs_in(package.events(part), words, [])
            removed += [Drop(reason, "", paragraph.text) for paragraph in found]
    document = Document(package.fields("docProps/core.xml"), paragraphs)
    return Outcome(document, tuple(drops), tuple(removed))


def _target(package: ZipPackage, main: str, relation: str) -> str:
    """The name of the part that the main part refers to."""
    relations = package.tree(f"word/_rels/{posixpath.basename(main)}.rels")
    target = next((each.get("Target", "") for each in relations if each.get("Id") == relation), "")
    return posixpath.normpath(posixpath.join("/word", unquote(target))).lstrip("/")


def _chunk(package: ZipPackage, name: str, depth: int) -> Outcome:
    """An ``altChunk``: a file in another format, which Word converts when it opens the document."""
    from corpusmith.cleaning.extraction.plain_text import structure_text
    from corpusmith.corpora.extractors import rtf
    from corpusmith.corpora.extractors.epub import html_paragraphs
    from corpusmith.corpora.format_detection import is_mhtml
    from corpusmith.corpora.mime_pages import archived_pages
    from corpusmith.text.decoding import decode

    data = package.read(name)
    if data.startswith(b"PK\x03\x04"):
        if depth >= _DEEPEST:
            raise InputError("the document", f"embeds documents more than {_DEEPEST} deep.")
        return extract(data, depth + 1)
    start = decode(data[:4096]).replace("\r\n", "\n").lstrip()
    if start.startswith("{\\rtf"):
        return rtf.extract(data)
    if is_mhtml(start):
        page = archived_pages(data, name)[0]
        return Outcome(Document({}, html_paragraphs(page.data, page.charset)))
    if name.endswith(".txt"):
        return Outcome(Document({}, structure_text(decode(data))))
    if start.startswith("<") or name.endswith((".htm", ".html")):
        return Outcome(Document({}, html_paragraphs(data)))
    return Outcome(None, (Drop(UNSUPPORTED, f"The embedded file {name} is not read.", name),))


def _heading_styles(package: ZipPackage) -> frozenset[str]:
    """A style's id is in the language of the user's Word, but its name is English."""
    if not package.has("word/styles.xml"):
        return frozenset()
    return frozenset(
        style.get("styleId", "")
        for style in package.tree("word/styles.xml").iter("style")
        if any(HEADING_STYLE.fullmatch(name.get("val", "")) for name in style.iter("name"))
    )


def _kind(headings: frozenset[str], start: Start) -> ParagraphKind:
    style = start.attributes.get("val", "") if start.tag == "pStyle" else ""
    if style and (style in headings or HEADING_STYLE.fullmatch(style)):
        return "head"
    return "item" if start.tag == "numPr" else ""
