"""Joins the units of a memory that holds a passage once for each language that translates it.

The pivot is the language that most units have. Its passages are laid end to end, and a unit takes
the place of words that are there already if no earlier unit translates them into its languages:
either from the start of the unit before it on, or, in a memory that is no running text, wherever
another unit has just the same words. The pivot is then cut at the edges of all units, and every
other segment names the pieces that it covers. So each pair keeps its very words.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import regex

from corpusmith.core.document import Paragraph
from corpusmith.corpora.translations.units import NumberedUnits, Unit, segment

_STOP = r"\p{Sentence_Terminal}[\p{Pe}\p{Pf}\"']*"
_AFTER_SENTENCE = regex.compile(rf"{_STOP} |(?![.?!]){_STOP}")
_AFTER_WORD = regex.compile(rf" |{_AFTER_SENTENCE.pattern}")


def joined_sides(units: NumberedUnits, is_running: bool) -> dict[str, list[Paragraph]]:
    """Each language's segments. Units of a running text may part at any word, others at a stop."""
    counts = Counter(code for _, unit in units for code in unit.languages)
    sides: dict[str, list[Paragraph]] = {code: [] for code in counts}
    if not counts:
        return sides
    pivot, layout = counts.most_common(1)[0][0], _Layout(is_running)
    extents = [
        layout.place(" ".join(unit.texts[pivot].split()), frozenset(unit.languages) - {pivot})
        if pivot in unit.languages
        else range(0)
        for _, unit in units
    ]
    pieces = sorted(_pieces("".join(layout.passages), units, extents))
    sides[pivot] = [segment(each.name, each.text, each.unit.attributes) for each in pieces]
    starts = [piece.start for piece in pieces]
    for (number, unit), extent in zip(units, extents, strict=True):
        covered = pieces[bisect_left(starts, extent.start) : bisect_left(starts, extent.stop)]
        name = " ".join(piece.name for piece in covered) or number
        for code in unit.languages:
            if code != pivot:
                sides[code].append(segment(name, unit.texts[code], unit.attributes))
    return sides


class _Piece(NamedTuple):
    start: int
    name: str
    """The number of the unit that brought it, or 3.1, 3.2 and so on if that brought several."""
    text: str
    unit: Unit


def _pieces(whole: str, units: NumberedUnits, extents: Sequence[range]) -> Iterator[_Piece]:
    edges = sorted({edge for extent in extents for edge in (extent.start, extent.stop)})
    reached = 0
    for (number, unit), extent in zip(units, extents, strict=True):
        if extent.stop > reached:
            own = edges[bisect_left(edges, reached) : bisect_left(edges, extent.stop) + 1]
            bounds = [(start, end) for start, end in pairwise(own) if whole[start:end].strip()]
            for part, (start, end) in enumerate(bounds, 1):
                name = f"{number}.{part}" if len(bounds) > 1 else str(number)
                yield _Piece(start, name, whole[start:end], unit)
            reached = extent.stop


class _Layout:
    """The pivot's words so far, and where each language's translations of them end."""

    def __init__(self, is_running: bool) -> None:
        self.passages: list[str] = []
        self._is_running = is_running
        self._tail, self._length = "", 0
        """The words from the start of the latest unit on; and the length of all."""
        self._reached: Counter[str] = Counter()
        self._same: dict[str, list[tuple[range, set[str]]]] = defaultdict(list)
        self._passed: Counter[tuple[str, frozenset[str]]] = Counter()

    def place(self, text: str, languages: frozenset[str]) -> range:
        """The characters that a unit covers. One with no translation shares none."""
        start = self._in_tail(text, languages) if languages else None
        extent = self._earlier(text, languages) if start is None else None
        if extent is None:
            extent = self._extend(text, start)
            if not languages:
                self._tail = ""
            elif not self._is_running:
                self._remember(text, extent, languages)
        for code in languages:
            self._reached[code] = max(self._reached[code], extent.stop)
        return extent

    def _extend(self, text: str, start: int | None) -> range:
        if start is None:
            self.passages.append(" ")
            start = self._length = self._length + 1
        shared = self._tail[len(self._tail) - (self._length - start) :]
        self.passages.append(new := text[len(shared) :])
        self._tail, self._length = shared + new, self._length + len(new)
        return range(start, start + len(text))

    def _remember(self, text: str, extent: range, languages: frozenset[str]) -> None:
        same = self._same[text]
        if not same or same[-1][0] != extent:
            same.append((extent, set()))
        same[-1][1].update(languages)

    def _in_tail(self, text: str, languages: frozenset[str]) -> int | None:
        tail, offset = self._tail, self._length - len(self._tail)
        first = max(self._reached[code] for code in languages) - offset
        if first >= len(tail):
            return None
        for start in (0, *self._cuts(tail)):
            if start >= first and self._overlaps(tail[start:], text):
                return offset + start
        return None

    def _overlaps(self, rest: str, text: str) -> bool:
        shorter, longer = sorted((rest, text), key=len)
        if not (longer.startswith(shorter) and shorter):
            return False
        end = len(shorter) + longer.startswith(" ", len(shorter))
        return shorter == longer or end in self._cuts(longer)

    def _cuts(self, text: str) -> list[int]:
        pattern = _AFTER_WORD if self._is_running else _AFTER_SENTENCE
        return [found.end() for found in pattern.finditer(text)]

    def _earlier(self, text: str, languages: frozenset[str]) -> range | None:
        same, key = self._same.get(text, ()), (text, languages)
        while languages and self._passed[key] < len(same):
            extent, taken = same[self._passed[key]]
            self._passed[key] += 1
            if taken.isdisjoint(languages):
                taken.update(languages)
                return extent
        return None
