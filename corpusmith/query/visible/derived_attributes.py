"""Columns for the attributes that Sketch Engine's users expect: ``lc``, ``lemma_lc``, ``lempos``.

They are made in memory when a list or a sort asks for one, and are never stored.
"""

import numpy as np

from corpusmith.query.folding import Folding
from corpusmith.query.index.column import Column
from corpusmith.query.index.lexicon import narrowest
from corpusmith.query.positions import Ints

LEMPOS = "lempos"
_TAGS = {
    "-x": (),
    "-n": ("NOUN", "PROPN"),
    "-v": ("VERB", "AUX"),
    "-j": ("ADJ",),
    "-a": ("ADV",),
    "-d": ("PRON",),
    "-i": ("ADP",),
    "-c": ("CCONJ", "SCONJ"),
    "-m": ("NUM",),
}
"""The suffixes of a lempos, with their universal tags. The first stands for every other tag."""
SUFFIXES = tuple(_TAGS)


def lowered_column(source: Column, folding: Folding) -> Column:
    lowered = Column.of([folding.lowered(value) for value in source.lexicon.values()])
    return source.translated(lowered.lexicon, lowered.ids.astype(narrowest(len(lowered.lexicon))))


def lempos_column(lemma: Column, upos: Column) -> Column:
    suffixes, lemmas = suffix_numbers(upos)[upos.ids], lemma.lexicon.values()
    is_used = np.zeros((len(lemmas), len(SUFFIXES)), bool)
    ids = lemma.ids
    is_used[ids, suffixes] = True
    joined = Column.of([lemmas[own] + SUFFIXES[n] for own, n in np.argwhere(is_used).tolist()])
    table = np.zeros(is_used.shape, narrowest(len(joined.lexicon)))
    table[is_used] = joined.ids
    return Column.of_ids(joined.lexicon, table[ids, suffixes])


def suffix_numbers(upos: Column) -> Ints:
    """For each tag of the lexicon, the place of its suffix in ``SUFFIXES``."""
    numbers = {tag: number for number, tags in enumerate(_TAGS.values()) for tag in tags}
    return np.array([numbers.get(tag, 0) for tag in upos.lexicon.values()], np.uint8)
