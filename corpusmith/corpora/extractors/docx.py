"""Word documents, as they read with all tracked changes accepted and hidden text not shown."""

import posixpath
import re
from collections.abc import Container, Iterator
from functools import partial
from itertools import takewhile
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from corpusmith.core.document import Document, Drop, Outcome, Paragraph, ParagraphKind
from corpusmith.core.errors import InputError
from corpusmith.core.reasons import ANNOTATION, DELETED, HIDDEN, PAGE_MARGIN, UNSUPPORTED
from corpusmith.corpora.extractors.office import (
    HEADING_STYLE,
    HIDDEN_TAG,
    ElementNames,
    paragraphs_in,
)
from corpusmith.corpora.extractors.zip_package import ZipPackage
from corpusmith.corpora.xml_events import End, Event, Start, inside

_BESIDE_THE_TEXT = {r"word/(header|footer)\d*\.xml": PAGE_MARGIN, r"word/comments\.xml": ANNOTATION}
_OFF = ("0", "false", "off")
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

    has_styles = package.has("word/styles.xml")
    styles = list(package.tree("word/styles.xml").iter("style")) if has_styles else []
    hiding = _hiding_styles(styles)
    words = ElementNames(
        paragraphs=frozenset({"p"}),
        text=frozenset({"t"}),
        characters={"tab": " ", "br": " ", "cr": " ", "ptab": " ", "noBreakHyphen": "-"},
        skipped=frozenset({"moveFrom", "Fallback", "rt"}),
        asides=frozenset({"txbxContent"}),
        row="tr",
        kind_of=partial(_kind, _heading_styles(styles)),
        removed={"del": DELETED, HIDDEN_TAG: HIDDEN},
        is_drop_cap=lambda start: start.attributes.get("dropCap") in ("drop", "margin"),
        embedded=embedded,
    )
    paragraphs = list(paragraphs_in(_mark_hidden(package.events(main), hiding), words, removed))
    for part in ("word/footnotes.xml", "word/endnotes.xml"):
        if package.has(part):
            notes = paragraphs_in(_mark_hidden(package.events(part), hiding), words, removed)
            paragraphs += [Paragraph(note.text, "note") for note in notes]
    for pattern, reason in _BESIDE_THE_TEXT.items():
        for part in filter(re.compile(pattern).fullmatch, package.names):
            found = paragraphs_in(package.events(part), words, removed)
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


def _mark_hidden(events: Iterator[Event], styles: Container[str]) -> Iterator[Event]:
    """The events, in which each hidden run starts with ``HIDDEN_TAG``."""
    paragraph_style = ""
    for event in events:
        if isinstance(event, Start) and event.tag == "r":
            run = list(inside(events))
            own = _run_properties(run)
            by_style = own.get("rStyle", "") in styles or paragraph_style in styles
            is_hidden = own["vanish"] not in _OFF if "vanish" in own else by_style
            yield Start(HIDDEN_TAG, {}) if is_hidden else event
            yield from _mark_hidden(iter(run), styles)
            yield End("r")
            continue
        if isinstance(event, Start) and event.tag in ("p", "pStyle"):
            paragraph_style = event.attributes.get("val", "")
        elif isinstance(event, Start) and event.tag == "pPrChange":
            # It names the style that the paragraph had before.
            list(inside(events))
            continue
        yield event


def _run_properties(run: list[Event]) -> dict[str, str]:
    """They come first in a run, and end with those that it had before a tracked change."""
    tags = [event for event in run if not isinstance(event, str)]
    if not tags or tags[0].tag != "rPr":
        return {}
    present = takewhile(lambda event: event.tag not in ("rPr", "rPrChange"), tags[1:])
    return {it.tag: it.attributes.get("val", "") for it in present if isinstance(it, Start)}


def _hiding_styles(styles: list[Element]) -> frozenset[str]:
    return frozenset(
        style.get("styleId", "")
        for style in styles
        if any(vanish.get("val") not in _OFF for vanish in style.iterfind("rPr/vanish"))
    ) - {""}


def _heading_styles(styles: list[Element]) -> frozenset[str]:
    """A style's id is in the language of the user's Word, but its name is English."""
    return frozenset(
        style.get("styleId", "")
        for style in styles
        if any(HEADING_STYLE.fullmatch(name.get("val", "")) for name in style.iter("name"))
    )


def _kind(headings: frozenset[str], start: Start) -> ParagraphKind:
    style = start.attributes.get("val", "") if start.tag == "pStyle" else ""
    if style and (style in headings or HEADING_STYLE.fullmatch(style)):
        return "head"
    return "item" if start.tag == "numPr" else ""
