"""What a tagger's file holds of glossing."""

from dataclasses import dataclass
from math import isfinite
from typing import NamedTuple

from corpusmith.text.morphemes import split_morphemes


class GlossedWord(NamedTuple):
    """An analysis that the training data has of a word, which is in lower case."""

    word: str
    morphs: str
    gloss: str
    allomorphs: tuple[str, ...]
    """The letters of the word that stand for each morph."""
    times: int


@dataclass(frozen=True)
class GlossModel:
    """The glossed words, the commonest first, and the weights that choose among analyses."""

    words: list[GlossedWord]
    weights: dict[str, float]

    @property
    def size(self) -> int:
        """How many words of running text it was trained on."""
        return sum(word.times for word in self.words)

    def is_sound(self) -> bool:
        return all(map(isfinite, self.weights.values())) and all(
            len(split_morphemes(morphs)) == len(split_morphemes(gloss)) == len(allomorphs)
            and times > 0
            for _, morphs, gloss, allomorphs, times in self.words
        )
