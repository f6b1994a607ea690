"""ELAN's .eaf files. An annotation on a speaker's tier is a turn."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from corpusmith.core.document import Incoming
from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.source import Source
from corpusmith.corpora.transcripts import tier_names
from corpusmith.corpora.transcripts.transcription_marks import write_speech
from corpusmith.corpora.transcripts.turns import Turn, media_name, speaker_identity, transcript
from corpusmith.corpora.xml_events import read_events, root_of, text_of


@dataclass(frozen=True)
class _Tier:
    name: str
    parent: str
    participant: str
    annotations: list[Element]

    @property
    def has_speech(self) -> bool:
        return tier_names.has_speech(list(map(text_of, self.annotations)))


class _ElanFile:
    """An .eaf file's tiers, with its annotations by id and its time slots in seconds."""

    def __init__(self, root: Element) -> None:
        self.tiers = [_tier(tier) for tier in root.iter("TIER")]
        every = (annotation for tier in self.tiers for annotation in tier.annotations)
        self.by_id = {annotation.get("ANNOTATION_ID"): annotation for annotation in every}
        self.times: dict[str | None, float] = {}
        time = 0.0
        for slot in root.iter("TIME_SLOT"):
            # A slot that is not aligned takes the time of the one before it.
            if (value := slot.get("TIME_VALUE", "")).isdecimal() and len(value) < 15:
                time = int(value) / 1000
            self.times[slot.get("TIME_SLOT_ID")] = time

    def family(self, top: _Tier) -> list[_Tier]:
        """A tier and all that depend on it."""
        family = {top.name: top}
        while more := [t for t in self.tiers if t.parent in family and t.name not in family]:
            family.update((tier.name, tier) for tier in more)
        return list(family.values())

    def speech(self, top: _Tier) -> _Tier | None:
        """The tier with the words: in documentation projects the top one has only references."""
        family = [tier for tier in self.family(top) if tier.has_speech]
        named = next((tier for tier in family if tier_names.is_transcription(tier.name)), None)
        return named or (top if top.has_speech and not tier_names.is_analysis(top.name) else None)

    def aligned(self, annotation: Element) -> Element:
        """The annotation from which this one has its times."""
        for _ in self.tiers:
            annotation = self.by_id.get(annotation.get("ANNOTATION_REF", ""), annotation)
        return annotation

    def by_time(self, tier: _Tier) -> dict[Element, list[str]]:
        values = defaultdict(list)
        for annotation in tier.annotations:
            values[self.aligned(annotation)].append(text_of(annotation))
        return values

    def turns(self, top: _Tier, speech: _Tier, who: str) -> Iterator[Turn]:
        """A dependent tier with one value a turn, such as a translation, becomes an attribute."""
        others = {}
        for tier in self.family(top):
            values = self.by_time(tier)
            if tier is not speech and all(len(each) == 1 for each in values.values()):
                others[plain_name(tier.name.partition("@")[0])] = values
        for aligned, words in self.by_time(speech).items():
            block = ParagraphBuilder()
            write_speech(block, " ".join(words), who)
            if paragraph := block.take():
                start, end = (self.times.get(aligned.get(f"TIME_SLOT_REF{n}")) for n in (1, 2))
                more = {
                    name: values[aligned][0]
                    for name, values in others.items()
                    if aligned in values and name not in ("who", "start", "end")
                }
                yield Turn(who, paragraph, start, end, more)


def read_elan(source: Source) -> Iterator[Incoming]:
    root = root_of(read_events(source))
    file = _ElanFile(root)
    turns: list[Turn] = []
    speakers: dict[str, dict[str, str]] = {}
    whos: dict[str, str] = {}
    tops = [tier for tier in file.tiers if not tier.parent and tier.annotations]
    chosen = {top.name: speech for top in tops if (speech := file.speech(top))}
    for top in sorted(tops, key=lambda tier: tier_names.is_words(tier.name)):
        if not (speech := chosen.get(top.name)):
            source.note(f'the tier "{top.name}" does not seem to hold speech, and is not read.')
            continue
        participant = speech.participant or top.participant
        label = tier_names.speaker_in(speech.name) or participant or speech.name
        if tier_names.is_words(top.name) and (participant in whos or label in speakers):
            continue
        who = whos.setdefault(participant, label) if participant else label
        speakers.setdefault(who, speaker_identity(participant))
        turns += file.turns(top, speech, who)
    turns.sort(key=lambda turn: turn.start or 0)
    media = next(root.iter("MEDIA_DESCRIPTOR"), root)
    return transcript(source, turns, speakers, {"audio": media_name(media.get("MEDIA_URL", ""))})


def _tier(element: Element) -> _Tier:
    name, parent, participant = (
        element.get(key, "").strip() for key in ("TIER_ID", "PARENT_REF", "PARTICIPANT")
    )
    return _Tier(name, parent, participant, element.findall("ANNOTATION/*"))
