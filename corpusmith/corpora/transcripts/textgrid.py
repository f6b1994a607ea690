"""Praat's TextGrid files, in the long, the short and the chronological text form."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from corpusmith.core.document import Incoming
from corpusmith.core.errors import InputError
from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.interlinear.tier_evidence import named_role
from corpusmith.corpora.interlinear.tiers import Role, Tier, given_role, tier_choices
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.source import Source
from corpusmith.corpora.transcripts import tier_names
from corpusmith.corpora.transcripts.transcription_marks import write_speech
from corpusmith.corpora.transcripts.turns import Turn, seconds, transcript, with_value
from corpusmith.text.decoding import read_text

_LONGEST_PAUSE = 1.0
"""In seconds. After a longer silence, the same speaker starts another turn."""

# Like Praat, this takes the strings and the numbers that stand free, and passes over the rest.
_VALUE = re.compile(r'"((?:[^"]|"")*+)"|(?<![^\s=])(-?\d[\d.]*(?:[eE][-+]?\d+)?)(?!\S)|!.*')
_OF_SENTENCES = (Role.TRANSLATION, Role.LITERAL, Role.NOTE, Role.REF)
_SILENCES = frozenset({"", "_", "#", "sil", "sp", "<p:>", "<sil>", "<p>", "<eps>"})


class _Interval(NamedTuple):
    start: float
    end: float
    text: str
    who: str = ""


def read_textgrid(source: Source) -> Iterator[Incoming]:
    tiers = _parse(source)
    roles = _roles(tiers, source.options.tiers)
    source.options.chosen(tier_choices(source.name, map(_described, tiers, roles)))
    by_role = [(role, name, found) for role, (name, found) in zip(roles, tiers, strict=True)]
    speakers = next((found for role, _, found in by_role if role is Role.SPEAKER), [])
    chosen = [each for each in by_role if each[0] in (Role.SPEECH, Role.WORDS)]
    starts = [interval.start for interval in speakers]
    spoken = []
    for role, name, intervals in chosen:
        for interval in intervals:
            index = bisect_right(starts, (interval.start + interval.end) / 2) - 1
            is_named = index >= 0 and speakers[index].end > interval.start
            who = tier_names.speaker_in(name) or (speakers[index].text if is_named else "")
            spoken.append((role is Role.WORDS, interval._replace(who=who)))
    turns = list(_turns(spoken))
    for role, name, intervals in by_role:
        if role not in (Role.SPEECH, Role.WORDS, Role.SPEAKER, Role.IGNORE):
            attribute = role.value if role in _OF_SENTENCES else f"{plain_name(name)}_tier"
            if strays := _annotate(turns, attribute, intervals):
                source.note_each(f'intervals on "{name}" that belong to no turn: {strays}.')
    return transcript(source, turns, {}, {})


def _roles(tiers: list[tuple[str, list[_Interval]]], given: Mapping[str, str]) -> list[Role]:
    """If the user names a tier of speech, no other is looked for."""
    roles = [given_role(name, given) for name, _ in tiers]
    free = [tier for tier, role in zip(tiers, roles, strict=True) if not role]
    spoken = [] if {Role.SPEECH, Role.WORDS} & set(roles) else _with_speech(free)

    def guess(tier: tuple[str, list[_Interval]]) -> Role:
        if any(tier[1] is intervals for _, intervals in spoken):
            return Role.WORDS if tier_names.is_words(tier[0]) else Role.SPEECH
        if tier_names.names_speakers(tier[0]):
            return Role.SPEAKER
        named = named_role(Tier(tier[0]))
        return named if named in (Role.TRANSLATION, Role.NOTE) else Role.IGNORE

    return [role or guess(tier) for role, tier in zip(roles, tiers, strict=True)]


def _described(tier: tuple[str, list[_Interval]], role: Role) -> Tier:
    described = Tier(tier[0], role=role)
    for interval in tier[1]:
        described.add(interval.text)
    return described


def _annotate(turns: list[Turn], attribute: str, intervals: list[_Interval]) -> int:
    """Give each interval's text to the turn in which its middle lies, and count the others."""
    starts, strays = [turn.start or 0 for turn in turns], 0
    for start, end, text, _ in intervals:
        index = bisect_right(starts, (start + end) / 2) - 1
        if index >= 0 and (turns[index].end or 0) > start and turns[index].paragraph.text:
            turns[index] = with_value(turns[index], attribute, text)
        else:
            strays += 1
    return strays


