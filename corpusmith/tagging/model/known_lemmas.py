"""The lemmas that the training data gives its words."""

from collections.abc import Sequence

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.core.kernels import kernel
from corpusmith.core.numbering import Numbering
from corpusmith.tagging.model.feature_keys import (
    Array,
    Ragged,
    code_points,
    find,
    key_array,
    make_table,
    mix,
    mix_all,
    row,
    string_key,
)
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.model_file import WordEntry
from corpusmith.tagging.model.spellings import text_keys
from corpusmith.tagging.model.vocabulary import TrainingVocabulary
from corpusmith.tagging.model.word_table import WordTable


class KnownLemmas:
    """A word has its commonest lemma with that label or else that tag, as written or in lower case.

    One table has both: a key hashes a spelling with a label, or with the complement of a tag.
    """

    def __init__(
        self, entries: Sequence[WordEntry], labels: LabelSet, vocabulary: TrainingVocabulary
    ) -> None:
        self._labels, self._words = labels, vocabulary.numbers
        entries = [entry for entry in entries if entry.lemma not in (MISSING, "")]
        self.lemmas = code_points([entry.lemma for entry in entries])
        forms = text_keys([entry.form for entry in entries])
        numbers = key_array(entry.label for entry in entries)
        keys = np.append(mix_all(forms, numbers), mix_all(forms, ~labels.arrays().tags[numbers]))
        _, firsts = Numbering().number(keys)
        self._table = make_table(keys[firsts], np.tile(np.arange(len(entries)), 2)[firsts])

    def find(self, words: WordTable, types: Array, labels: Array) -> tuple[Array, Array]:
        """Each word's row of ``lemmas``, or -1; and whether training lacked the word."""
        forms, lowers, tags = words.arrays.forms, words.arrays.lowers, self._labels.arrays().tags
        return _find(self._table, self._words, forms, lowers, types, labels, tags)


@kernel
def _find(
    table: Array,
    words: Array,
    forms: Ragged,
    lowers: Ragged,
    types: Array,
    labels: Array,
    tags: Array,
) -> tuple[Array, Array]:
    found, is_new = np.full(len(types), -1, np.int64), np.empty(len(types), np.bool_)
    for at in range(len(types)):
        lower = string_key(0, row(lowers, types[at]))
        is_new[at] = find(words, lower) < 0
        if is_new[at]:
            continue
        for spelling in (string_key(0, row(forms, types[at])), lower):
            for kind in (labels[at], ~tags[labels[at]]):
                if found[at] < 0:
                    found[at] = find(table, mix(spelling, kind))
    return found, is_new
