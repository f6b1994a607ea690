"""Praat's TextGrid files, in the long and the short text form."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from corpusmith.core.document import Incoming
from corpusmith.core.errors import InputError
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.source import Source
from corpusmith.corpora.transcripts import tier_names
from corpusmith.corpora.transcripts.transcription_marks import write_speech
from corpusmith.corpora.transcripts.turns import Turn, seconds, transcript
from corpusmith.text.decoding import read_text

_LONGEST_PAUSE = 1.0
"""In seconds. After a longer silence, the same speaker starts another turn."""

# Like Praat, this takes the strings and the numbers that stand free, and passes over the rest.
_VALUE = re.compile(r'"((?:[^"]|"")*+)"|(?<![^\s=])(-?\d[\d.]*(?:[eE][-+]?\d+)?)(?!\S)|!.*')
_SILENCES = frozenset({"", "_", "#", "sil", "sp", "<p:>", "<sil>", "<p>", "<eps>"})


class _Interval(NamedTuple):
    start: float
    end: float
    text: str
    who: str = ""


def read_textgrid(source: Source) -> Iterator[Incoming]:
    tiers = _parse(source)
    speakers = next((found for name, found in tiers if tier_names.names_speakers(name)), [])
    chosen = _with_speech(tiers)
    if len(chosen) < len(tiers):
        names = ", ".join(f'"{name}"' for name, _ in chosen) or "none"
        source.note(f"of its tiers, these are read as speech: {names}.")
    starts = [interval.start for interval in speakers]
    spoken = []
    for name, intervals in chosen:
        for interval in intervals:
            index = bisect_right(starts, (interval.start + interval.end) / 2) - 1
            is_named = index >= 0 and speakers[index].end > interval.start
            who = tier_names.speaker_in(name) or (speakers[index].text if is_named else "")
            spoken.append((tier_names.is_words(name), interval._replace(who=who)))
    return transcript(source, list(_turns(spoken)), {}, {})


def _with_speech(tiers: list[tuple[str, list[_Interval]]]) -> list[tuple[str, list[_Interval]]]:
    """Transcriptions; or else words; or else every tier that may be named for a speaker."""
    usable = [
        (name, found)
        for name, found in tiers
        if tier_names.has_speech([interval.text for interval in found])
        and not (
            tier_names.is_analysis(name) or (tier_names.names_speakers(name) and len(tiers) > 1)
        )
    ]
    for test in (tier_names.is_transcription, tier_names.is_words):
        if chosen := [tier for tier in usable if test(tier[0])]:
            return chosen
    return usable


def _turns(spoken: list[tuple[bool, _Interval]]) -> Iterator[Turn]:
    """A turn ends at a long silence, or when another speaks, unless its intervals are words."""
    runs: list[list[_Interval]] = []
    latest: dict[str, list[_Interval]] = {}
    for is_word, interval in sorted(spoken, key=lambda pair: pair[1]):
        run = latest.get(interval.who)
        if run and interval.start - run[-1].end < _LONGEST_PAUSE and (is_word or run is runs[-1]):
            run.append(interval)
        else:
            runs.append([interval])
            latest[interval.who] = runs[-1]
    for run in runs:
        block = ParagraphBuilder()
        reached = run[0].start
        for interval in run:
            if interval.start - reached >= 0.001:
                block.point("pause", {"dur": seconds(interval.start - reached)})
            write_speech(block, f"{interval.text} ", interval.who)
            reached = interval.end
        if paragraph := block.take():
            yield Turn(run[0].who, paragraph, run[0].start, reached)


def _parse(source: Source) -> list[tuple[str, list[_Interval]]]:
    """Each interval tier's name, and its intervals that are not silent."""
    text = read_text(source.path, source.options.encoding)
    matches = (match for match in _VALUE.finditer(text) if match.lastindex)
    place = 0

    def take(group: int) -> str:
        nonlocal place
        match = next(matches, None)
        if match is None:
            raise InputError(source.name, "is cut short.", text.count("\n", 0, place) + 1)
        place = match.start()
        if match[group] is None or (group == 2 and match[2].count(".") > 1):
            cause = f"{'a string' if group == 1 else 'a number'} should stand here."
            raise InputError(source.name, cause, text.count("\n", 0, place) + 1)
        return match[group].replace('""', '"').strip()

    def number() -> float:
        return max(-1e12, min(float(take(2)), 1e12))

    _, kind = take(1), take(1)
    if kind != "TextGrid":
        return []
    tiers = []
    *_, count = number(), number(), number()
    for _ in range(int(count)):
        kind, name, _, _, size = take(1), take(1), number(), number(), int(number())
        if kind == "IntervalTier":
            found = [_Interval(number(), number(), take(1)) for _ in range(size)]
            tiers.append((name, [each for each in found if each.text not in _SILENCES]))
        else:
            for _ in range(size):
                number()
                take(1)
    return tiers
