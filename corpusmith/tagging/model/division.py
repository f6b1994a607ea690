"""Divides written words into syntactic ones, as the training data does."""

from itertools import accumulate, chain, pairwise

import numpy as np

from corpusmith.core.language import Language
from corpusmith.tagging.model.feature_keys import (
    Array,
    Ragged,
    find_all,
    gather,
    key_array,
    make_table,
    row_starts,
)
from corpusmith.tagging.model.growing import GrowingArray, GrowingRagged
from corpusmith.tagging.model.lemmatiser_input import split_requests
from corpusmith.tagging.model.lemmatiser_kernels import DIVIDER
from corpusmith.tagging.model.model_file import Model
from corpusmith.tagging.model.spellings import spelling_keys, strings, text_keys
from corpusmith.tagging.model.vocabulary import TrainingVocabulary
from corpusmith.tagging.model.word_table import WordTable
from corpusmith.tagging.segmentation.reviser import TokenReviser


class Divider:
    """A word of the training data is divided as there, and any other by the learned rules.

    Each type is divided once. Its parts, which are types too, are a row of ``_parts``.
    """

    def __init__(self, model: Model, vocabulary: TrainingVocabulary, language: Language) -> None:
        self._model, self._language = model, language
        listed = text_keys(list(model.splits))
        keys = np.append(listed, np.setdiff1d(vocabulary.keys, listed, assume_unique=True))
        self._trained = make_table(keys, np.arange(len(keys)))
        """The words of the training data, and first those that it divides."""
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
            self._extend(np.array(list(divided)), Ragged(row_starts(parts), of_parts))

    def _extend(self, types: Array, parts: Ragged) -> None:
        self._rows.rows[types] = np.arange(len(self._parts), len(self._parts) + len(types))
        self._parts.extend(parts)

    def _divided(self, words: WordTable, types: Array) -> dict[int, list[str]]:
        """The parts of those types that have several."""
        splitter, splits = self._model.splitter, self._model.splits
        assert splitter
        numbers = find_all(self._trained, spelling_keys(gather(words.arrays.lowers, types)))
        listed, unknown = types[(numbers >= 0) & (numbers < len(splits))], types[numbers < 0]
        results = splitter.rewrite(split_requests(words, unknown))
        dividers = (results.values == ord(DIVIDER)).nonzero()[0]
        places = results.starts.searchsorted(dividers, "right") - 1
        found = dict(
            zip(listed.tolist(), map(splits.__getitem__, words.lowers(listed)), strict=True)
        )
        for word, result in zip(
            unknown[places].tolist(), strings(gather(results, places)), strict=True
        ):
            if all(parts := result.split(DIVIDER)):
                found[word] = parts
        forms = words.forms(key_array(found))
        found = dict(zip(found, map(self._recased, forms, found.values()), strict=True))
        if self._cutter:
            self._cut_again(self._cutter, words, unknown, found)
        return found

    def _cut_again(
        self, cutter: TokenReviser, words: WordTable, types: Array, found: dict[int, list[str]]
    ) -> None:
        """Edit rules are better than the cutter only where their parts do not spell the word."""
        forms = dict(zip(types.tolist(), words.forms(types), strict=True))
        cut = [word for word in forms if word not in found or self._spell(found[word], forms[word])]
        for word, parts in zip(cut, cutter.parts(words.lowers(key_array(cut))), strict=True):
            found.pop(word, None)
            if len(parts) > 1:
                found[word] = self._recased(forms[word], parts)

    def _spell(self, parts: list[str], word: str) -> bool:
        return self._language.lower("".join(parts)) == self._language.lower(word)

    def _recased(self, word: str, parts: list[str]) -> list[str]:
        first = word[: len(parts[0])]
        if self._language.lower(first) != parts[0]:
            first = self._language.capitalise(parts[0]) if word[0].isupper() else parts[0]
        return [first, *parts[1:]]
