"""Applies a trained parser to sentences of tagged syntactic words."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from corpusmith.tagging.parsing.features import FeatureNumbers, Lower, Word
from corpusmith.tagging.parsing.model import ParserModel
from corpusmith.tagging.parsing.network import Batch, Network, one_thread

LONGEST = 250
"""The most words that are parsed together: time and memory grow with the square of their number."""
UNSPECIFIED = "dep"
_BATCH_WORDS = 1500


class Parse(NamedTuple):
    """A tree. Heads count the sentence's words from 1; just one word has 0, and is the root."""

    heads: list[int]
    relations: list[str]


class Parser:
    """Gives every sentence a tree. Threads may share one.

    A sentence of over ``LONGEST`` words is parsed in pieces, cut after punctuation if there is any.
    The root of each later piece depends on that of the first, with an unspecified relation.
    """

    def __init__(self, model: ParserModel, lower: Lower) -> None:
        self._network, self._relations = Network(model), model.relations
        self._numbers = FeatureNumbers(model.features, lower)

    def parse(self, sentences: Sequence[Sequence[Word]]) -> list[Parse]:
        by_sentence = [list(_pieces(sentence)) for sentence in sentences]
        pieces = [piece for each in by_sentence for piece in each]
        parses: dict[int, Parse] = {}
        for chosen in _batches(pieces):
            parses.update(zip(chosen, self._batch([pieces[at] for at in chosen]), strict=True))
        in_order = map(parses.__getitem__, range(len(pieces)))
        return [_joined(islice(in_order, len(each))) for each in by_sentence]

    def _batch(self, pieces: list[Sequence[Word]]) -> Iterator[Parse]:
        starts = np.cumsum([0, *(len(piece) + 1 for piece in pieces)], dtype=np.int64)
        with one_thread():
            rows, numbers = self._network.parse(Batch(self._numbers.bags(pieces), starts))
        heads = (rows - starts[:-1].repeat(np.diff(starts))).tolist()
        relations = list(map(self._relations.__getitem__, numbers.tolist()))
        for start, end in pairwise(starts.tolist()):
            yield Parse(heads[start + 1 : end], relations[start + 1 : end])


def _pieces(words: Sequence[Word]) -> Iterator[Sequence[Word]]:
    start = 0
    while len(words) - start > LONGEST:
        ends = range(start + LONGEST, start + LONGEST // 2, -1)
        end = next((at for at in ends if words[at - 1].upos == "PUNCT"), ends[0])
        yield words[start:end]
        start = end
    if words:
        yield words[start:]


def _batches(pieces: list[Sequence[Word]]) -> Iterator[list[int]]:
    batch, size = [], 0
    for at in sorted(range(len(pieces)), key=lambda at: -len(pieces[at])):
        batch.append(at)
        size += len(pieces[at])
        if size >= _BATCH_WORDS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _joined(pieces: Iterator[Parse]) -> Parse:
    heads, relations = next(pieces, Parse([], []))
    for piece in pieces:
        offset, root = len(heads), heads.index(0) + 1
        heads += [head + offset if head else root for head in piece.heads]
        relations += piece.relations
        relations[offset + piece.heads.index(0)] = UNSPECIFIED
    return Parse(heads, relations)
