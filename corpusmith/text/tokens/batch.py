"""The tokens of one paragraph as strings, and those of many as arrays of ids."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.columns import CodedColumn
from corpusmith.text.tokens.vocabulary import Ids, Question, Vocabulary

Places = NDArray[np.intp]


@dataclass
class Tokens:
    """Tokens that give their text back, with each run of white space as one space."""

    words: list[str] = field(default_factory=list)
    glued: list[int] = field(default_factory=list)
    """The positions of the tokens that no space follows."""


@dataclass(frozen=True, eq=False)
class TokenBatch:
    """Paragraphs end to end. Paragraph ``n`` has the tokens from ``bounds[n]`` to the next bound.

    A paragraph may be empty, and its last token is never glued.
    """

    vocabulary: Vocabulary
    ids: Ids
    is_glued: NDArray[np.bool_]
    bounds: Places

    @classmethod
    def of(cls, paragraphs: Sequence[Tokens], vocabulary: Vocabulary | None = None) -> TokenBatch:
        vocabulary = vocabulary or Vocabulary()
        ids = vocabulary.ids(list(chain.from_iterable(each.words for each in paragraphs)))
        bounds = np.cumsum([0, *(len(each.words) for each in paragraphs)])
        pairs = zip(bounds.tolist(), paragraphs, strict=False)
        is_glued = np.zeros(len(ids), bool)
        is_glued[[start + at for start, each in pairs for at in each.glued]] = True
        return cls(vocabulary, ids, is_glued, bounds)

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def __getitem__(self, paragraph: int) -> Tokens:
        start, end = self.bounds[paragraph : paragraph + 2]
        return Tokens(self.between(start, end), self.is_glued[start:end].nonzero()[0].tolist())

    def __iter__(self) -> Iterator[Tokens]:
        words, extents = self.between(0, len(self.ids)), pairwise(self.bounds.tolist())
        pairs = zip(extents, self.by_paragraph(self.is_glued), strict=True)
        return (Tokens(words[start:end], glued) for (start, end), glued in pairs)

    @property
    def words(self) -> CodedColumn:
        return CodedColumn(self.vocabulary.words, self.ids)

    def word(self, position: int) -> str:
        return self.vocabulary.words[self.ids.item(position)]

    def between(self, start: int, end: int) -> list[str]:
        return list(map(self.vocabulary.words.__getitem__, self.ids[start:end].tolist()))

    def answers(self, question: Question) -> Ids:
        """For each token."""
        return self.vocabulary.answers(question, self.ids)

    def by_paragraph(self, is_chosen: NDArray[np.generic], shift: int = 0) -> list[list[int]]:
        """The positions of the chosen tokens, counted from the start of their paragraphs."""
        chosen = np.flatnonzero(is_chosen)
        firsts = np.searchsorted(chosen, self.bounds)
        positions = (chosen + shift - self.bounds[:-1].repeat(np.diff(firsts))).tolist()
        return [positions[first:last] for first, last in pairwise(firsts.tolist())]

    def has(self, is_chosen: NDArray[np.generic]) -> NDArray[np.bool_]:
        """Whether each paragraph has any of the chosen tokens."""
        return np.diff(np.searchsorted(np.flatnonzero(is_chosen), self.bounds)) > 0

    def only(self, paragraphs: Sequence[int]) -> TokenBatch:
        """The paragraphs with these numbers, which are in order."""
        is_wanted, sizes = np.zeros(len(self), bool), np.diff(self.bounds)
        is_wanted[paragraphs] = True
        kept, bounds = is_wanted.repeat(sizes), np.append(0, sizes[is_wanted].cumsum())
        return TokenBatch(self.vocabulary, self.ids[kept], self.is_glued[kept], bounds)

    def with_paragraphs(self, changes: Mapping[int, Tokens]) -> TokenBatch:
        """With other tokens in some paragraphs, whose numbers are in order."""
        if not changes:
            return self
        new = TokenBatch.of(list(changes.values()), self.vocabulary)
        sizes, is_changed = np.diff(self.bounds), np.zeros(len(self), bool)
        is_changed[list(changes)] = True
        is_kept = ~is_changed.repeat(sizes)
        sizes[is_changed] = np.diff(new.bounds)
        is_new = is_changed.repeat(sizes)
        ids, is_glued = np.empty(len(is_new), np.int32), np.empty(len(is_new), bool)
        ids[is_new], ids[~is_new] = new.ids, self.ids[is_kept]
        is_glued[is_new], is_glued[~is_new] = new.is_glued, self.is_glued[is_kept]
        return TokenBatch(self.vocabulary, ids, is_glued, np.append(0, sizes.cumsum()))

    def with_stretches(self, changes: Mapping[tuple[int, int], Tokens]) -> TokenBatch:
        """With other tokens from each start up to its end: in order, and inside a paragraph."""
        if not changes:
            return self
        cuts = np.union1d(self.bounds, list(changes))
        numbers = np.searchsorted(cuts, [start for start, _ in changes]).tolist()
        by_number = dict(zip(numbers, changes.values(), strict=True))
        pieces = replace(self, bounds=cuts).with_paragraphs(by_number)
        return replace(pieces, bounds=pieces.bounds[np.searchsorted(cuts, self.bounds)])
