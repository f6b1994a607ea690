"""Trains the linear-chain conditional random field (CRF) that gives each word a label.

Model. A label is a whole analysis without its lemma: UPOS, XPOS and features. There may be
thousands, most of them rare, so weights belong not to labels but to their atoms (``labels``). The
score of a label at a token is the sum of the weights of each of the token's features for each of
the label's atoms, plus a weight for each kind of hint that proposes the label. The score of a
sentence adds transition weights between neighbouring labels. The CRF is that of Lafferty, McCallum
and Pereira (2001).

Pruning. Probabilities are computed over a lattice of a few labels a token (``lattice``), in
training as in tagging. Müller, Schmid and Schütze (2013) describe such coarse-to-fine pruning for
morphological tagging.

Training. Stochastic gradient ascent on the log-likelihood, a sentence at a time, with AdaGrad,
feature dropout and a margin (``crf_kernels``). The weights after the later passes are averaged.
Features that come from the training vocabulary are computed on held-out tenths of the text.

Strong features, such as the tags that a word had in training, leave weak ones undertrained. So
three models are trained: the full one, one of bare tags without the vocabulary, and one that also
sees only the shapes of its neighbours. They share one layout of weights and are added up, which
costs nothing in tagging. Last, small weights are dropped, and the rest are rounded as the file
stores them.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from corpusmith.tagging.model.crf_kernels import Examples, train_epoch, weight_layout
from corpusmith.tagging.model.decoder import cut_long_sentences
from corpusmith.tagging.model.feature_keys import (
    FROM_VOCABULARY,
    Array,
    Ragged,
    find_all,
    half_precision,
    make_table,
)
from corpusmith.tagging.model.features import TEMPLATES, Trait, context_keys
from corpusmith.tagging.model.labels import TRANSITION_SLOTS, LabelSet
from corpusmith.tagging.model.lattice import HINT_KINDS, Weights
from corpusmith.tagging.model.lexical_features import LexicalFeatures, WordTypes
from corpusmith.tagging.model.vocabulary import TrainingVocabulary
from corpusmith.tagging.model.word_table import WordTable

# Chosen by cross-validation on the training sets of the treebanks in benchmarks/tagger.py.
_EPOCHS = 8
_RATE = 0.08
_INITIAL_SQUARES = 0.1
_DROPOUT = 0.3
_MARGIN = 3.0
_SHARES = (0.65, 0.3, 0.17)
"""Of each model in the sum. They are scaled so that confidence matches accuracy."""

PASSES = _EPOCHS * len(_SHARES)
_FOLDS = 10
_SMALL_TAGSET = 32
"""In a tagset up to this size, a feature also learns the tags that it speaks against."""
_LEAST_WEIGHT = 0.012
_LEXICON_HINT_WEIGHT = 30.0


class TrainingText(NamedTuple):
    """The tokens of all sentences, end to end. ``ends`` has the position after each sentence."""

    table: WordTable
    words: Sequence[str]
    spellings: Sequence[str]
    """The words in lower case."""
    gold: Sequence[int]
    """Each word's label, or -1 where it is not known."""
    ends: Sequence[int]


def fit_crf(
    text: TrainingText, labels: LabelSet, lexical: LexicalFeatures, advance: Callable[[int], None]
) -> tuple[Array, Weights]:
    """The sorted keys of the features, and their weights: feature ``f`` has the key ``keys[f]``.

    ``advance`` is called after each of ``PASSES`` passes.
    """
    keys, examples = _examples(text, labels, lexical)
    layout = _layout(examples, keys, labels)
    weights = _fit(examples, layout, labels, advance)
    for values in weights[2:]:
        values *= _SHARES[0]
    tags, is_tag = labels.tags_only(), weights.atoms < labels.tag_count
    tag_layout = _keeping(layout[0], is_tag), weights.atoms[is_tag]
    for share, fewer in zip(_SHARES[1:], _reduced_examples(examples, keys, labels), strict=True):
        member = _fit(fewer, tag_layout, tags, advance)
        weights.values[is_tag] += share * member.values
        weights.transitions[:] += share * member.transitions
    if _is_lexicon(text):
        # A lexicon lists all of a word's tags, which no held-out part of it could teach.
        weights.hints[0] = _LEXICON_HINT_WEIGHT
    return _without_small_weights(keys, weights)


def _is_lexicon(text: TrainingText) -> bool:
    return len(text.ends) == len(text.words)


def _examples(
    text: TrainingText, labels: LabelSet, lexical: LexicalFeatures
) -> tuple[Array, Examples]:
    bounds = np.array([0, *cut_long_sentences(text.ends)], np.int64)
    described, types = _describe_held_out(text, bounds, labels, lexical)
    contexts = context_keys(described.profiles, types, bounds[1:])
    learned = contexts[:0] if _is_lexicon(text) else contexts
    keys = np.sort(np.concatenate([described.keys.values, learned.ravel()]))
    keys = keys[np.concatenate([[True], keys[1:] != keys[:-1]])]
    table = make_table(keys, np.arange(len(keys)))
    own = Ragged(described.keys.starts, find_all(table, described.keys.values))
    contexts = find_all(table, contexts.ravel()).reshape(contexts.shape)
    return keys, Examples(own, described.hints, types, contexts, np.array(text.gold), bounds)


