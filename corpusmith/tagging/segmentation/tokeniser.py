"""The tokeniser that revises the rules' tokens and sentences by what a treebank taught."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, pairwise

import numpy as np

from corpusmith.core.gc import collector_paused
from corpusmith.core.language import Language
from corpusmith.core.portions import filled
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
from corpusmith.text.tokens.batch import TokenBatch, Tokens
from corpusmith.text.tokens.tokeniser import Tokeniser

_TOKENS_A_BATCH = 16_000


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
        return self.all_sentence_ends(TokenBatch.of([tokens]))[0]

    @collector_paused()
    def tokenise_all(self, texts: Sequence[str]) -> TokenBatch:
        found, changes = super().tokenise_all(texts), dict[int, Tokens]()
        if reviser := self._reviser:
            for some in _portions(found, reviser.concerned(found)):
                batch = Batch(found.only(some))
                is_fixed = self._fixed.between_characters(batch, [texts[at] for at in some])
                is_edge = reviser.edges(batch, is_fixed)
                if (is_changed := batch.changed_by(is_edge)).any():
                    divided = zip(some, batch.divided_at(is_edge), strict=True)
                    changes.update(compress(divided, is_changed))
        return found.with_paragraphs(changes)

    @collector_paused()
    def all_sentence_ends(self, paragraphs: TokenBatch) -> list[list[int]]:
        found = super().all_sentence_ends(paragraphs)
        if classifier := self._model.sentences:
            for some in _portions(paragraphs, range(len(paragraphs))):
                own = slice(some[0], some[-1] + 1)
                found[own] = self._revised_ends(classifier, paragraphs.only(some), found[own])
        return found

    def _revised_ends(
        self, classifier: GapClassifier, paragraphs: TokenBatch, ends: list[list[int]]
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


def _portions(batch: TokenBatch, paragraphs: Iterable[int]) -> Iterator[list[int]]:
    return filled(paragraphs, np.diff(batch.bounds).tolist().__getitem__, _TOKENS_A_BATCH)
