"""Puts beside each concordance line its translations, with the hit's linked words marked."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from corpusmith.query.concordance.lines import WIDEST_CONTEXT, Line, Translation, passages
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.matching.matches import Matches
from corpusmith.query.positions import NOWHERE
from corpusmith.query.regions import Regions
from corpusmith.query.translations.side import Side
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.query.visible.segment import VisibleSegment


def with_translations(
    context: SearchContext, lines: Iterator[Line], visible: VisibleSegment, matches: Matches
) -> Iterator[Line]:
    """``lines`` are those of the matches, which lie in one segment."""
    short = context.settings.short_context
    found = {
        code: _translations(side, visible, matches, short)
        for code, side in context.translations.items()
    }
    for number, line in enumerate(lines):
        own = {code: each[number] for code, each in found.items() if number in each}
        # Of a hit that may not be quoted, the translation may not be either.
        yield replace(line, translations=own) if len(line.node) else line


def _translations(
    side: Side, visible: VisibleSegment, matches: Matches, short: int
) -> dict[int, Translation]:
    """By the matches' numbers. If either text is for concordances only, they are kept short."""
    owners, starts, ends = side.aligned(visible, matches)
    tokens, lows, highs = side.linked(visible, matches)
    marks = [sorted(set(tokens[low:high].tolist())) for low, high in zip(lows, highs, strict=True)]
    centres = np.array([own[0] if own else start for own, start in zip(marks, starts, strict=True)])
    is_restricted = visible.is_restricted[visible.rows_at(matches.firsts)]
    attributes = {name: Attribute(name) for name in side.context.catalogue.attributes}
    found = {}
    for owner in set(owners.tolist()) - {NOWHERE}:
        other, own = side.context.scopes[owner].visible, np.flatnonzero(owners == owner)
        rows = other.rows_at(starts[own])
        most = np.where(is_restricted[own] | other.is_restricted[rows], short, WIDEST_CONTEXT)
        low, high = other.quotable.around(centres[own])
        firsts = np.maximum.reduce([starts[own], low, centres[own] - most])
        afters = np.minimum.reduce([ends[own], high, centres[own] + most + 1])
        shown = passages(other, Regions(firsts, afters), firsts, afters, attributes)
        facts = own.tolist(), firsts.tolist(), other.segment.texts[rows].tolist(), shown
        for number, first, text, (_, passage, _) in zip(*facts, strict=True):
            marked = tuple(at - first for at in marks[number] if at < first + len(passage))
            if len(passage):
                found[number] = Translation(passage, marked, text)
    return found
