"""The written forms of divided tokens, for a corpus whose positions are syntactic words."""

from collections.abc import Sequence

import numpy as np

from corpusmith.core.written_tokens import FORM, WRITTEN, shown_parts
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.visible.segment import VisibleSegment


def as_written(
    visible: VisibleSegment, start: int, words: Sequence[str], spaces: list[bool], node: int
) -> tuple[list[str] | None, list[bool]]:
    """What to show for the ``words`` of a line from ``start``, and whether a space follows each.

    A form that its words do not spell is shown once, and in the hit if that has any of them;
    ``node`` is the place in the line where the hit starts. Its other words show nothing, and repeat
    the space of what is shown before them. None stands for the words themselves.
    """
    if WRITTEN not in visible.segment.structures:
        return None, spaces
    spans, column = visible.spans(WRITTEN).regions, visible.lookup(Attribute(FORM, WRITTEN)).column
    holders = np.unique(spans.holder(np.arange(start, start + len(words))))
    holders = holders[holders >= 0]
    firsts, ends = (spans.starts[holders] - start).tolist(), (spans.ends[holders] - start).tolist()
    forms, shown = column.lexicon.values(column.ids[holders]), list(words)
    spaces = list(spaces)
    for first, end, form in zip(firsts, ends, forms, strict=True):
        own = slice(max(first, 0), end)
        piece = "".join(words[own])
        # A line that ends inside a token shows only its own words, if the form has them.
        if (first < 0 and piece in form) or (end > len(words) and form.startswith(piece)):
            continue
        bearer = node - own.start if own.start < node < end else 0
        shown[own] = shown_parts(form, words[own], bearer)
        if "" in shown[own]:
            before, after = first <= 0 or spaces[first - 1], spaces[own][-1]
            spaces[own] = [before] * bearer + [after] * (len(shown[own]) - bearer)
    return shown, spaces
