"""Which words name a person, and whether a value mentions one of them."""

import re
import unicodedata
from collections.abc import Iterable

from corpusmith.metadata.transcript_speakers import Voice

_LETTERS = re.compile(r"[^\W\d_]+")
_NOBODY = re.compile(
    "speaker|spk|interviewe[er]|participant|narrator|investigator|target|child|mother|father"
    "|unknown|default|words?|phrase|sentence|utterance|text|transcription|ortho|the|and"
)
"""What transcription programs and their users put where a name could stand."""


def names_of(voice: Voice) -> list[str]:
    """A speaker's real name, and what may be a name in the file's label: "Nóra2", but not "L2"."""
    label = voice.who
    if any(map(str.isdigit, label)):
        label = " ".join(
            word for word in _LETTERS.findall(label) if len(word) > 3 or word[2:].islower()
        )
    elif label.isupper() and len(label) <= 3:
        label = ""
    return [name for name in (voice.fields.get("name", ""), label) if words_of([name])]


def words_of(names: Iterable[str]) -> frozenset[str]:
    words: set[str] = set()
    for name in names:
        parts = _LETTERS.findall(_fold(name))
        # Particles such as "de" and "Ó" name nobody, unless the name has nothing longer.
        words.update([part for part in parts if len(part) > 2] or [p for p in parts if len(p) == 2])
    return frozenset(word for word in words if not _NOBODY.fullmatch(word))


def mentions(value: str, words: frozenset[str]) -> bool:
    if not words:
        return False
    folded = _fold(value)
    # A longer name is looked for inside words too: addresses run names together.
    inside = any(word in folded for word in words if len(word) > 3)
    return inside or not words.isdisjoint(_LETTERS.findall(folded))


def _fold(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if not unicodedata.category(letter).startswith("M"))
