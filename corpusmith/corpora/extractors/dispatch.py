"""The text of stored pages that are neither HTML nor plain text."""

from importlib import import_module

from corpusmith.core.document import Outcome, Page
from corpusmith.core.errors import InputError
from corpusmith.core.reasons import NO_TEXT, NOT_TEXT, UNREADABLE
from corpusmith.corpora.extractors.pdf.ocr import Ocr

REVISION = 2
"""Grows when an extractor's results change, so that the next build extracts again."""

PDF = "application/pdf"
DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
ODT = "application/vnd.oasis.opendocument.text"
EPUB = "application/epub+zip"
WIKITEXT = "text/x-wiki"

_EXTRACTORS = {PDF: "pdf", DOCX: "docx", ODT: "odt", EPUB: "epub", WIKITEXT: "wikitext"}
MEDIA_TYPES = frozenset(_EXTRACTORS)


def extract_document(page: Page, ocr: Ocr | None = None) -> Outcome:
    """The page's paragraphs and fields. A broken or textless page gives a drop, not an error."""
    if page.media_type not in _EXTRACTORS:
        return Outcome.dropped(NOT_TEXT, page.media_type)
    kind = _EXTRACTORS[page.media_type]
    try:
        outcome = _extract(kind, page.data, ocr or Ocr())
    except InputError as error:
        name = page.fields.get("url") or f"{page.fields.get('id', 'document')}.{kind}"
        return Outcome.dropped(UNREADABLE, str(InputError(name, error.cause, error.place)))
    if outcome.document and not outcome.document.paragraphs:
        return Outcome.dropped(NO_TEXT)
    return outcome


def _extract(kind: str, data: bytes, ocr: Ocr) -> Outcome:
    if kind == "pdf":
        from corpusmith.corpora.extractors.pdf.document import extract

        return extract(data, ocr)
    outcome: Outcome = import_module(f"corpusmith.corpora.extractors.{kind}").extract(data)
    return outcome
