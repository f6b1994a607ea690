"""Transcriber's .trs files."""

import math
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from corpusmith.core.document import Incoming, Region
from corpusmith.core.errors import InputError
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.source import Source
from corpusmith.corpora.transcripts.transcription_marks import event_name, write_speech
from corpusmith.corpora.transcripts.turns import (
    Turn,
    media_name,
    seconds,
    speaker_identity,
    transcript,
)
from corpusmith.corpora.xml_events import read_events, root_of


def read_transcriber(source: Source) -> Iterator[Incoming]:
    root = root_of(read_events(source))
    topics = {topic.get("id"): topic.get("desc", "") for topic in root.iter("Topic")}
    turns: list[Turn] = []
    for number, section in enumerate(root.iter("Section")):
        about = {"type": section.get("type", ""), "topic": topics.get(section.get("topic"), "")}
        region = Region("div", number, {name: value for name, value in about.items() if value})
        for turn in section.iter("Turn"):
            turns += _turns(turn, region, source)
    episode = next(root.iter("Episode"), root)
    fields = {
        "audio": media_name(root.get("audio_filename", "")),
        "source": episode.get("program", ""),
        "date": episode.get("air_date", ""),
    }
    speakers = {speaker.get("id", ""): _speaker(speaker) for speaker in root.iter("Speaker")}
    return transcript(source, turns, speakers, fields)


def _speaker(speaker: Element) -> dict[str, str]:
    kind = speaker.get("type", "")
    return {
        **speaker_identity(speaker.get("name", "").strip()),
        "sex": kind if kind in ("male", "female") else "",
        "role": kind if kind == "child" else "",
        # What Transcriber calls the dialect is only "native" or "nonnative".
        "nativeness": speaker.get("dialect", ""),
        "dialect": speaker.get("accent", ""),
    }


def _time(element: Element, name: str, source: Source) -> float | None:
    if not (value := element.get(name)):
        return None
    try:
        time = float(value.replace(",", "."))
    except ValueError:
        time = math.nan
    if not math.isfinite(time):
        raise InputError(source.name, f'"{value}" is not a time in seconds.', f"<{element.tag}>")
    return time


def _turns(turn: Element, section: Region, source: Source) -> Iterator[Turn]:
    """One for each speaker: Transcriber puts those who speak at once into a single turn."""
    whos = turn.get("speaker", "").split() or [""]
    blocks = {who: ParagraphBuilder() for who in whos}
    start, end = _time(turn, "startTime", source), _time(turn, "endTime", source)
    who = whos[0]
    silent_since: float | None = None
    write_speech(blocks[who], turn.text or "", who)
    for child in turn:
        if child.tag == "Sync":
            now = _time(child, "time", source)
            _add_pause(blocks[who], silent_since, now)
            silent_since = now
        elif child.tag == "Who":
            who = dict(zip(map(str, range(1, 100)), whos, strict=False)).get(
                child.get("nb", ""), who
            )
        elif child.tag != "Background":
            _add_event(blocks[who], child, who)
            silent_since = None
        write_speech(blocks[who], child.tail or "", who)
        if (child.tail or "").strip():
            silent_since = None
    _add_pause(blocks[who], silent_since, end)
    manner = {name: turn.get(name, "") for name in ("mode", "channel", "fidelity")}
    for who, block in blocks.items():
        if paragraph := block.take():
            yield Turn(who, paragraph, start, end, manner, section)


def _add_pause(block: ParagraphBuilder, since: float | None, until: float | None) -> None:
    """A stretch between two time marks with nothing in it."""
    if since is not None and until is not None and since < until:
        block.point("pause", {"dur": seconds(until - since)})


def _add_event(block: ParagraphBuilder, event: Element, who: str) -> None:
    description, kind = event.get("desc", "").strip(), event.get("type", "noise")
    name = {"Vocal": "vocal", "Comment": "note"}.get(event.tag)
    name = name or (event_name(description) if kind == "noise" else "incident")
    values = {"desc": description, "type": "" if kind == "noise" else kind, "who": who}
    values = {key: value for key, value in values.items() if value}
    extent = event.get("extent")
    if extent == "begin":
        block.begin(name, values)
    elif extent == "end":
        block.end(name)
    elif extent == "previous" and block.position:
        block.mark(name, block.last_word(), values)
    else:
        block.point(name, values)
