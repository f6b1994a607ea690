"""Takes footnote marks out of sentences, and finds the notes at the foot of a page.

A raised number is a mark unless it looks like an exponent (10³, km²), stands in a formula or
inside a word, or recurs on the page as tone numbers do (ma⁵⁵).
"""

import re
import unicodedata
from collections import Counter
from dataclasses import replace
from statistics import median

from corpusmith.core.document import Drop
from corpusmith.core.reasons import FOOTNOTE_MARK
from corpusmith.corpora.extractors.pdf.lines import Line

_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_MARK = re.compile(rf"⁽?[{_DIGITS}]+(?:[,–-][{_DIGITS}]+)*⁾?")
_BASE_OF_POWER = re.compile(r"(?<!\w)(\d{1,3}|[b-df-hj-np-tv-z]|[kcdm]m|[кс]?м|ft)$")
_CASED_LETTER_OR_MARK = ("Ll", "Lu", "Lm", "Mn")
_OPENING_NUMBER = re.compile(r"\d{1,3}(?!\d)")


def separate_footnotes(lines: list[Line], page: int) -> tuple[list[Line], list[Drop]]:
    """One page's lines without marks. The lines of a note have ``is_note``."""
    counts = Counter(mark for line in lines for mark in _MARK.findall(line.text, 1))
    if not counts and not any(_MARK.match(line.text) for line in lines):
        return lines, []
    has_tones = max(counts.values(), default=0) > 3
    numbers = {_plain(mark).strip("()") for mark in counts}
    body_size = median(line.size for line in lines[: len(lines) // 2 + 1])
    kept: list[Line] = []
    drops = []
    for line in lines:
        text = line.text
        for mark in reversed(list(_MARK.finditer(text))):
            if mark.start() and _is_mark(mark, has_tones):
                before = text[: mark.start()].rstrip()
                drops.append(Drop(FOOTNOTE_MARK, f'page {page}, after "{before[-30:]}"', mark[0]))
                is_fused = text[mark.end() : mark.end() + 1].isalpha() and before[-1:].isascii()
                text = before + " " * is_fused + text[mark.end() :]
        opening = _MARK.match(text) or _OPENING_NUMBER.match(text)
        is_small = line.size < 0.95 * body_size
        if opening and (opening.re is _MARK or (is_small and opening[0] in numbers)):
            text = f"{_plain(opening[0])} {text[opening.end() :].lstrip()}".strip()
            is_note = is_small or _plain(opening[0]) in numbers
        else:
            is_note = bool(kept) and _continues_note(kept[-1], line)
        kept.append(replace(line, text=text, is_note=is_note))
    return kept, drops


def _plain(mark: str) -> str:
    return unicodedata.normalize("NFKC", mark)


def _is_mark(mark: re.Match[str], has_tones: bool) -> bool:
    before, after = mark.string[: mark.start()], mark.string[mark.end() : mark.end() + 1]
    if "=" in mark.string or unicodedata.category(before[-1]) == "Sm":
        return False
    if mark[0][0] == "⁽" or not (before[-1].isalnum() or unicodedata.combining(before[-1])):
        return before[-1] != " " or not after.isalpha()
    is_inside_word = bool(after) and unicodedata.category(after) in _CASED_LETTER_OR_MARK
    return not (has_tones or is_inside_word or _BASE_OF_POWER.search(before))


def _continues_note(last: Line, line: Line) -> bool:
    is_below = 0 < line.y - last.y < 2 * line.size
    return last.is_note and is_below and abs(line.size - last.size) < 0.05 * line.size
