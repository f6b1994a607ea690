"""New words from the morphs of known ones, the likeliest first."""

import heapq
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice

from corpusmith.core.errors import CorpusmithError
from corpusmith.lexicography.expansion import models
from corpusmith.lexicography.expansion.graphs import BOUNDARY, Graph, cheapest_paths, reweighted
from corpusmith.lexicography.expansion.options import ExpansionModel, Ranking
from corpusmith.lexicography.expansion.segmentation import Segmented, segment
from corpusmith.lexicography.expansion.stem_classes import stem_class_model
from corpusmith.text.char_ngrams import LetterModel

POOL = 1_000_000
"""Reranking chooses from twenty times as many words as are wanted, but no more than this."""
MOST_LEARNED = 40_000
"""Only the most frequent words are divided, since Morfessor takes 2 ms for each."""
_LONGEST_WORD = 50

ScoredWord = tuple[float, str]
"""A word's cost, and the word with its stem's boundaries marked."""


class Expander:
    """Learns morphs from word counts, lists a model's cheapest new words, and reranks them."""

    def __init__(self, counts: Mapping[str, int]) -> None:
        self._known = counts
        usable = (word for word in counts if len(word) <= _LONGEST_WORD)
        commonest = heapq.nlargest(MOST_LEARNED, usable, key=counts.__getitem__)
        self._counts = {word: counts[word] for word in commonest}
        if not self._counts:
            raise CorpusmithError("There are no words to learn from.")

    def expand(self, size: int, model: ExpansionModel, ranking: Ranking) -> list[str]:
        """Up to ``size`` words that are not among the known ones."""
        graph = self.graph(model)
        if ranking is Ranking.REWEIGHTED:
            graph = reweighted(graph, self._trigraphs)
        is_reranked = ranking not in (Ranking.NONE, Ranking.REWEIGHTED)
        pool = max(size, min(20 * size, POOL)) if is_reranked else size
        return self.best(islice(self.candidates(graph), pool), size, ranking)

    def graph(self, model: ExpansionModel) -> Graph:
        if model is ExpansionModel.TRIGRAPHS:
            return models.trigraph_model(self._counts)
        if model is ExpansionModel.FIXED:
            return models.fixed_affix_model(self._segmented)
        if model is ExpansionModel.BIGRAM:
            return models.bigram_affix_model(self._segmented)
        return stem_class_model(self._segmented, self._counts)

    def candidates(self, graph: Graph) -> Iterator[ScoredWord]:
        """Each new word once, by its cheapest path; no more are made than are asked for."""
        seen = {*self._known}
        for cost, marked in cheapest_paths(graph):
            word = marked.replace(BOUNDARY, "")
            if word not in seen:
                seen.add(word)
                yield cost, marked

    def best(self, candidates: Iterable[ScoredWord], size: int, ranking: Ranking) -> list[str]:
        keys: dict[Ranking, Callable[[ScoredWord], float]] = {
            Ranking.TRIGRAPHS: self._by_trigraphs,
            Ranking.BOUNDARIES: self._by_boundaries,
            Ranking.MIXED: self._by_morphs_and_letters,
        }
        key = keys.get(ranking)
        chosen = heapq.nsmallest(size, candidates, key) if key else islice(candidates, size)
        return [marked.replace(BOUNDARY, "") for _, marked in chosen]

    @cached_property
    def _segmented(self) -> Sequence[Segmented]:
        return segment(self._counts)

    @cached_property
    def _trigraphs(self) -> LetterModel:
        return LetterModel(self._counts, 3)

    @cached_property
    def _letters(self) -> LetterModel:
        return LetterModel(self._counts, 6)

    def _by_trigraphs(self, candidate: ScoredWord) -> float:
        return self._trigraphs.cost(candidate[1].replace(BOUNDARY, ""))

    def _by_boundaries(self, candidate: ScoredWord) -> float:
        cost, marked = candidate
        prefix, stem, suffix = marked.split(BOUNDARY) if BOUNDARY in marked else ("", marked, "")
        grams = self._trigraphs.grams(prefix + stem + suffix)
        joints = [len(prefix)] * bool(prefix) + [len(prefix + stem)] * bool(suffix)
        return cost + self._trigraphs.cost_of(gram for at in joints for gram in grams[at : at + 2])

    def _by_morphs_and_letters(self, candidate: ScoredWord) -> float:
        cost, marked = candidate
        return cost + self._letters.cost(marked.replace(BOUNDARY, ""))
