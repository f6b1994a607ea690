"""Subtitles in SRT, WebVTT and SBV, as turns with times.

A cue is what the screen shows at once, and often half a sentence. So cues are joined into one turn
until the sentence ends, the speaker changes or there is a silence. Rolling captions show each line
in several cues; it is read once. Sounds in square brackets become ``incident``.
"""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from corpusmith.cleaning.extraction.plain_text import ends_sentence
from corpusmith.core.document import Incoming
from corpusmith.core.errors import InputError
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.source import Source
from corpusmith.corpora.transcripts.turns import Turn, transcript
from corpusmith.text.decoding import read_text

_LONGEST_PAUSE = 2.0
_LONGEST_TURN = 30.0
"""In seconds. It ends a turn in captions that have no punctuation."""

_TIME = r"((?:\d{1,4}:)?\d\d?: ?\d\d?(?:[.,:]\d{1,3})?)"
_TIMING = re.compile(rf"{_TIME}(?:\s*(?:-+ ?>|[–—]>|→)\s*|,(?=\d+:\d\d:)){_TIME}(?:\s.*)?")
_BROKEN_TIMING = re.compile(r"-?\d+:\S*\s*-->")
_NO_CUE = re.compile(r"(NOTE|STYLE|REGION)(\s|$)")
_VOICE = re.compile(r"<v(?:\.[^\s>]*)?\s+([^<>]*)>")
_TAGS = re.compile(
    r"<rt>.*?(?:</rt>|(?=</ruby>))|</?[A-Za-z][^<>]*>|<[\d:.]+>|\{(?:\\|\w:)[^{}]*\}"
)
_LINE_BREAK = re.compile(r"<br\s*/?>|\\N|(?<=\S)(?=<v[ .])")
_CHANGE = re.compile(r"(?:>>+|[-‐–—](?![-\d]))\s*")
_SECOND_SPEAKER = re.compile(r"(?<=[.!?…])\s+(?=[-–—] ?\w)")
_NAME = re.compile(r"([^\W\d_][\w .'’-]{1,24}):(?:\s+|$)")
_SOUND = re.compile(r"\[([^\[\]]*)\]|^\(([^()]*)\)$")
_MUSIC = re.compile("[♪♫♬]")


@dataclass(frozen=True)
class _Cue:
    start: float
    end: float
    lines: list[str]


@dataclass(frozen=True)
class _Line:
    cue: _Cue
    text: str
    who: str
    starts_turn: bool


def read_subtitles(source: Source) -> Iterator[Incoming]:
    cues = _unrolled(list(_cues(source)))
    # Unlike a fieldworker's transcripts, they are gathered in bulk, in many languages and copies.
    return (replace(it, spoken=False) for it in transcript(source, list(_turns(cues)), {}, {}))


def _cues(source: Source) -> Iterator[_Cue]:
    lines = read_text(source.path, source.options.encoding).split("\n")
    is_vtt = next(filter(str.strip, lines), "").lstrip().startswith("WEBVTT")
    timings = []
    for number, line in enumerate(lines):
        if timing := _TIMING.fullmatch(line.strip()):
            timings.append((number, timing))
        elif _BROKEN_TIMING.match(line.strip()):
            raise InputError(source.name, "a cue's times cannot be read.", number + 1)
    preamble = "".join(lines[: timings[0][0]]) if timings else ""
    if not is_vtt and any(map(str.isalpha, preamble)):
        source.note("the text before its first cue is not read.")
    ends = [number for number, _ in timings[1:]] + [len(lines)]
    for (number, timing), end in zip(timings, ends, strict=False):
        body = lines[number + 1 : end]
        if end < len(lines):
            body = _without_label(body, is_vtt)
        blocks = "\n".join(body).split("\n\n")
        shown = [block for block in blocks[1:] if not (is_vtt and _NO_CUE.match(block.lstrip()))]
        text = _LINE_BREAK.sub("\n", "\n".join([*blocks[:1], *shown]))
        found = [line.strip() for line in text.split("\n") if line.strip()]
        yield _Cue(_seconds(timing[1]), _seconds(timing[2]), found)


