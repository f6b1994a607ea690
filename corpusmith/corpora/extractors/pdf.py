"""PDF files with a text layer. Paragraphs are found from where lines stand on the page.

PDFium gives the lines in reading order, with their boxes. Page numbers and lines that recur at the
top or foot of pages are dropped. A paragraph ends where the type size changes, the gap between
lines widens, a line is short, or an indented line follows a finished sentence. A page with an image
and hardly any letters is reported as needing OCR.
"""

import re
import threading
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import pypdfium2 as pdfium

from corpusmith.cleaning.extraction.plain_text import ends_sentence
from corpusmith.core.document import Document, Drop, Outcome, Paragraph
from corpusmith.core.errors import InputError

NEEDS_OCR = "needs OCR"

_PDFIUM = threading.Lock()
"""PDFium must not be used from two threads at once."""
_BROKEN_WORD = "\ufffe\x02"
_LINE = re.compile(rf"[^\r\n{_BROKEN_WORD}]+[{_BROKEN_WORD}]?")
_LETTERS_ON_A_PAGE = 20
"""A page that has an image and fewer letters is a scan, perhaps with a stamp."""


@dataclass(frozen=True)
class _Line:
    text: str
    left: float
    right: float
    bottom: float
    height: float


def extract(data: bytes) -> Outcome:
    with _PDFIUM:
        try:
            with pdfium.PdfDocument(data) as pdf:
                about = {key: pdf.get_metadata_value(key.title()) for key in ("title", "author")}
                pages = [_read_page(page) for page in pdf]
        except (pdfium.PdfiumError, UnicodeError) as error:
            cause = "needs a password." if "password" in str(error) else "is a damaged PDF."
            raise InputError("the document", cause) from None
    scans = [str(number) for number, lines in enumerate(pages, 1) if lines is None]
    readable = [lines for lines in pages if lines]
    if scans and not readable:
        return Outcome.dropped(NEEDS_OCR, "The PDF has only images of its pages. Run OCR on it.")
    drops = [Drop(NEEDS_OCR, "a page that is only an image", f"[page {n}]") for n in scans]
    running = _running_lines(readable)
    drops += [Drop("page header or number", "", line.text) for line in running]
    left_out = set(running)
    lines = [line for page in readable for line in page if line not in left_out]
    fields = {key: value.strip() for key, value in about.items() if value.strip()}
    return Outcome(Document(fields, list(_paragraphs(lines))), tuple(drops))


def _read_page(page: pdfium.PdfPage) -> list[_Line] | None:
    """None for a scan."""
    characters = page.get_textpage()
    text = characters.get_text_range()
    images = page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE])
    is_scan = sum(map(str.isalpha, text)) < _LETTERS_ON_A_PAGE and any(True for _ in images)
    lines = [_line(characters, match) for match in _LINE.finditer(text) if match[0].strip()]
    page.close()
    return None if is_scan else lines


def _line(characters: pdfium.PdfTextPage, match: re.Match[str]) -> _Line:
    first = match.end() - len(match[0].lstrip())
    last = match.start() + len(match[0].rstrip()) - 1
    boxes = []
    for place in (first, (first + last) // 2, last):
        index = pdfium.raw.FPDFText_GetCharIndexFromTextIndex(characters, place)
        boxes.append(characters.get_charbox(max(index, 0), loose=True))
    text = re.sub(f"[{_BROKEN_WORD}]", "-", match[0].strip())
    left, right = min(box[0] for box in boxes), max(box[2] for box in boxes)
    height = median(box[3] - box[1] for box in boxes)
    return _Line(text, left, right, median(box[1] for box in boxes), height)


def _running_lines(pages: list[list[_Line]]) -> list[_Line]:
    """Page numbers, and lines that recur at the top or foot of pages."""
    outer = []
    for lines in pages:
        top, foot = (edge(line.bottom for line in lines) for edge in (max, min))
        outer.append([line for line in lines if min(top - line.bottom, line.bottom - foot) < 2])
    counts = Counter(pattern for lines in outer for pattern in set(map(_pattern, lines)))
    often = max(3, len(pages) // 4)
    return [
        line
        for lines in outer
        for line in lines
        if counts[_pattern(line)] >= often or _pattern(line).strip("-– ") == "0"
    ]


def _pattern(line: _Line) -> str:
    return re.sub(r"\d+", "0", line.text)


def _paragraphs(lines: list[_Line]) -> Iterator[Paragraph]:
    """Lines stay apart within a paragraph, so that cleaning can mend the words broken there."""
    if not lines:
        return
    height = median(line.height for line in lines)
    steps = [a.bottom - b.bottom for a, b in pairwise(lines) if a.bottom - b.bottom > height / 2]
    spacing = sorted(steps)[len(steps) // 3] if steps else height
    width = median(line.right - line.left for line in lines)
    held = [lines[0]]
    for line in [*lines[1:], None]:
        if line is None or _is_break(held, line, spacing, width):
            text = "\n".join(each.text for each in held)
            is_head = held[0].height > 1.15 * height and len(held) <= 3 and not ends_sentence(text)
            is_row = len(held) == 1 and _is_row(held[0]) and not ends_sentence(text)
            yield Paragraph(text, "head" if is_head else "table" if is_row else "")
            held = []
        held += [line] if line else []


def _is_row(line: _Line) -> bool:
    words = line.text.split()
    numbers = sum(word[0].isdigit() and word[-1].isdigit() for word in words)
    return numbers >= 2 and numbers * 4 >= len(words)


def _is_break(held: list[_Line], line: _Line, spacing: float, width: float) -> bool:
    previous = held[-1]
    is_finished = ends_sentence(previous.text)
    if not is_finished and line.text[0].islower():
        return False
    if _is_row(previous) and _is_row(line):
        return True
    if abs(previous.height - line.height) > 0.15 * max(previous.height, line.height):
        return True
    step = previous.bottom - line.bottom
    if step > 1.35 * max(spacing, line.height):
        return True
    full = max(width, *(each.right - each.left for each in held[-3:]))
    length = previous.right - previous.left
    is_indented = step > 0 and 0.5 * line.height < line.left - previous.left < 5 * line.height
    return length < 0.6 * full or (is_finished and (is_indented or length < 0.9 * full))
