"""Speakers as people: the voices that share a code, and how much each person says."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from corpusmith.core.errors import UsageError, suggest
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.metadata.records import Record
from corpusmith.metadata.word_counts import Speech, speech_by_voice


@dataclass(frozen=True)
class Speaker:
    """One person, in all the transcripts in which the same code stands for them."""

    code: str
    fields: Mapping[str, str]
    labels: tuple[str, ...]
    """What the transcripts call this speaker."""
    texts: tuple[int, ...]
    turns: int
    words: int
    seconds: float


def list_speakers(metadata: OwnerMetadata, texts: Iterable[int]) -> list[Speaker]:
    """Everyone who speaks in these texts, in order of first appearance."""
    chosen, speech = set(texts), speech_by_voice(metadata.store)
    by_code = defaultdict(list)
    for voice in metadata.voices.values():
        if voice.text in chosen:
            by_code[voice.code].append(voice)
    speakers = []
    for code, voices in by_code.items():
        said = sum((speech.get((one.text, one.who), Speech()) for one in voices), Speech())
        fields = {name: value for one in voices for name, value in one.fields.items() if value}
        labels = tuple(dict.fromkeys(one.who for one in voices))
        spoken_in = tuple(dict.fromkeys(one.text for one in voices))
        speakers.append(
            Speaker(code, fields, labels, spoken_in, said.turns, said.words, said.seconds)
        )
    return speakers


def voices_called(rows: Sequence[Record], called: str, everywhere: bool = False) -> list[Record]:
    """The voices with a code, or else with a label.

    A label in several texts may be several people, and is refused unless ``everywhere``.
    """
    if coded := [row for row in rows if row.fields["code"] == called]:
        return coded
    labelled = [row for row in rows if row.key == called]
    if not labelled:
        known = [name for row in rows[:2000] for name in (row.fields["code"], row.key)]
        raise UsageError(f'There is no speaker "{called}". {suggest(called, known)}')
    codes = list(dict.fromkeys(row.fields["code"] for row in labelled))
    if len(codes) > 1 and not everywhere:
        raise UsageError(
            f'"{called}" is a label in {len(labelled)} texts, and may be several people. Use a '
            f'code ({", ".join(codes[:5])}), or make them one with "corpusmith speakers link".'
        )
    return labelled if everywhere else voices_called(rows, codes[0])
