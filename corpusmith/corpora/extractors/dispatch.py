"""The text of stored pages that are neither HTML nor plain text."""

from dataclasses import replace
from importlib import import_module

from corpusmith.core.document import Drop, Outcome, Page
from corpusmith.core.errors import InputError
from corpusmith.core.reasons import NO_TEXT, NOT_TEXT, UNREADABLE
from corpusmith.corpora.extractors.pdf.ocr import Ocr
from corpusmith.corpora.extractors.wiki_rules import WikiRules

REVISION = 5
"""Grows when an extractor's results change, so that the next build extracts again."""

PDF = "application/pdf"
DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
ODT = "application/vnd.oasis.opendocument.text"
EPUB = "application/epub+zip"
DOC = "application/msword"
RTF = "application/rtf"
WIKITEXT = "text/x-wiki"

_EXTRACTORS = {PDF: "pdf", DOCX: "docx", ODT: "odt", EPUB: "epub", WIKITEXT: "wikitext"}
_EXTRACTORS |= {DOC: "doc", RTF: "rtf"}
MEDIA_TYPES = frozenset(_EXTRACTORS)


def extract_document(page: Page, ocr: Ocr | None = None, wiki: WikiRules | None = None) -> Outcome:
    """The page's paragraphs and fields. A broken or textless page gives a drop, not an error."""
    if page.media_type not in _EXTRACTORS:
        return Outcome.dropped(NOT_TEXT, page.media_type)
    kind = _EXTRACTORS[page.media_type]
    try:
        outcome = _extract(kind, page, ocr or Ocr(), wiki)
    except InputError as error:
        name = page.fields.get("url") or f"{page.fields.get('id', 'document')}.{kind}"
        return Outcome.dropped(UNREADABLE, str(InputError(name, error.cause, error.place)))
    if outcome.document and not outcome.document.paragraphs:
        return replace(outcome, document=None, drops=(Drop(NO_TEXT), *outcome.drops))
    return outcome


def _extract(kind: str, page: Page, ocr: Ocr, wiki: WikiRules | None) -> Outcome:
    if kind == "pdf":
        from corpusmith.corpora.extractors.pdf.document import extract

        return extract(page.data, ocr)
    if kind == "wikitext":
        from corpusmith.corpora.extractors import wikitext

        return wikitext.extract(page.data, wiki, page.fields.get("title", ""))
    outcome: Outcome = import_module(f"corpusmith.corpora.extractors.{kind}").extract(page.data)
    return outcome
