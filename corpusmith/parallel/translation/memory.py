"""A translation memory: aligned sentences, looked up whole, by likeness, or by a run of words."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import extractOne

from corpusmith.core.language import Language
from corpusmith.text.normalise import search_key

LEAST_LIKENESS = 0.8
"""The share of a sentence's words that a remembered one must have in the same places."""


class Example(NamedTuple):
    """A sentence with its translation. A link holds a word's place in each."""

    source: Sequence[str]
    target: Sequence[str]
    links: Sequence[tuple[int, int]]
    source_text: str
    target_text: str

    def reversed(self) -> "Example":
        links = [(second, first) for first, second in self.links]
        return Example(self.target, self.source, links, self.target_text, self.source_text)


class Memory:
    """Examples whose source is in ``language``. Its words are compared without their capitals."""

    def __init__(self, language: Language, examples: Iterable[Example]) -> None:
        self._language = language
        self.examples = [example for example in examples if example.source and example.target]
        self._keys = [self.keys(example.source) for example in self.examples]
        self.places: dict[str, list[tuple[int, int]]] = {}
        """Where each word stands: the example's number, and the word's."""
        for number, keys in enumerate(self._keys):
            for at, key in enumerate(keys):
                self.places.setdefault(key, []).append((number, at))

    def keys(self, words: Sequence[str]) -> tuple[str, ...]:
        return tuple(self._language.lower(search_key(word)) for word in words)

    def nearest(self, words: Sequence[str]) -> tuple[Example, float] | None:
        """The closest example by edit distance over words, and its likeness, if that is enough."""
        found = extractOne(
            self.keys(words),
            self._keys,
            scorer=Levenshtein.normalized_similarity,
            score_cutoff=LEAST_LIKENESS,
        )
        return (self.examples[found[2]], found[1]) if found else None

    def occurrences(self, phrase: tuple[str, ...]) -> Iterator[tuple[Example, int]]:
        """Each example that has these keys in a row, with the place of the first."""
        rarest = min(range(len(phrase)), key=lambda at: len(self.places.get(phrase[at], ())))
        for number, at in self.places.get(phrase[rarest], ()):
            start = at - rarest
            if start >= 0 and self._keys[number][start : start + len(phrase)] == phrase:
                yield self.examples[number], start
