"""Word documents, as they read with all tracked changes accepted."""

import re
from functools import partial

from corpusmith.core.document import Document, Outcome, Paragraph, ParagraphKind
from corpusmith.corpora.extractors.office import ElementNames, paragraphs_in
from corpusmith.corpora.extractors.zip_package import ZipPackage
from corpusmith.corpora.xml_events import Start

_HEADING = re.compile(r"heading ?\d|title|subtitle", re.IGNORECASE)


def extract(data: bytes) -> Outcome:
    package = ZipPackage(data)
    words = ElementNames(
        paragraphs=frozenset({"p"}),
        text=frozenset({"t"}),
        characters={"tab": " ", "br": " ", "cr": " ", "ptab": " ", "noBreakHyphen": "-"},
        skipped=frozenset({"del", "moveFrom", "Fallback", "pPrChange", "rt"}),
        asides=frozenset({"txbxContent"}),
        row="tr",
        kind_of=partial(_kind, _heading_styles(package)),
    )
    # Word's online editor calls the main part document2.xml.
    main = "word/document2.xml" if package.has("word/document2.xml") else "word/document.xml"
    paragraphs = list(paragraphs_in(package.events(main), words))
    for part in ("word/footnotes.xml", "word/endnotes.xml"):
        if package.has(part):
            notes = paragraphs_in(package.events(part), words)
            paragraphs += [Paragraph(note.text, "note") for note in notes]
    return Outcome(Document(package.fields("docProps/core.xml"), paragraphs))


def _heading_styles(package: ZipPackage) -> frozenset[str]:
    """A style's id is in the language of the user's Word, but its name is English."""
    if not package.has("word/styles.xml"):
        return frozenset()
    return frozenset(
        style.get("styleId", "")
        for style in package.tree("word/styles.xml").iter("style")
        if any(_HEADING.fullmatch(name.get("val", "")) for name in style.iter("name"))
    )


def _kind(headings: frozenset[str], start: Start) -> ParagraphKind:
    style = start.attributes.get("val", "") if start.tag == "pStyle" else ""
    if style and (style in headings or _HEADING.fullmatch(style)):
        return "head"
    return "item" if start.tag == "numPr" else ""