def _describe_held_out(
    text: TrainingText, bounds: Array, labels: LabelSet, lexical: LexicalFeatures
) -> tuple[WordTypes, Array]:
    """Describe each tenth of the text by the vocabulary of the other nine.

    So training meets unknown words, and misleading vocabulary entries, as often as tagging will.
    """
    tokens = list(zip(text.spellings, text.gold, strict=True))
    everywhere = Counter(token for token in tokens if token[1] >= 0)
    cuts = np.unique(bounds[np.searchsorted(bounds, np.linspace(0, len(tokens), _FOLDS + 1))])
    folds, types, count = [], [], 0
    for start, end in pairwise(cuts):
        elsewhere = TrainingVocabulary(everywhere - Counter(tokens[start:end]), labels)
        numbers: dict[str, int] = {}
        types += [count + numbers.setdefault(word, len(numbers)) for word in text.words[start:end]]
        folds.append(lexical.describe(text.table, text.table.types(list(numbers)), elsewhere))
        count += len(numbers)
    keys, hints, profiles = zip(*folds, strict=True)
    return WordTypes(_joined(keys), _joined(hints), np.concatenate(profiles)), np.array(
        types, np.int64
    )


def _joined(parts: Sequence[Ragged]) -> Ragged:
    lengths = np.concatenate([[0], *(np.diff(part.starts) for part in parts)])
    return Ragged(np.cumsum(lengths), np.concatenate([part.values for part in parts]))


def _reduced_examples(examples: Examples, keys: Array, labels: LabelSet) -> list[Examples]:
    """The task of finding bare tags without the vocabulary, and without the neighbours as well."""
    own = examples.features.values
    own = np.where(keys[own] & FROM_VOCABULARY, -1, own)
    bare = examples._replace(
        features=examples.features._replace(values=own),
        hints=examples.hints._replace(starts=np.zeros_like(examples.hints.starts)),
        gold=np.where(examples.gold < 0, examples.gold, labels.arrays().tags[examples.gold]),
    )
    uses_own_tags = (np.array([0, Trait.TAGS]) == TEMPLATES).all(axis=2).any(axis=1)
    uses_shapes = TEMPLATES[:, 0, 1] == Trait.SHAPE
    return [
        bare._replace(contexts=np.where(kept, examples.contexts, -1))
        for kept in (~uses_own_tags, uses_shapes)
    ]


def _layout(examples: Examples, keys: Array, labels: LabelSet) -> tuple[Array, Array]:
    always = labels.tag_count if labels.tag_count <= _SMALL_TAGSET else 0
    counts = (always, labels.part_count, labels.atom_count)
    return weight_layout(examples, labels.arrays(), keys, counts)


def _keeping(starts: Array, kept: Array) -> Array:
    """Where each feature's weights start once only some of them are kept."""
    kept_before = np.concatenate([[0], np.cumsum(kept)]).astype(np.int32)
    return kept_before[starts]


def _fit(
    examples: Examples,
    layout: tuple[Array, Array],
    labels: LabelSet,
    advance: Callable[[int], None],
) -> Weights:
    """The average of the weights after each of the later passes."""
    table, atom_count = labels.arrays(), labels.atom_count
    starts, atoms = layout
    sizes = (len(atoms), TRANSITION_SLOTS, HINT_KINDS)
    weights, squares, mean = (
        Weights(starts, atoms, *(np.full(size, value, np.float32) for size in sizes))
        for value in (0, _INITIAL_SQUARES, 0)
    )
    random = np.random.default_rng(0)
    averaged = range(_EPOCHS // 3, _EPOCHS)
    for epoch in range(_EPOCHS):
        order = random.permutation(len(examples.bounds) - 1)
        train_epoch(
            weights, squares, table, atom_count, examples, order, epoch, _RATE, _DROPOUT, _MARGIN
        )
        if epoch in averaged:
            for total, values in zip(mean[2:], weights[2:], strict=True):
                total += values / len(averaged)
        advance(1)
    # In tagging, no feature is dropped.
    mean.values[:] *= 1 - _DROPOUT
    return mean


def _without_small_weights(keys: Array, weights: Weights) -> tuple[Array, Weights]:
    kept = np.abs(weights.values) >= _LEAST_WEIGHT
    starts = _keeping(weights.starts, kept)
    used = np.diff(starts) > 0
    starts = np.concatenate([[0], starts[1:][used]]).astype(np.int32)
    rounded = map(half_precision, (weights.values[kept], weights.transitions, weights.hints))
    return keys[used], Weights(starts, weights.atoms[kept], *rounded)
