"""Opens a PDF, and reads the text that each page has without OCR.

PDFium checks the file, and writes a copy of one that is encrypted or has a broken table of objects.
PLAYA parses the pages, because PDFium does not give glyphs as they are drawn.
"""

import io
import logging
from collections.abc import Iterator
from dataclasses import dataclass, field

import playa
import pypdfium2 as pdfium
from playa.font import Font
from playa.page import Page

from corpusmith.core.document import Drop
from corpusmith.core.errors import InputError
from corpusmith.corpora.extractors.pdf.fonts import FontTable
from corpusmith.corpora.extractors.pdf.glyphs import may_picture_text, read_glyphs
from corpusmith.corpora.extractors.pdf.legibility import is_legible
from corpusmith.corpora.extractors.pdf.lines import Line, find_lines
from corpusmith.corpora.extractors.pdf.ocr import PDFIUM
from corpusmith.workers import time_limit

_LETTERS_ON_A_PAGE = 20
"""A page that has an image and fewer letters is a scan, perhaps with a stamp."""

_PAGES_IN_TIME_LIMIT = 100
_MOST_TIMED_PAGES = 10_000
"""A book gets the time limit for each hundred pages, up to this many."""

# PLAYA warns of every oddity in a file; what matters to the text is reported as a drop.
logging.getLogger("playa").setLevel(logging.CRITICAL)


@dataclass(frozen=True)
class PageText:
    """A page's lines, what was left out of them, and how far they can be trusted."""

    lines: list[Line] = field(default_factory=list)
    drops: list[Drop] = field(default_factory=list)
    is_scan: bool = False
    is_legible: bool = True
    is_hidden: bool = False
    """The text is invisible: another program's OCR."""


def read_text_layer(data: bytes) -> tuple[dict[str, str], list[PageText]]:
    """The file's title and author, and its pages."""
    with PDFIUM:
        try:
            with pdfium.PdfDocument(data) as pdf:
                about = {key: pdf.get_metadata_value(key.title()) for key in ("title", "author")}
                count, copy = len(pdf), io.BytesIO()
                is_encrypted = pdfium.raw.FPDF_GetSecurityHandlerRevision(pdf) != -1
                if is_encrypted or not pdfium.raw.FPDF_DocumentHasValidCrossReferenceTable(pdf):
                    pdf.save(copy, flags=pdfium.raw.FPDF_REMOVE_SECURITY)
        except (pdfium.PdfiumError, UnicodeError) as error:
            cause = "needs a password." if "password" in str(error) else "is a damaged PDF."
            raise InputError("the document", cause) from None
    fields = {key: text for key, value in about.items() if (text := value.strip("\0").strip())}
    return fields, list(_pages(copy.getvalue() or data, count))


def _pages(data: bytes, count: int) -> Iterator[PageText]:
    tables: dict[Font, FontTable] = {}
    document = None
    for number in range(count):
        if number % _PAGES_IN_TIME_LIMIT == 0 and 0 < number < _MOST_TIMED_PAGES:
            time_limit.renew()
        try:
            if document is None:
                document = playa.parse(data)
            yield _read_page(document.pages[number], tables)
        except MemoryError:
            raise
        except Exception:
            # A malformed page makes the parser raise errors of any type. OCR may still read it.
            yield PageText(is_legible=False)


def _read_page(page: Page, tables: dict[Font, FontTable]) -> PageText:
    drawing = read_glyphs(page, tables)
    directions = sorted(drawing.by_turn.values(), key=len, reverse=True)
    lines = [line for glyphs in directions for line in find_lines(glyphs)]
    drops = [
        Drop(reason, f"page {page.page_idx + 1}", line.text)
        for reason, glyphs in drawing.set_aside.items()
        for line in find_lines(glyphs)
    ]
    text = "\n".join(line.text for line in lines)
    legible = is_legible(text)
    is_bare = legible and sum(map(str.isalpha, text)) < _LETTERS_ON_A_PAGE
    is_hidden = 2 * drawing.invisible > sum(map(len, directions))
    return PageText(lines, drops, is_bare and may_picture_text(page), legible, is_hidden)
