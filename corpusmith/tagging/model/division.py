"""Divides written words into syntactic ones, as the training data does."""

from itertools import accumulate, chain, pairwise

import numpy as np

from corpusmith.core.language import Language
from corpusmith.tagging.model.feature_keys import Array, Ragged, gather, row_starts
from corpusmith.tagging.model.growing import GrowingArray, GrowingRagged
from corpusmith.tagging.model.lemmatiser_input import split_requests
from corpusmith.tagging.model.lemmatiser_kernels import DIVIDER
from corpusmith.tagging.model.model_file import Model
from corpusmith.tagging.model.spellings import strings
from corpusmith.tagging.model.vocabulary import TrainingVocabulary
from corpusmith.tagging.model.word_table import WordTable
from corpusmith.tagging.segmentation.reviser import TokenReviser


class Divider:
    """A word of the training data is divided as there, and any other by the learned rules.

    Each type is divided once. Its parts, which are types too, are a row of ``_parts``.
    """

    def __init__(self, model: Model, vocabulary: TrainingVocabulary, language: Language) -> None:
        self._model, self._vocabulary, self._language = model, vocabulary, language
        cuts = model.segmentation.parts if model.segmentation else None
        self._cutter = TokenReviser(cuts) if cuts else None
        self.clear()

    def clear(self) -> None:
        self._rows, self._parts = GrowingArray(np.int64), GrowingRagged()

    def parts(self, words: WordTable, types: Array) -> Ragged:
        """The types of each word's parts."""
        self._rows.fill_to(len(words), -1)
        if new := list(dict.fromkeys(types[self._rows.rows[types] < 0].tolist())):
            self._add(words, np.array(new))
        return gather(self._parts.rows, self._rows.rows[types])

    def as_written(self, word: str, parts: list[str]) -> list[str]:
        """Parts that spell the word keep all its capitals."""
        bounds = list(accumulate(map(len, parts), initial=0))
        if bounds[-1] != len(word) or not self._spell(parts, word):
            return parts
        return [word[start:end] for start, end in pairwise(bounds)]

    def _add(self, words: WordTable, types: Array) -> None:
        divided = self._divided(words, types)
        self._extend(types, Ragged(np.arange(len(types) + 1), types))
        if parts := list(divided.values()):
            of_parts = words.types(list(chain.from_iterable(parts)))
            self._extend(types[list(divided)], Ragged(row_starts(parts), of_parts))

    def _extend(self, types: Array, parts: Ragged) -> None:
        self._rows.rows[types] = np.arange(len(self._parts), len(self._parts) + len(types))
        self._parts.extend(parts)

    def _divided(self, words: WordTable, types: Array) -> dict[int, list[str]]:
        """The parts of those types that have several, by place."""
        splitter, splits = self._model.splitter, self._model.splits
        assert splitter
        forms, lowers = words.forms(types), words.lowers(types)
        found = {at: splits[lower] for at, lower in enumerate(lowers) if lower in splits}
        is_seen = map(self._vocabulary.words.__contains__, lowers)
        unknown = [at for at, seen in enumerate(is_seen) if not (seen or at in found)]
        spellings = ([each[at] for at in unknown] for each in (forms, lowers))
        results = strings(splitter.rewrite(split_requests(words, types[unknown], *spellings)))
        for at, result in zip(unknown, results, strict=True):
            if DIVIDER in result and all(parts := result.split(DIVIDER)):
                found[at] = parts
        found = {at: self._recased(forms[at], parts) for at, parts in found.items()}
        if self._cutter:
            # Edit rules are better only where the parts do not spell the word.
            cut = [at for at in unknown if at not in found or self._spell(found[at], forms[at])]
            for at, parts in zip(cut, self._cutter.parts([lowers[at] for at in cut]), strict=True):
                found.pop(at, None)
                if len(parts) > 1:
                    found[at] = self._recased(forms[at], parts)
        return found

    def _spell(self, parts: list[str], word: str) -> bool:
        return self._language.lower("".join(parts)) == self._language.lower(word)

    def _recased(self, word: str, parts: list[str]) -> list[str]:
        first = word[: len(parts[0])]
        if self._language.lower(first) != parts[0]:
            first = self._language.capitalise(parts[0]) if word[0].isupper() else parts[0]
        return [first, *parts[1:]]
