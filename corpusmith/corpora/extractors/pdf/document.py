"""A PDF as a document: each page from its text layer or by OCR, and a drop for all that goes.

The field ``text_source`` is set when the words need care: it says ``OCR``, ``damaged text layer``
or both.
"""

import time
from functools import cached_property

from corpusmith.core.document import Document, Drop, Outcome
from corpusmith.core.reasons import ILLEGIBLE, NEEDS_OCR
from corpusmith.corpora.extractors.pdf.footnotes import separate_footnotes
from corpusmith.corpora.extractors.pdf.legibility import FEW_BROKEN, broken_share, remove_illegible
from corpusmith.corpora.extractors.pdf.line_breaks import close_line_breaks
from corpusmith.corpora.extractors.pdf.lines import Line
from corpusmith.corpora.extractors.pdf.ocr import Ocr, OcrError
from corpusmith.corpora.extractors.pdf.paragraphs import find_paragraphs
from corpusmith.corpora.extractors.pdf.running_heads import (
    remove_clipped_copies,
    remove_running_heads,
)
from corpusmith.corpora.extractors.pdf.text_layer import PageText, read_text_layer
from corpusmith.workers import time_limit

_SHARE_OF_TIME = 0.8
"""OCR stops in time to hand over the pages that it has read."""


def extract(data: bytes, ocr: Ocr) -> Outcome:
    fields, layers = read_text_layer(data)
    time_limit.renew()
    reader = _PageReader(data, ocr)
    pages = [reader.read(number, layer) for number, layer in enumerate(layers)]
    if reader.unread and not any(pages):
        return Outcome.dropped(reader.unread[0].reason, reader.unread[0].detail)
    time_limit.renew()
    pages, heads = remove_running_heads(pages)
    pages, copies = remove_clipped_copies(pages)
    drops = [*reader.unread, *(drop for layer in layers for drop in layer.drops), *heads, *copies]
    lines: list[Line] = []
    for number, page in enumerate(pages, 1):
        kept, marks = separate_footnotes(page, number)
        lines += kept
        drops += marks
    paragraphs, illegible = remove_illegible(close_line_breaks(list(find_paragraphs(lines))))
    if illegible and not paragraphs:
        return Outcome.dropped(ILLEGIBLE, "The PDF's glyphs do not give words.")
    is_damaged = broken_share("\n".join(line.text for line in lines)) > FEW_BROKEN
    flags = {
        "OCR": reader.used_ocr or any(layer.is_hidden for layer in layers),
        "damaged text layer": is_damaged or any(it.reason == ILLEGIBLE for it in reader.unread),
    }
    if source := ", ".join(name for name, applies in flags.items() if applies):
        fields["text_source"] = source
    return Outcome(Document(fields, paragraphs), (*drops, *illegible))


class _PageReader:
    """Chooses between a page's text layer and OCR, and lists the pages that neither gives."""

    def __init__(self, data: bytes, ocr: Ocr) -> None:
        self._data, self._ocr = data, ocr
        self._deadline = time.monotonic() + _SHARE_OF_TIME * ocr.seconds
        self.unread: list[Drop] = []
        self.used_ocr = False

    def read(self, number: int, layer: PageText) -> list[Line]:
        if layer.is_legible and not layer.is_scan:
            return layer.lines
        try:
            lines = self._by_ocr(number)
        except OcrError as error:
            advice = str(error)
        else:
            if lines or (layer.is_scan and layer.lines):
                self.used_ocr |= bool(lines)
                return lines or layer.lines
            advice = "Tesseract found no words."
        reason = NEEDS_OCR if layer.is_scan else ILLEGIBLE
        fault = "is only an image" if layer.is_scan else "has a text layer that gives no words"
        text = "\n".join(line.text for line in layer.lines) or f"[page {number + 1}]"
        self.unread.append(Drop(reason, f"page {number + 1} {fault}. {advice}", text))
        return []

    def _by_ocr(self, number: int) -> list[Line]:
        if self._obstacle:
            raise OcrError(self._obstacle)
        seconds_left = self._deadline - time.monotonic() if self._ocr.seconds else None
        return self._ocr.read(self._data, number, seconds_left)

    @cached_property
    def _obstacle(self) -> str:
        return self._ocr.obstacle()
