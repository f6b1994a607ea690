"""Concordance lines as a page shows them."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.query.concordance.formats import citation, reference
from corpusmith.query.concordance.lines import Line, Passage
from corpusmith.query.service.labels import LineKey
from corpusmith.rights.service.recordings import Recordings
from corpusmith.web.access import Caller

_NEAR = 4
"""So many tokens on each side of a hit decide which way its line runs."""
_LENGTHS = {"longest": 60, "long": 20}
"""The letters in a hit from which its line wraps across the row: on any screen, and on a phone."""


class Word(NamedTuple):
    written: str
    analysis: str
    """An attribute and its value on each line."""
    space: str
    under: Sequence[str]
    """The values of the attributes that are written under it."""


@dataclass(frozen=True)
class KwicRow:
    line: Line
    left: list[Word]
    node: list[Word]
    right: list[Word]
    direction: str
    audio: str
    """The address of the turn in its recording, if there is one."""
    length: str
    record: dict[str, object]
    """What the page's scripts need to label and copy the line."""


def rows(
    caller: Caller, lines: Iterable[Line], show: Sequence[str] = (), *, under_all: bool = False
) -> Iterator[KwicRow]:
    recordings = Recordings(caller.site.workspace, caller.audience)
    usual, title = caller.site.workspace.language.direction, caller.site.workspace.title
    for line in lines:
        left, right = (_words(side, show if under_all else ()) for side in (line.left, line.right))
        node = _words(line.node, show)
        written = "".join(word.written for word in (*left[-_NEAR:], *node, *right[:_NEAR]))
        audio = ""
        if "start" in line.turn and recordings.of_sentence(line.text, line.offset):
            times = ",".join(filter(None, (line.turn["start"], line.turn.get("end"))))
            place = f"?at={line.offset}" if recordings.has_own(line.text, line.offset) else ""
            audio = f"{caller.site.link(f'/audio/{line.text}')}{place}#t={times}"
        length = next((name for name, n in _LENGTHS.items() if len(str(line.node)) >= n), "")
        direction = _direction(written, usual)
        yield KwicRow(line, left, node, right, direction, audio, length, _record(line, title))


def _record(line: Line, title: str) -> dict[str, object]:
    sides = {"left": str(line.left), "node": str(line.node), "right": str(line.right)}
    about = {"reference": reference(line), "citation": citation(line, title)}
    return {"key": str(LineKey.of(line)), "text": line.text, **sides, **about}


def _direction(text: str, usual: str) -> str:
    """That of most of the letters. A line may well begin with a word in another script."""
    classes = list(map(unicodedata.bidirectional, text))
    lead = classes.count("R") + classes.count("AL") - classes.count("L")
    return usual if not lead else "rtl" if lead > 0 else "ltr"


def _words(passage: Passage, show: Sequence[str]) -> list[Word]:
    columns = {name: values for name, values in passage.columns.items() if name != "word"}
    words = []
    for at, (word, is_spaced) in enumerate(zip(passage.shown, passage.spaces, strict=True)):
        known = (
            f"{name}: {values[at]}"
            for name, values in columns.items()
            if values[at] != MISSING and not (name == "orig" and values[at] == word)
        )
        values = (columns[name][at] for name in show if name in columns)
        under = ["" if value == MISSING else value for value in values]
        words.append(Word(word, "\n".join(known), " " * is_spaced, under))
    return words
