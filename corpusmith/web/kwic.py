"""Concordance lines as a page shows them."""

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.query.concordance import Line, Passage
from corpusmith.rights.service.recordings import recording
from corpusmith.web.access import Caller

_NEAR = 4
"""So many tokens on each side of a hit decide which way its line runs."""


class Word(NamedTuple):
    written: str
    analysis: str
    """An attribute and its value on each line."""
    space: str


@dataclass(frozen=True)
class KwicRow:
    line: Line
    left: list[Word]
    node: list[Word]
    right: list[Word]
    direction: str
    audio: str
    """The address of the turn in its recording, if there is one."""


def rows(caller: Caller, lines: Iterable[Line]) -> Iterator[KwicRow]:
    has_audio = cache(partial(recording, caller.site.workspace, caller.audience))
    usual = caller.site.workspace.language.direction
    for line in lines:
        left, node, right = map(_words, (line.left, line.node, line.right))
        written = "".join(word.written for word in (*left[-_NEAR:], *node, *right[:_NEAR]))
        audio = ""
        if "start" in line.turn and has_audio(line.text):
            times = ",".join(filter(None, (line.turn["start"], line.turn.get("end"))))
            audio = f"{caller.site.link(f'/audio/{line.text}')}#t={times}"
        yield KwicRow(line, left, node, right, _direction(written, usual), audio)


def _direction(text: str, usual: str) -> str:
    """That of most of the letters. A line may well begin with a word in another script."""
    classes = list(map(unicodedata.bidirectional, text))
    lead = classes.count("R") + classes.count("AL") - classes.count("L")
    return usual if not lead else "rtl" if lead > 0 else "ltr"


def _words(passage: Passage) -> list[Word]:
    columns = {name: values for name, values in passage.columns.items() if name != "word"}
    words = []
    for at, (word, is_spaced) in enumerate(zip(passage.shown, passage.spaces, strict=True)):
        known = (
            f"{name}: {values[at]}"
            for name, values in columns.items()
            if values[at] != MISSING and not (name == "orig" and values[at] == word)
        )
        words.append(Word(word, "\n".join(known), " " * is_spaced))
    return words
