"""Stored models hold these hashes, so no compiler may work them out differently."""

import numpy as np

from corpusmith.core.language import Language
from corpusmith.tagging.model.feature_keys import FLAGS
from corpusmith.tagging.model.labels import Label, LabelSet
from corpusmith.tagging.model.lexical_features import LexicalFeatures
from corpusmith.tagging.model.vocabulary import TrainingVocabulary
from corpusmith.tagging.model.word_table import BulkReadings, WordTable


def mixed(key, *values):
    for value in values:
        key = ((key ^ value) * 0x2545F4914F6CDD1D + 0x632BE59BD9B4E019) % 2**64
        key ^= key >> 32
    return key


def test_keys_are_those_of_exact_arithmetic():
    labels = LabelSet({Label("NOUN"): 2, Label("VERB"): 1})
    vocabulary = TrainingVocabulary({("balam", 1): 1}, labels)
    words = WordTable(Language("und").lower, BulkReadings(None))
    found = LexicalFeatures(labels, {}).describe(words, words.types(["balot"]), vocabulary)
    expected = {
        "word": mixed(0, 0, *b"balot"),
        "length": mixed(5, 5),
        "ending": mixed(1, 0, *b"ot"),
        "infix": mixed(3, *b"alo"),
        "usual tag with its first three letters": mixed(0xE32BE59B3A9F0582, 1, 3),
    }
    keys = set((found.keys.values & ~FLAGS).view(np.uint64).tolist())
    assert [name for name, key in expected.items() if key & ~FLAGS not in keys] == []
