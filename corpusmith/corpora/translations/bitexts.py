"""What the writers of parallel text are given."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class Version:
    """What may be handed on of a text in one language."""

    language: str
    licence: str
    sentences: Sequence[str]
    """Each with the space that follows it, if one does."""

    def text_of(self, sentences: range) -> str:
        return " ".join("".join(self.sentences[sentences.start : sentences.stop]).split())


class Link(NamedTuple):
    """Sentences of an original, and those of a translation."""

    original: range
    translation: range
    confidence: float


@dataclass(frozen=True)
class ParallelText:
    """An original with its translations, each with its links in the original's order."""

    id: str
    original: Version
    translations: Sequence[tuple[Version, Sequence[Link]]]
