"""The tokeniser that revises the rules' tokens and sentences by what a treebank taught."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from corpusmith.core.gc import collector_paused
from corpusmith.core.language import Language
from corpusmith.tagging.segmentation.batch import Batch
from corpusmith.tagging.segmentation.fixed_gaps import FixedGaps
from corpusmith.tagging.segmentation.model import GapClassifier, Segmentation
from corpusmith.tagging.segmentation.reviser import TokenReviser, revised
from corpusmith.tagging.segmentation.sentence_features import (
    sentence_edges,
    sentence_features,
    sentence_gap_kinds,
)
from corpusmith.tagging.segmentation.token_features import AreWords
from corpusmith.text.tokens.tokeniser import Tokeniser, Tokens

_CHARACTERS_A_BATCH = 48_000
_TOKENS_A_BATCH = 8_000


class LearnedTokeniser(Tokeniser):
    """Loses no more than the rules do, but a token may hold a space. Threads may share one.

    Each call has a fixed cost, so give it many paragraphs at once; their results are the same.
    ``are_words`` gives the analyser's verdicts on strings, for a model that was trained with one.
    """

    def __init__(
        self, language: Language, model: Segmentation, are_words: AreWords | None = None
    ) -> None:
        super().__init__(language)
        self._model = model
        self._reviser = TokenReviser(model.tokens, are_words) if model.tokens else None
        self._fixed = FixedGaps(language, self.rules)

    def tokenise(self, text: str) -> Tokens:
        return self.tokenise_all([text])[0]

    def sentence_ends(self, tokens: Tokens) -> list[int]:
        return self.all_sentence_ends([tokens])[0]

    @collector_paused()
    def tokenise_all(self, texts: Sequence[str]) -> list[Tokens]:
        found = list(map(super().tokenise, texts))
        if reviser := self._reviser:
            concerned = [
                some.start + at
                for some in _batches(list(map(len, texts)), _CHARACTERS_A_BATCH)
                for at in reviser.concerned(Batch(found[some]))
            ]
            for some in _batches([len(texts[at]) for at in concerned], _CHARACTERS_A_BATCH):
                places = concerned[some]
                own = [found[at] for at in places], [texts[at] for at in places]
                for at, tokens in zip(places, self._revised_tokens(reviser, *own), strict=True):
                    found[at] = tokens
        return found

    @collector_paused()
    def all_sentence_ends(self, paragraphs: Sequence[Tokens]) -> list[list[int]]:
        found = list(map(super().sentence_ends, paragraphs))
        if classifier := self._model.sentences:
            for some in _batches([len(each.words) for each in paragraphs], _TOKENS_A_BATCH):
                found[some] = self._revised_ends(classifier, paragraphs[some], found[some])
        return found

    def _revised_tokens(
        self, reviser: TokenReviser, by_rules: list[Tokens], texts: Sequence[str]
    ) -> list[Tokens]:
        batch = Batch(by_rules)
        is_edge = reviser.edges(batch, self._fixed.between_characters(batch, texts))
        return by_rules if is_edge is batch.is_edge else batch.divided_at(is_edge)

    def _revised_ends(
        self, classifier: GapClassifier, paragraphs: Sequence[Tokens], ends: list[list[int]]
    ) -> list[list[int]]:
        batch = Batch(paragraphs)
        by_rules = sentence_edges(batch, ends)
        kinds = sentence_gap_kinds(batch, by_rules, self._model.classes)
        is_edge = revised(
            by_rules,
            np.isin(kinds, classifier.kinds) & ~self._fixed.between_tokens(batch, by_rules),
            classifier,
            lambda gaps: sentence_features(batch, gaps, kinds[gaps], by_rules),
        )
        # A paragraph's edges are its start, which is left out, and its sentences' ends.
        edges = np.flatnonzero(is_edge)
        firsts = np.searchsorted(edges, batch.firsts)
        positions = (
            edges[firsts[0] : firsts[-1]] - np.repeat(batch.firsts[:-1], np.diff(firsts))
        ).tolist()
        return [
            positions[first + 1 : end] for first, end in pairwise((firsts - firsts[0]).tolist())
        ]


def _batches(sizes: list[int], most: int) -> Iterator[slice]:
    start = total = 0
    for end, size in enumerate(sizes, 1):
        total += size
        if total >= most or end == len(sizes):
            yield slice(start, end)
            start, total = end, 0
