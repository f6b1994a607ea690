"""Tells by their names and content which tiers of ELAN and Praat hold what was said."""

import re
from collections.abc import Sequence

_TRANSCRIPTION = frozenset(
    {"ipu", "ipus", "orth", "ortho", "orthography", "phrase", "phrases", "po", "sentence"}
    | {"sentences", "speech", "text", "transcript", "transcription", "tx", "txt", "utterance"}
    | {"utterances"}
)
_ANALYSIS = frozenset(
    {"comment", "comments", "ft", "gaze", "ge", "gesture", "gestures", "gloss", "glosses", "gls"}
    | {"kan", "lemma", "mau", "mb", "morph", "note", "notes", "phon", "phone", "phoneme"}
    | {"phonemes", "phones", "phono", "pitch", "pos", "ref", "segment", "segments", "segnum"}
    | {"syl", "syll", "syllable", "syllables", "title", "tone", "tones", "translation"}
)
_WORDS = frozenset({"ort", "word", "words"})
_SPEAKER = frozenset({"speaker", "speakers", "spk", "locuteur"})
_NAME_PART = re.compile(r"[^\W_]+")


def _parts(name: str) -> set[str]:
    return set(_NAME_PART.findall(name.lower()))


def is_analysis(name: str) -> bool:
    return bool(_parts(name) & _ANALYSIS)


def is_transcription(name: str) -> bool:
    return bool(_parts(name) & _TRANSCRIPTION) and not is_analysis(name) and not is_words(name)


def is_words(name: str) -> bool:
    return bool(_parts(name) & _WORDS) and not is_analysis(name)


def names_speakers(name: str) -> bool:
    return name.strip().lower() in _SPEAKER


def has_speech(values: Sequence[str]) -> bool:
    """Whether most values have letters, and so are not measurements or empty."""
    filled = [value for value in values if value.strip()]
    return sum(any(map(str.isalpha, value)) for value in filled) > len(filled) / 2


def speaker_in(name: str) -> str:
    """The speaker in a name such as ``tx@ANC`` or ``ANC - words``; empty if there is none."""
    if "@" in name:
        return name.rpartition("@")[2].strip()
    kinds = _TRANSCRIPTION | _WORDS
    return _NAME_PART.sub(lambda part: "" if part[0].lower() in kinds else part[0], name).strip(
        " -_"
    )
