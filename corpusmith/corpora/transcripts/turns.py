"""What all transcript readers make: speakers' turns in time, as the paragraphs of one text."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from urllib.parse import unquote

from corpusmith.core.document import Incoming, Mark, Paragraph, Region
from corpusmith.corpora.interlinear.phrases import add_value
from corpusmith.corpora.readers.token_assembler import in_parts
from corpusmith.corpora.source import Source, TextKeys

_GENERIC = re.compile(r"(speaker|spk|sp|loc|locuteur|participant|[lsp])[\s#_-]*\d{0,2}", re.I)
_OVERLAPPED = 0.5
"""A turn with no overlap marks counts as overlapped if others speak for this share of it."""


@dataclass(frozen=True)
class Turn:
    """What one speaker says at a stretch. Times are seconds from the start of the recording."""

    who: str
    """Empty for what happens while nobody speaks."""
    paragraph: Paragraph
    start: float | None = None
    end: float | None = None
    attributes: Mapping[str, str] = field(default_factory=dict)
    section: Region | None = None


def with_value(turn: Turn, name: str, value: str) -> Turn:
    """The turn as one sentence that has this attribute, after any value that it had."""
    paragraph = turn.paragraph
    values = dict(next((mark.attributes for mark in paragraph.marks if mark.name == "s"), {}))
    add_value(values, name, " ".join(value.split()))
    others = (mark for mark in paragraph.marks if mark.name != "s")
    marks = (Mark("s", 0, len(paragraph.text), values), *others)
    return replace(turn, paragraph=replace(paragraph, marks=marks))


def seconds(time: float) -> str:
    """A time as an attribute's value: to the millisecond, without trailing zeros."""
    return f"{time:.3f}".rstrip("0").rstrip(".")


def speaker_identity(name: str) -> dict[str, str]:
    """What a speaker is called, as a ``code`` such as BA725, a real ``name``, or neither."""
    if not name or _GENERIC.fullmatch(name):
        return {}
    is_code = name.isupper() and " " not in name and (len(name) <= 3 or not name.isalpha())
    return {"code" if is_code else "name": name}


def media_name(address: str) -> str:
    """A recording's file name, without the folders of the transcriber's computer."""
    return PurePosixPath(unquote(address).replace("\\", "/")).name


def transcript(
    source: Source,
    turns: Sequence[Turn],
    speakers: Mapping[str, Mapping[str, str]],
    fields: Mapping[str, str],
) -> Iterator[Incoming]:
    """The turns as one spoken text, or as several if it is very long. Each turn is a ``u``."""
    keys = TextKeys(source)
    overlapped = _overlapped(turns)
    paragraphs = (_paragraph(turn, n, n in overlapped) for n, turn in enumerate(turns))
    heard = {turn.who for turn in turns}
    described = {who: _filled(about) for who, about in speakers.items() if who in heard}
    for document in in_parts({"id": source.stem, **_filled(fields)}, paragraphs):
        yield replace(keys.incoming(document, spoken=True), speakers=described)


def _filled(values: Mapping[str, str]) -> dict[str, str]:
    return {name: value for name, value in values.items() if value}


def _paragraph(turn: Turn, number: int, is_overlapped: bool) -> Paragraph:
    paragraph = turn.paragraph
    within: tuple[Region, ...] = (turn.section,) if turn.section else ()
    if turn.who or paragraph.text:
        edges = {"start": turn.start, "end": turn.end}
        times = {edge: seconds(time) for edge, time in edges.items() if time is not None}
        within += (Region("u", number, _filled({"who": turn.who, **times, **turn.attributes})),)
    marks = paragraph.marks
    if is_overlapped and paragraph.text and all(mark.name != "overlap" for mark in marks):
        marks = (Mark("overlap", 0, len(paragraph.text)), *marks)
    return replace(paragraph, within=within, marks=marks)


def _overlapped(turns: Sequence[Turn]) -> set[int]:
    timed = sorted(
        (turn.start, turn.end, number)
        for number, turn in enumerate(turns)
        if turn.who and turn.start is not None and turn.end is not None and turn.start < turn.end
    )
    shared = dict.fromkeys((number for *_, number in timed), 0.0)
    speaking: dict[str, tuple[float, int]] = {}
    for start, end, number in timed:
        who = turns[number].who
        speaking = {other: last for other, last in speaking.items() if last[0] > start}
        for other, (other_end, other_number) in speaking.items():
            if other != who:
                shared[number] += min(end, other_end) - start
                shared[other_number] += min(end, other_end) - start
        speaking[who] = end, number
    return {number for start, end, number in timed if shared[number] >= _OVERLAPPED * (end - start)}
