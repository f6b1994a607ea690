"""The words of the training data, and the labels that each had."""

from collections.abc import Mapping

import numpy as np

from corpusmith.core.numbering import Numbering
from corpusmith.tagging.model.feature_keys import (
    Ragged,
    find_all,
    gather,
    key_array,
    make_table,
)
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.similar_words import similar_word_table
from corpusmith.tagging.model.spellings import letters_of, spelling_keys, text_keys

Seen = tuple[tuple[int, int], ...]
"""A word's labels in training and their counts, the commonest first."""


class TrainingVocabulary:
    """Words are in lower case, and are numbered from one: zero is any word that training lacked.

    ``keys`` has the hashes of the words, and the table ``numbers`` leads from those to their
    numbers. ``labels`` has a row for each number, and ``counts`` goes with its values. ``similar``
    serves ``similar_words``.
    """

    def __init__(self, counts: Mapping[tuple[str, int], int], labels: LabelSet) -> None:
        spellings = letters_of([word for word, _ in counts])
        own, times = key_array(label for _, label in counts), key_array(counts.values())
        keys = spelling_keys(spellings)
        words, firsts = Numbering().number(keys)
        order = np.lexsort((own, -times, words))
        starts = words[order].searchsorted(np.arange(-1, len(firsts) + 1))
        self.labels, self.counts = Ragged(starts, own[order]), times[order]
        self.keys = keys[firsts]
        self.numbers = make_table(self.keys, np.arange(1, len(firsts) + 1))
        commonest, tags = self.labels.values[starts[1:-1]], labels.arrays().tags
        self.similar = similar_word_table(gather(spellings, firsts), commonest, tags)

    def seen(self, word: str) -> Seen:
        return self.seen_by_number(max(find_all(self.numbers, text_keys([word])).item(), 0))

    def seen_by_number(self, number: int) -> Seen:
        own = slice(*self.labels.starts[number : number + 2].tolist())
        return tuple(zip(self.labels.values[own].tolist(), self.counts[own].tolist(), strict=True))
