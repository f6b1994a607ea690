"""Paragraphs from lines in reading order.

A paragraph ends where the type size changes, the gap between lines widens, a line is short, or an
indented line follows a finished sentence. It runs on across columns and pages, and the footnotes
that it passes come after it. Lines stay apart within a paragraph, so that cleaning can mend the
words broken there.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from corpusmith.cleaning.extraction.plain_text import ends_sentence
from corpusmith.core.document import Paragraph
from corpusmith.corpora.extractors.pdf.fonts import UNKNOWN
from corpusmith.corpora.extractors.pdf.lines import Line

_ITEM = re.compile(rf"[•◦▪■●‣]|{UNKNOWN} ")
_NUMBERED = re.compile(r"\d{1,3}[.)] ")
_LEADER = re.compile(r"(\. ?){5}\s*\w{1,5}$")
"""The dots that lead to a page number in a table of contents."""


def find_paragraphs(lines: list[Line]) -> Iterator[Paragraph]:
    if not lines:
        return
    size = median(line.size for line in lines)
    running_on = [(a, b) for a, b in pairwise(lines) if not ends_sentence(a.text)]
    steps = [(b.y - a.y) / b.size for a, b in running_on if b.y - a.y > size / 2]
    leading = sorted(steps)[len(steps) // 3] if steps else 1.4
    width = median(line.end - line.start for line in lines)
    held: list[Line] = []
    notes: list[list[Line]] = []
    for line in lines:
        if line.is_note:
            if not notes or line.text.split()[0].strip("()").isdecimal():
                notes.append([])
            notes[-1].append(line)
            continue
        if held and _is_break(held, line, leading, width):
            yield from (_paragraph(each, size) for each in (held, *notes))
            held, notes = [], []
        held.append(line)
    yield from (_paragraph(each, size) for each in (held, *notes) if each)


def _paragraph(lines: list[Line], body_size: float) -> Paragraph:
    text = "\n".join(line.text for line in lines)
    if lines[0].is_note:
        return Paragraph(text, "note")
    if _ITEM.match(text):
        return Paragraph(text, "item")
    if _LEADER.search(lines[-1].text):
        return Paragraph(text, "table")
    if ends_sentence(text):
        return Paragraph(text)
    if lines[0].size > 1.15 * body_size and len(lines) <= 3:
        return Paragraph(text, "head")
    return Paragraph(text, "table" if len(lines) == 1 and _is_row(lines[0]) else "")


def _is_row(line: Line) -> bool:
    words = line.text.split()
    numbers = sum(word[0].isdigit() and word[-1].isdigit() for word in words)
    return numbers >= 2 and numbers * 4 >= len(words)


def _is_break(held: list[Line], line: Line, leading: float, width: float) -> bool:
    previous = held[-1]
    if _ITEM.match(line.text) or _LEADER.search(previous.text[-20:]):
        return True
    if _NUMBERED.match(line.text) and _NUMBERED.match(previous.text):
        return True
    is_finished = ends_sentence(previous.text)
    if not is_finished and line.text[0].islower() and previous.size < 1.3 * line.size:
        return False
    if _is_row(previous) and _is_row(line):
        return True
    if abs(previous.size - line.size) > 0.15 * max(previous.size, line.size):
        return True
    step = line.y - previous.y
    if step > 1.3 * max(leading, 1.15) * line.size:
        return True
    full = max(width, *(each.end - each.start for each in held[-3:]))
    length = previous.end - previous.start
    is_indented = step > 0 and 0.5 * line.size < line.start - previous.start < 5 * line.size
    return length < 0.6 * full or (is_finished and (is_indented or length < 0.9 * full))
