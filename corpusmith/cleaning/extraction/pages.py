"""A web page or a plain text file as a document of paragraphs."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from lxml import etree, html

from corpusmith.cleaning.extraction.blocks import Element
from corpusmith.cleaning.extraction.embedded_text import stated_body, text_in_scripts
from corpusmith.cleaning.extraction.hyphenation import LineJoiner
from corpusmith.cleaning.extraction.page_metadata import page_fields
from corpusmith.cleaning.extraction.plain_text import structure_text
from corpusmith.cleaning.extraction.resiliparse_text import fast_text
from corpusmith.core.document import Document, Drop, Outcome, Page, Paragraph, site_field
from corpusmith.core.reasons import NO_MAIN_TEXT, NO_TEXT, OUTSIDE_MAIN_TEXT, TOO_LARGE
from corpusmith.text.decoding import decode
from corpusmith.text.normalise import mend_mojibake, tidy

LARGEST_PAGE = 20 << 20

_DEEPEST = 2000
_TEASER = 300
_CONTROLS_AS_SPACES = bytes(byte if byte >= 32 or byte in b"\t\n\r" else 32 for byte in range(256))
_EARLY_END = re.compile(rb"</(?i:body|html)\s*>")


def extract_page(
    page: Page,
    fast: bool = False,
    letters: str = "",
    *,
    keeps_comments: bool = False,
    keeps_repeats: bool = False,
) -> Outcome:
    """``letters`` are the corpus language's, to choose between encodings."""
    is_plain = page.media_type == "text/plain"
    if len(page.data) > LARGEST_PAGE and not is_plain:
        return Outcome.dropped(TOO_LARGE, f"a page may have {LARGEST_PAGE >> 20} MiB")
    text = decode(page.data, page.charset, letters)
    if is_plain:
        return finish_document(structure_text(mend_mojibake(text)), page.fields)
    tree = parse_html(text)
    if tree is None:
        return Outcome.dropped(NO_TEXT)
    if _is_cut_off(tree):
        return Outcome.dropped("too deeply nested", f"a page may have {_DEEPEST:,} levels")
    fields = {**page_fields(tree, page.fields.get("url", "")), **page.fields}
    if fast:
        paragraphs, removed = fast_text(text)
        return replace(finish_document(paragraphs, fields), removed=tuple(removed))
    from corpusmith.cleaning.extraction.page_text import page_text

    embedded = stated_body(tree)
    scripts = [script for script in tree.iter("script") if script.get("src") is None]
    found = page_text(tree, fields, keeps_comments, keeps_repeats)
    paragraphs, removed = found.paragraphs, found.removed
    fields |= {**_opener(paragraphs, fields.get("author", "")), **page.fields}
    size = sum(len(paragraph.text) for paragraph in paragraphs)
    if not embedded and size < _TEASER:
        embedded = text_in_scripts([(script.text or "").strip() for script in scripts])
    if sum(map(len, embedded)) > 3 * size + (_TEASER if size else 0):
        removed += [
            Drop(OUTSIDE_MAIN_TEXT, "", p.text) for p in paragraphs if p.text not in embedded
        ]
        paragraphs = [Paragraph(line) for line in embedded]
    outcome = finish_document(paragraphs, fields) if paragraphs else Outcome.dropped(NO_MAIN_TEXT)
    return replace(outcome, removed=tuple(removed))


def parse_html(text: str) -> Element | None:
    """The page's tree; None if it has no element."""
    data = text.encode(errors="replace").translate(_CONTROLS_AS_SPACES)
    # Browsers show what follows a stray </html>; lxml would lose it.
    data = _EARLY_END.sub(b"", data)
    parser = html.HTMLParser(
        encoding="utf-8", remove_comments=True, remove_pis=True, collect_ids=False, huge_tree=True
    )
    parser.set_element_class_lookup(etree.ElementDefaultClassLookup(element=html.HtmlElement))
    try:
        return html.document_fromstring(data, parser)
    except etree.LxmlError:
        return None


def _opener(paragraphs: Iterable[Paragraph], stated: str) -> dict[str, str]:
    """The author of a thread whose markup names only those who replied."""
    divisions = (paragraph.within[0].attributes for paragraph in paragraphs if paragraph.within)
    authors = [about.get("author", "") for about in divisions if about["type"] == "post"]
    return {"author": authors[0]} if stated in authors and stated and authors[0] else {}


def _is_cut_off(tree: Element) -> bool:
    """The parser gives up in silence a little below this depth, so its last element is there."""
    depth = 0
    while len(tree):
        tree, depth = tree[-1], depth + 1
    return depth > _DEEPEST


def finish_document(paragraphs: Iterable[Paragraph], fields: Mapping[str, str]) -> Outcome:
    """The last step for every format: lines are joined, characters mended and the site named."""
    paragraphs = list(paragraphs)
    joiner = LineJoiner("\n".join(paragraph.text for paragraph in paragraphs))
    mended = [
        paragraph if paragraph.marks else _mend(paragraph, joiner) for paragraph in paragraphs
    ]
    kept = [paragraph for paragraph in mended if paragraph.text or paragraph.marks]
    if not kept:
        return Outcome.dropped(NO_TEXT)
    return Outcome(Document({"site": site_field(fields.get("url", "")), **fields}, kept))


def _mend(paragraph: Paragraph, joiner: LineJoiner) -> Paragraph:
    text = mend_mojibake(paragraph.text)
    text = tidy(joiner.join(text.split("\n")) if "\n" in text else text)
    return paragraph if text == paragraph.text else replace(paragraph, text=text)
