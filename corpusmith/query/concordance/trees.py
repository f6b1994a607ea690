"""A hit's sentence as a dependency tree.

A tree is made from the hit's concordance line, so it has no word that the line may not have. Where
that line is shorter than the sentence, so is the tree.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.core.errors import UsageError
from corpusmith.query.concordance.formats import one_line, reference
from corpusmith.query.concordance.lines import concordance, narrowed
from corpusmith.query.cqp.trees import has_trees
from corpusmith.query.index.heads import DEPREL, HEAD, SENTENCE
from corpusmith.query.match_set import MatchSet
from corpusmith.query.positions import rank

WIDEST_TREE = 150
"""The most tokens of a hit, and of each side of it."""


@dataclass(frozen=True, slots=True)
class TreeWord:
    word: str
    lemma: str
    upos: str
    deprel: str
    head: int | None
    """Its head's place among the tree's words; None if it has none, or that is not shown."""
    is_root: bool
    is_matched: bool
    label: str
    """The one that a tree query gave it."""


@dataclass(frozen=True)
class Tree:
    """The sentence of a hit. ``str`` gives each word on a line, indented under its head."""

    words: tuple[TreeWord, ...]
    reference: str
    is_partial: bool
    """Some words of the sentence are not shown."""
    direction: str = "ltr"

    def to_svg(self) -> str:
        """The words in a row, with an arrow from each head to its dependent."""
        from corpusmith.query.concordance.tree_drawing import trees_svg

        return trees_svg([self])

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __str__(self) -> str:
        return "\n".join(self._lines(None, 0))

    def _lines(self, head: int | None, depth: int) -> Iterator[str]:
        for place, word in enumerate(self.words):
            if word.head == head:
                label = f"{word.label}:" if word.label else ""
                shown = f"{label}[{word.word}]" if word.is_matched else word.word
                yield "  " * depth + one_line(f"{word.deprel} {shown} {word.upos}").strip()
                yield from self._lines(place, depth + 1)


def tree_of(found: MatchSet, number: int, widest: int = WIDEST_TREE) -> Tree:
    """Of the hit that has this place in the order, with at most so many tokens on each side."""
    catalogue, total = found.context.catalogue, int(found.bounds[-1])
    if not has_trees(catalogue):
        raise UsageError("This corpus has no dependencies, so its hits have no trees.")
    if not 0 <= number < total:
        raise UsageError(f"There is no hit {number:,}: the {total:,} hits are numbered from 0.")
    names = ["word", "lemma", "upos", DEPREL, HEAD]
    known = [name for name in names if name in catalogue.attributes]
    [line] = concordance(found, range(number, number + 1), SENTENCE, known)
    line = narrowed(line, min(widest, WIDEST_TREE))
    sides = line.left, line.node, line.right
    size = min(sum(map(len, sides)), 3 * WIDEST_TREE)
    words, lemmas, tags, deprels, heads = (
        [own for side in sides for own in side.columns.get(name, [MISSING] * len(side))]
        for name in names
    )
    stored = number if found.order is None else int(found.order[number])
    owner = int(rank(found.bounds, np.array([stored]))[0]) - 1
    visible = found.context.scopes[owner].visible
    start = int(found.parts[owner].firsts[stored - found.bounds[owner]]) - len(line.left)
    distances = visible.segment.head_distances[start : start + size].tolist()
    nodes = line.nodes or dict.fromkeys(range(len(line.node)), "")
    shown = [
        TreeWord(
            words[place],
            _known(lemmas[place]),
            _known(tags[place]),
            _known(deprels[place]),
            head=place + distance if distance and 0 <= place + distance < size else None,
            is_root=heads[place] == "0",
            is_matched=place - len(line.left) in nodes,
            label=nodes.get(place - len(line.left), ""),
        )
        for place, distance in enumerate(distances)
    ]
    starts, ends = visible.spans(SENTENCE).regions.around(np.array([start, start + size - 1]))
    is_partial = not size or bool(starts[0] < start or ends[1] > start + size)
    return Tree(tuple(shown), reference(line), is_partial, found.context.language.direction)


def _known(value: str) -> str:
    return "" if value == MISSING else value
