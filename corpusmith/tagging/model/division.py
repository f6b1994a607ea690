"""Divides written words into syntactic ones, as the training data does."""

from itertools import accumulate, chain, pairwise

import numpy as np

from corpusmith.core.language import Language
from corpusmith.tagging.model.feature_keys import Array, Ragged, runs
from corpusmith.tagging.model.growing import GrowingArray
from corpusmith.tagging.model.lemmatiser_input import split_requests
from corpusmith.tagging.model.lemmatiser_kernels import DIVIDER
from corpusmith.tagging.model.lexical_features import TrainingVocabulary
from corpusmith.tagging.model.model_file import Model
from corpusmith.tagging.model.word_table import WordTable, distinct
from corpusmith.tagging.segmentation.reviser import TokenReviser


class Divider:
    """A word of the training data is divided as there, and any other by the learned rules.

    Each type is divided once. Its parts, which are types too, are a run in ``_parts``.
    """

    def __init__(self, model: Model, vocabulary: TrainingVocabulary, language: Language) -> None:
        self._model, self._seen, self._language = model, vocabulary.seen, language
        cuts = model.segmentation.parts if model.segmentation else None
        self._cutter = TokenReviser(cuts) if cuts else None
        self.clear()

    def clear(self) -> None:
        self._runs, self._parts = GrowingArray(np.int64, 2), GrowingArray(np.int64)

    def parts(self, words: WordTable, types: Array) -> Ragged:
        """The types of each word's parts."""
        self._runs.fill_to(len(words), 0)
        if len(new := distinct(types[self._runs.rows[types, 1] == 0])):
            self._add(words, new)
        starts, places = runs(*self._runs.rows.take(types, axis=0).T)
        return Ragged(starts, self._parts.rows[places])

    def as_written(self, word: str, parts: list[str]) -> list[str]:
        """Parts that spell the word keep all its capitals."""
        bounds = list(accumulate(map(len, parts), initial=0))
        if bounds[-1] != len(word) or not self._spell(parts, word):
            return parts
        return [word[start:end] for start, end in pairwise(bounds)]

    def _add(self, words: WordTable, types: Array) -> None:
        divided = self._divided(words, types)
        self._runs.rows[types, 0] = len(self._parts) + np.arange(len(types))
        self._runs.rows[types, 1] = 1
        self._parts.extend(types)
        start = len(self._parts)
        self._parts.extend(words.types(list(chain.from_iterable(divided.values()))))
        for word, parts in divided.items():
            self._runs.rows[word] = start, len(parts)
            start += len(parts)

    def _divided(self, words: WordTable, types: Array) -> dict[int, list[str]]:
        """The parts of those types that have several."""
        splitter, splits, forms = self._model.splitter, self._model.splits, words.forms.rows
        assert splitter
        lowers = dict(zip(types.tolist(), words.lowers.rows[types].tolist(), strict=True))
        found = {word: splits[lower] for word, lower in lowers.items() if lower in splits}
        unknown = [w for w, lower in lowers.items() if not (w in found or lower in self._seen)]
        requests = split_requests(words, np.array(unknown, np.int64))
        for place, result in enumerate(splitter.rewrite(requests)):
            if DIVIDER in result and all(parts := result.split(DIVIDER)):
                found[unknown[place]] = parts
        found = {word: self._recased(forms[word], parts) for word, parts in found.items()}
        if self._cutter:
            # Edit rules are better only where the parts do not spell the word.
            cut = [w for w in unknown if w not in found or self._spell(found[w], forms[w])]
            for word, parts in zip(cut, self._cutter.parts([lowers[w] for w in cut]), strict=True):
                found.pop(word, None)
                if len(parts) > 1:
                    found[word] = self._recased(forms[word], parts)
        return found

    def _spell(self, parts: list[str], word: str) -> bool:
        return self._language.lower("".join(parts)) == self._language.lower(word)

    def _recased(self, word: str, parts: list[str]) -> list[str]:
        first = word[: len(parts[0])]
        if self._language.lower(first) != parts[0]:
            first = self._language.capitalise(parts[0]) if word[0].isupper() else parts[0]
        return [first, *parts[1:]]
