"""What goes from the top and foot of pages: numbers, recurring lines and clipped copies."""

import re
import unicodedata
from collections import defaultdict

from corpusmith.cleaning.extraction.plain_text import ends_sentence
from corpusmith.core.document import Drop
from corpusmith.core.reasons import OUTSIDE_PAGE, RUNNING_HEAD
from corpusmith.corpora.extractors.pdf.lines import Line

_NUMBER = re.compile(r"\d+|^(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3})$")
_PAGE_NUMBER = re.compile(r"[-–—\[( ]*0( ?/ ?0)?[-–—\]) ]*")
_DEEPEST = 2
"""The most lines that a running head or foot has."""
_Place = tuple[int, Line]
"""A page's number and one of its lines."""


def remove_running_heads(pages: list[list[Line]]) -> tuple[list[list[Line]], list[Drop]]:
    drops = []
    for depth in range(_DEEPEST):
        outer = [(number, line) for number, lines in enumerate(pages) for line in _outer(lines)]
        running = _recurring(outer, pages) | _numbered(outer, pages)
        if depth == 0:
            running |= {each for each in outer if _PAGE_NUMBER.fullmatch(_pattern(each[1]))}
        found = [each for each in outer if each in running]
        drops += [Drop(RUNNING_HEAD, f"page {number + 1}", line.text) for number, line in found]
        pages = [
            [line for line in lines if (number, line) not in running]
            for number, lines in enumerate(pages)
        ]
    return pages, drops


def remove_clipped_copies(pages: list[list[Line]]) -> tuple[list[list[Line]], list[Drop]]:
    """Browsers draw the tall or deep syllables of a page's outer line on the next page too."""
    outer = [[], *map(_outer, pages), []]
    kept, drops = [], []
    for number, lines in enumerate(pages, 1):
        others = outer[number - 1] + outer[number + 1]
        copies = [line for line in outer[number] if any(_is_part(line, it) for it in others)]
        drops += [Drop(OUTSIDE_PAGE, f"page {number}", line.text) for line in copies]
        kept.append([line for line in lines if line not in copies])
    return kept, drops


def _is_part(part: Line, whole: Line) -> bool:
    """It has some of the other's marked syllables, and lies within it at the opposite edge."""
    pieces = part.text.split()
    is_within = whole.start - 1 < part.start and part.end < whole.end + 1
    is_sparse = part.end - part.start > part.size * len(part.text) / 2
    is_inset = part.start > whole.start + part.size / 2
    if not (is_within and (is_sparse or is_inset) and abs(part.y - whole.y) > 10 * part.size):
        return False
    decomposed = (unicodedata.normalize("NFD", piece) for piece in pieces)
    if not all(any(unicodedata.category(char)[0] == "M" for char in it) for it in decomposed):
        return False
    return len(part.text) < len(whole.text) and all(piece in whole.text for piece in pieces)


def _outer(lines: list[Line]) -> list[Line]:
    heights = [line.y for line in lines] or [0]
    top, foot = min(heights), max(heights)
    return [line for line in lines if min(line.y - top, foot - line.y) < 0.3 * line.size]


def _pattern(line: Line) -> str:
    return _NUMBER.sub("0", line.text)


def _stands_apart(line: Line, page: list[Line]) -> bool:
    """It is no heading, and more than a line's height lies between it and the page's text."""
    others = [other for other in page if abs(other.y - line.y) > 0.3 * line.size]
    if not others or line.size > 1.1 * sorted(each.size for each in others)[len(others) // 2]:
        return False
    return min(abs(other.y - line.y) for other in others) > 1.9 * line.size


def _recurring(outer: list[_Place], pages: list[list[Line]]) -> set[_Place]:
    """Lines that are the same but for their numbers, and stand at the same height."""
    alike = defaultdict(list)
    for number, line in outer:
        alike[_pattern(line)].append((number, line))
    running = set()
    for places in alike.values():
        for number, line in places:
            count = len({page for page, other in places if abs(other.y - line.y) < line.size})
            is_plain = count >= 2 and _stands_apart(line, pages[number])
            if count >= max(3, len(pages) // 4) or (is_plain and count >= min(3, len(pages))):
                running.add((number, line))
    return running


def _numbered(outer: list[_Place], pages: list[list[Line]]) -> set[_Place]:
    """Heads whose words change with the section, known by a number that counts the pages."""
    series = defaultdict(set)
    for number, line in outer:
        words = line.text.split()
        for word in {words[0], words[-1]}:
            is_count = word.isdecimal() and len(word) < 6 and not ends_sentence(line.text)
            if is_count and _stands_apart(line, pages[number]):
                series[int(word) - number, round(line.y / 4)].add((number, line))
    return {each for places in series.values() if len(places) >= 3 for each in places}
