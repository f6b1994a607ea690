"""Corrections of a word's morphs and glosses.

A correction approves a glossing only if it has the value ``gloss``. One of tags alone leaves a
glossed word's morphs as they are, whether a linguist wrote them or a model proposed them.
"""

from collections.abc import Mapping, Sequence

from corpusmith.core.document import MISSING
from corpusmith.core.errors import UsageError
from corpusmith.text.morphemes import (
    ANALYSIS,
    GLOSS,
    MORPHS,
    is_aligned,
    is_analysis,
    join_morphemes,
    split_morphemes,
)


def is_glossed(columns: Mapping[str, Sequence[str]], at: int) -> bool:
    """Whether the token has a gloss, or morphs in Leipzig notation beside words that have one."""
    if GLOSS not in columns:
        return False
    morphs = columns[MORPHS][at] if MORPHS in columns else MISSING
    return columns[GLOSS][at] != MISSING or not (morphs == MISSING or is_analysis(morphs))


def checked_glossing(morphs: str, gloss: str) -> dict[str, str]:
    """The values as they are stored. They must have as many pieces; the morphs give the marks."""
    pieces, glosses = split_morphemes(morphs), split_morphemes(gloss)
    if glosses and len(glosses) != (len(pieces) or 1):
        raise UsageError(
            f'"{gloss}" has glosses for {len(glosses)} morphs, and "{morphs}" has {len(pieces)}. '
            "Divide both with - or =, join the words of one gloss with a full stop, and write _ "
            "for a gloss that is not known."
        )
    if pieces and glosses:
        glosses = [own._replace(text=new.text) for own, new in zip(pieces, glosses, strict=True)]
    return {MORPHS: join_morphemes(pieces), GLOSS: join_morphemes(glosses)}


def approve(columns: Mapping[str, list[str]], at: int, morphs: str) -> None:
    """Take the token's mark off, and the values that belonged to other morphs than these."""
    is_divided_anew = MORPHS in columns and columns[MORPHS][at] != morphs
    for name, values in columns.items():
        if name == ANALYSIS or (is_divided_anew and is_aligned(name)):
            values[at] = MISSING