def _without_label(body: list[str], is_vtt: bool) -> list[str]:
    """A cue's lines without the number or the name of the next cue."""
    if is_vtt and len(body) > 1 and not body[-2].strip() and body[-1].strip():
        return body[:-1]
    filled = [number for number, line in enumerate(body) if line.strip()]
    is_numbered = filled and body[filled[-1]].strip().isdigit()
    if is_numbered and (filled[-1] == len(body) - 1 or (len(filled) > 1 and not is_vtt)):
        return body[: filled[-1]]
    return body


def _seconds(time: str) -> float:
    *clock, last = re.split(r"[:.,]", time)
    fraction = 0.0
    if len(clock) == 3 or re.search(r"[.,]", time):
        fraction = float(f"0.{last}")
    else:
        clock.append(last)
    return sum(int(part) * 60.0**place for place, part in enumerate(reversed(clock))) + fraction


def _bare(line: str) -> str:
    return " ".join(html.unescape(_TAGS.sub("", line)).replace("\\h", " ").split())


def _unrolled(cues: list[_Cue]) -> list[_Cue]:
    """The cues with only their new words, if the captions roll. Speakers do repeat themselves."""
    fresh = cues[:1] + [_new_part(before, cue) for before, cue in pairwise(cues)]
    rolled = sum(bool(new.lines) and new != cue for new, cue in zip(fresh, cues, strict=True))
    return fresh if rolled and rolled * 4 >= len(cues) else cues


def _new_part(before: _Cue, cue: _Cue) -> _Cue:
    if cue.start - before.end > 0.5:
        return cue
    old, new = ([_bare(line) for line in each.lines[:10]] for each in (before, cue))
    for size in range(min(len(old), len(new)), 0, -1):
        if old[-size:] == new[:size]:
            return replace(cue, lines=cue.lines[size:])
        is_growing = new[size - 1].startswith(f"{old[-1]} ") and not ends_sentence(old[-1])
        if is_growing and old[-size:-1] == new[: size - 1]:
            return replace(cue, lines=[new[size - 1][len(old[-1]) :], *cue.lines[size:]])
    return cue


def _lines(cue: _Cue) -> Iterator[_Line]:
    who = ""
    for line in cue.lines:
        if voice := _VOICE.search(line):
            who = _bare(voice[1])
        bare = _MUSIC.sub("", _bare(line)).strip()
        for text in _SECOND_SPEAKER.split(bare) if _CHANGE.match(bare) else [bare]:
            if change := _CHANGE.match(text):
                text, who = text[change.end() :], who if voice else ""
            # Capitals mark a name only where the speech is not in capitals too.
            name = _NAME.match(text)
            if name and name[1].isupper() and (change or not text[name.end() :].isupper()):
                text, who = text[name.end() :], name[1]
            if text:
                yield _Line(cue, text, who, bool(change))


def _turns(cues: list[_Cue]) -> Iterator[Turn]:
    runs: list[list[_Line]] = []
    for line in (line for cue in cues for line in _lines(cue)):
        if runs and _goes_on(runs[-1], line):
            runs[-1].append(line)
        else:
            runs.append([line])
    for run in runs:
        block = ParagraphBuilder()
        text, reached = " ".join(line.text for line in run), 0
        for sound in _SOUND.finditer(text):
            block.write(text[reached : sound.start()])
            block.point("incident", {"desc": (sound[1] or sound[2] or "").strip()})
            reached = sound.end()
        block.write(text[reached:])
        if paragraph := block.take():
            yield Turn(run[0].who, paragraph, run[0].cue.start, run[-1].cue.end)


def _goes_on(run: list[_Line], line: _Line) -> bool:
    last = run[-1]
    if line.starts_turn or line.who not in ("", run[0].who):
        return False
    if _SOUND.fullmatch(last.text) or _SOUND.fullmatch(line.text):
        return False
    if line.cue is last.cue:
        return True
    is_cut = last.text.endswith(("...", "…")) and line.text.lstrip(".… ")[:1].islower()
    return (
        (is_cut or not ends_sentence(last.text))
        and last.cue.start <= line.cue.start < last.cue.end + _LONGEST_PAUSE
        and line.cue.end - run[0].cue.start <= _LONGEST_TURN
    )
