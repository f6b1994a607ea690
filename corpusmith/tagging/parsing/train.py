"""Trains the parser's network on trees, with Adam (Kingma and Ba 2015) and dropout.

The rate rises briefly and then falls to nothing, so that no held-out data is needed to say when to
stop. A small treebank is gone through more often than a large one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import vectorised
from corpusmith.core.progress import SILENT, Progress
from corpusmith.tagging.model.feature_keys import Array, half_precision, row_starts
from corpusmith.tagging.parsing.features import FeatureNumbers, Lower, Word, common_features
from corpusmith.tagging.parsing.model import ParserModel, Sizes, weight_count
from corpusmith.tagging.parsing.network import Batch, Dropout, Network, one_thread

_SIZES = Sizes()
_BATCH_WORDS = 200
_RATE = 0.004
_EMBEDDING_RATE = 0.015
_WARM_UP = 0.03
_DECAY = 0.05
_DROPOUT_RATES = (0.3, 0.12, 0.3)
"""Of spelling features, of tag features and of the network's units."""


class Tree(NamedTuple):
    """A sentence to learn from. Heads count from 1, and the root's is 0."""

    words: Sequence[Word]
    heads: Sequence[int]
    relations: Sequence[str]


def train_parser(trees: Sequence[Tree], lower: Lower, progress: Progress = SILENT) -> ParserModel:
    chance = np.random.default_rng(0)
    model = _untrained(trees, lower, chance)
    numbers, optimiser = FeatureNumbers(model.features, lower), _Adam(model)
    network, dropout = Network(model), Dropout(chance, *_DROPOUT_RATES)
    relations = [_relation_numbers(tree, model) for tree in trees]
    lengths = np.array([len(tree.words) for tree in trees])
    passes = _passes(int(lengths.sum()))
    words, seen = passes * lengths.sum(), 0
    with progress.task("Training the parser", passes) as advance:
        for _ in range(passes):
            for chosen in _batches(lengths, chance):
                starts = row_starts([relations[at] for at in chosen])
                batch = Batch(numbers.bags(trees[at].words for at in chosen), starts)
                heads = np.concatenate([(0, *trees[at].heads) for at in chosen])
                heads += starts[:-1].repeat(np.diff(starts))
                right = np.concatenate([relations[at] for at in chosen])
                with one_thread():
                    network.find_gradients(batch, heads, right, dropout, optimiser.gradients)
                pace = min((seen + _BATCH_WORDS) / (words * _WARM_UP), 1 - seen / words)
                optimiser.step(np.unique(batch.bags.values), pace)
                seen += lengths[chosen].sum()
            advance(1)
    embeddings, weights = half_precision(model.embeddings), half_precision(model.weights)
    return replace(model, embeddings=embeddings, weights=weights)


def _passes(words: int) -> int:
    """The work grows with the square root of the data: 80 passes for 4,000 words, 28 for 40,000."""
    return min(max(round(5500 / words**0.5), 8), 80)


def _untrained(trees: Sequence[Tree], lower: Lower, chance: np.random.Generator) -> ParserModel:
    features = common_features([tree.words for tree in trees], lower)
    arcs = {arc for tree in trees for arc in zip(tree.heads, tree.relations, strict=True)}
    of_roots = sorted({relation for head, relation in arcs if head == 0})
    others = sorted({relation for head, relation in arcs if head} - {"root"}) or ["dep"]
    relations = of_roots + others
    embeddings = 0.1 * chance.standard_normal(len(features) * _SIZES.embedding, np.float32)
    weights = np.zeros(weight_count(_SIZES, len(relations)), np.float32)
    model = ParserModel(_SIZES, features, relations, len(of_roots), embeddings, weights)
    for name, matrix in Network(model).weights.items():
        if not name.startswith(("bias", "dependent", "head")):
            matrix[:] = chance.normal(0, matrix.shape[-2] ** -0.5, matrix.shape)
    return model


def _relation_numbers(tree: Tree, model: ParserModel) -> Array:
    """With a first one for the row of the root, which is not learned."""
    roots, names = model.root_relations, model.relations
    numbers = [
        names.index(relation, roots if head and relation in names[roots:] else 0)
        for head, relation in zip(tree.heads, tree.relations, strict=True)
    ]
    return np.array([0, *numbers])


def _batches(lengths: Array, chance: np.random.Generator) -> Iterator[Array]:
    """One pass in random order. A batch has sentences of like length, and so takes few steps."""
    order = np.argsort(lengths * chance.uniform(0.6, 1.4, len(lengths)))
    cuts = np.flatnonzero(np.diff(lengths[order].cumsum() // _BATCH_WORDS)) + 1
    batches = np.split(order, cuts)
    for at in chance.permutation(len(batches)):
        yield batches[at][np.argsort(-lengths[batches[at]], kind="stable")]


class _Adam:
    """Moves a model's weights against ``gradients``. Only the embeddings in use are moved."""

    def __init__(self, model: ParserModel) -> None:
        self._model = model
        # The gradient, its running mean, and the running mean of its square.
        self._embeddings = np.zeros((3, len(model.embeddings)), np.float32)
        self._weights = np.zeros((3, len(model.weights)), np.float32)
        self.gradients = Network(
            replace(model, embeddings=self._embeddings[0], weights=self._weights[0])
        )

    def step(self, features: Array, pace: float) -> None:
        model, size = self._model, self._model.sizes.embedding
        rate = _EMBEDDING_RATE * pace
        _move(model.embeddings, self._embeddings, features * size, size, rate)
        whole = np.zeros(1, np.int64)
        _move(model.weights, self._weights, whole, len(model.weights), _RATE * pace)


@vectorised
def _move(weights: Array, moments: Array, starts: Array, size: int, rate: float) -> None:
    """Move ``size`` weights from each of the ``starts``, and clear their gradients."""
    step, shrink = np.float32(rate), np.float32(1 - rate * _DECAY)
    recent, recent_square, tiny = np.float32(0.1), np.float32(0.02), np.float32(1e-10)
    for start in starts:
        end = start + size
        own, gradient = weights[start:end], moments[0, start:end]
        mean, square = moments[1, start:end], moments[2, start:end]
        for k in range(size):
            # Without ``tiny`` an idle weight's means would become subnormal, and so be slow.
            mean[k] += recent * (gradient[k] + tiny - mean[k])
            square[k] += recent_square * (gradient[k] * gradient[k] + tiny - square[k])
            own[k] = shrink * own[k] - step * mean[k] / np.sqrt(square[k])
            gradient[k] = 0
