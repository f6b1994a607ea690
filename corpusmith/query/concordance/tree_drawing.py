"""Dependency trees as SVG that needs no other file: words in a row, and labelled arcs above them.

An arc is one level higher than all shorter arcs that it overlaps, so crossing arcs stay apart. Text
cannot be measured here; its width is estimated generously from its characters. Colours are
attributes, which a page's style sheet may override by the elements' classes.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.core.errors import UsageError
from corpusmith.core.files import replacing
from corpusmith.query.statistics.charts import escaped

if TYPE_CHECKING:
    from corpusmith.query.concordance.trees import Tree
    from corpusmith.query.hits import Hits

MOST_TREES = 200
"""In one file."""
_WORD_SIZE, _NOTE_SIZE = 15, 11
_LEVEL, _MARGIN, _GAP, _CORNER = 20, 12, 12, 6
_INK, _MUTED, _MARK = "#211f1b", "#6b665c", "#1d5673"


def save_trees(path: Path, hits: Hits, limit: int | None = None) -> int:
    """Draws the first hits' trees one under the other, and returns their number."""
    numbers = range(len(hits))[:limit]
    if len(numbers) > MOST_TREES:
        raise UsageError(
            f"{path}: a drawing holds at most {MOST_TREES} trees, and there are {len(numbers):,} "
            "hits. Set a limit, or take a sample."
        )
    svg = trees_svg([hits.tree(number) for number in numbers])
    with replacing(path) as scratch:
        scratch.write_text(svg, encoding="utf-8", newline="\n")
    return len(numbers)


def trees_svg(trees: Sequence[Tree]) -> str:
    """If there are several, each has its reference above it."""
    marks, width, height = [], 0.0, 0
    for tree in trees:
        if len(trees) > 1:
            height += _LEVEL + _MARGIN
            width = max(width, _width(tree.reference, _NOTE_SIZE) + 2 * _MARGIN)
            marks.append(f'<text x="{_MARGIN}" y="{height}">{escaped(tree.reference)}</text>')
        drawing = _Drawing(tree, height)
        marks += drawing.marks()
        width, height = max(width, drawing.width), drawing.bottom
    title = " / ".join(" ".join(word.word for word in tree.words) for tree in trees)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" class="tree" role="img" width="{width:.0f}" '
            f'height="{height}" direction="ltr" font-family="sans-serif" font-size="{_NOTE_SIZE}" '
            f'fill="{_MUTED}">',
            f"<title>{escaped(title)}</title>",
            '<rect class="ground" width="100%" height="100%" fill="#fff"/>',
            *marks,
            "</svg>\n",
        ]
    )


class _Drawing:
    """The places of one tree's words and arcs. An arc goes by the place of its dependent."""

    def __init__(self, tree: Tree, top: int) -> None:
        self._words = tree.words
        self._spans = {
            place: (min(place, word.head), max(place, word.head))
            for place, word in enumerate(tree.words)
            if word.head is not None
        }
        self._levels = self._stacked()
        self._highest = max(self._levels.values(), default=0) + 1
        self._base = top + _MARGIN + _LEVEL * self._highest + _NOTE_SIZE
        self.bottom = self._base + 52 + _MARGIN
        self._centres, self.width = self._spaced()
        if tree.direction == "rtl":
            self._centres = [self.width - centre for centre in self._centres]

    def marks(self) -> Iterator[str]:
        for place, word in enumerate(self._words):
            x, y = self._centres[place], self._base + 18
            paint = f'fill="{_MARK}" font-weight="bold"' if word.is_matched else f'fill="{_INK}"'
            kind = "word matched" if word.is_matched else "word"
            yield _text(x, y, word.word, f'class="{kind}" font-size="{_WORD_SIZE}" {paint}')
            yield _text(x, y + 17, word.upos)
            if word.label:
                yield _text(x, y + 32, word.label, f'class="matched" {paint}')
            if word.deprel or word.head is not None:
                yield from self._arc(place)

    def _arc(self, place: int) -> Iterator[str]:
        word, x, base = self._words[place], self._centres[place], self._base
        is_matched = word.is_matched and word.head is not None and self._words[word.head].is_matched
        colour = _MARK if is_matched else _MUTED
        if word.head is None:
            # From above: solid for the root, and dashed for a head that is not shown.
            top, middle = base - _LEVEL * self._highest, x
            path = f'd="M{x:.1f} {top}V{base - 4}"' + ' stroke-dasharray="3 3"' * (not word.is_root)
        else:
            top, turn = base - _LEVEL * self._levels[place], _CORNER
            turn *= 1 if x > self._centres[word.head] else -1
            start = self._centres[word.head] + turn
            middle = (start + x) / 2
            path = (
                f'd="M{start:.1f} {base}V{top + _CORNER}q0 -{_CORNER} {turn} -{_CORNER}'
                f'H{x - turn:.1f}q{turn} 0 {turn} {_CORNER}V{base - 4}"'
            )
        yield f'<g class="arc{" matched" * is_matched}" fill="{colour}">'
        yield f'<path {path} fill="none" stroke="{colour}" stroke-width="{1 + is_matched}"/>'
        yield f'<polygon points="{x - 3:.1f},{base - 7} {x + 3:.1f},{base - 7} {x:.1f},{base}"/>'
        yield _text(
            middle, top - 4, word.deprel, 'stroke="#fff" stroke-width="3" paint-order="stroke"'
        )
        yield "</g>"

    def _stacked(self) -> dict[int, int]:
        heights, levels = [0] * len(self._words), {}
        for place, (left, right) in sorted(
            self._spans.items(), key=lambda arc: arc[1][1] - arc[1][0]
        ):
            levels[place] = max(heights[left:right]) + 1
            heights[left:right] = [levels[place]] * (right - left)
        return levels

    def _spaced(self) -> tuple[list[float], float]:
        """Each word's centre, with room for the labels of the arcs, and the whole width."""
        centres: list[float] = []
        end = float(_MARGIN)
        for place, word in enumerate(self._words):
            notes = word.upos, word.label, word.deprel * (word.head is None)
            own = max(_width(word.word, _WORD_SIZE), *(_width(n, _NOTE_SIZE) for n in notes))
            for_labels = (
                centres[left] + _width(self._words[arc].deprel, _NOTE_SIZE) + 3 * _CORNER
                for arc, (left, right) in self._spans.items()
                if right == place
            )
            centres.append(max([end + own / 2, *for_labels]))
            end = centres[-1] + own / 2 + _GAP
        return centres, end


def _text(x: float, y: int, text: str, attributes: str = "") -> str:
    opening = f'text x="{x:.1f}" y="{y}" text-anchor="middle" {attributes}'.strip()
    return f"<{opening}>{escaped(text)}</text>"


def _width(text: str, size: int) -> float:
    return size * sum(map(_ems, text))


def _ems(character: str) -> float:
    if unicodedata.category(character) in ("Mn", "Cf"):
        return 0
    if unicodedata.east_asian_width(character) in "WF":
        return 1.05
    return 0.8 if character.isupper() or character in "mw" or character >= "\u0900" else 0.6