def _with_speech(tiers: list[tuple[str, list[_Interval]]]) -> list[tuple[str, list[_Interval]]]:
    """Transcriptions; or else words; or else every tier that may be named for a speaker."""
    usable = [
        (name, found)
        for name, found in tiers
        if tier_names.has_speech([interval.text for interval in found])
        and named_role(Tier(name)) not in (Role.TRANSLATION, Role.NOTE)
        and not (
            tier_names.is_analysis(name) or (tier_names.names_speakers(name) and len(tiers) > 1)
        )
    ]
    for test in (tier_names.is_transcription, tier_names.is_words):
        if chosen := [tier for tier in usable if test(tier[0])]:
            return chosen
    return [
        tier
        for at, tier in enumerate(usable)
        if not any(_labels(tier[1], earlier) for _, earlier in usable[:at])
    ]


def _labels(intervals: list[_Interval], others: list[_Interval]) -> bool:
    """Whether all start and end just as the others do, which two speakers would not."""
    starts, ends = {each.start for each in others}, {each.end for each in others}
    return len(intervals) > 1 and all(own.start in starts and own.end in ends for own in intervals)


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


class _Values:
    """The strings and numbers of a file, in order."""

    def __init__(self, source: Source) -> None:
        self._name, self._text = source.name, read_text(source.path, source.options.encoding)
        self._matches = (match for match in _VALUE.finditer(self._text) if match.lastindex)
        self._next = next(self._matches, None)
        self._place = 0

    def __bool__(self) -> bool:
        return self._next is not None

    def string(self) -> str:
        return self._take(1)

    def number(self) -> float:
        return max(-1e12, min(float(self._take(2)), 1e12))

    def error(self, cause: str) -> InputError:
        return InputError(self._name, cause, self._text.count("\n", 0, self._place) + 1)

    def _take(self, group: int) -> str:
        match, self._next = self._next, next(self._matches, None)
        if match is None:
            raise self.error("is cut short.")
        self._place = match.start()
        if match[group] is None or (group == 2 and match[2].count(".") > 1):
            raise self.error(f"{'a string' if group == 1 else 'a number'} should stand here.")
        return match[group].replace('""', '"').strip()


def _parse(source: Source) -> list[tuple[str, list[_Interval]]]:
    """Each interval tier's name, and its intervals that are not silent."""
    values = _Values(source)
    is_chronological = "chronological" in values.string()
    if not is_chronological and values.string() != "TextGrid":
        return []
    *_, count = values.number(), values.number(), values.number()
    tiers: list[tuple[bool, str, list[_Interval]]] = []
    for _ in range(int(count)):
        has_intervals, name = values.string() == "IntervalTier", values.string()
        _, _, size = values.number(), values.number(), 0 if is_chronological else values.number()
        tiers.append(
            (has_intervals, name, [_item(values, has_intervals) for _ in range(int(size))])
        )
    while is_chronological and values:
        if not 0 < (number := int(values.number())) <= len(tiers):
            raise values.error(f"there is no tier {number}.")
        has_intervals, _, items = tiers[number - 1]
        items.append(_item(values, has_intervals))
    return [
        (name, [each for each in items if each.text not in _SILENCES])
        for has_intervals, name, items in tiers
        if has_intervals
    ]


def _item(values: _Values, is_interval: bool) -> _Interval:
    start = values.number()
    return _Interval(start, values.number() if is_interval else start, values.string())
