"""The parser's network, forwards and backwards.

It is the biaffine parser of Dozat and Manning (2017), made small, with scores for distance added.
LSTM layers read the words' embeddings. From their states each word gets four vectors, its roles: as
a dependent and as a head, for arcs and for relations. The first two score the arcs. The sum of a
word's third and its head's fourth gives the relation, as in Kiperwasser and Goldberg (2016).

Names that start with ``of_`` are gradients of the loss, which is summed over the batch.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

import numpy as np
from threadpoolctl import ThreadpoolController

from corpusmith.tagging.model.feature_keys import Array, Ragged
from corpusmith.tagging.parsing import lstm
from corpusmith.tagging.parsing.arcs import arc_gradients, best_heads
from corpusmith.tagging.parsing.features import add_embedding_gradients, sum_embeddings
from corpusmith.tagging.parsing.model import ParserModel, matrices

_controller = cache(ThreadpoolController)
_limiting = threading.RLock()


@contextmanager
def one_thread() -> Iterator[None]:
    """The products are small: more threads would only spin, and crawl on a busy machine."""
    with _limiting, _controller().limit(limits=1, user_api="blas"):
        yield


class Batch(NamedTuple):
    """Sentences, the longest first. Each has a row for its root, and then one for each word."""

    bags: Ragged
    starts: Array


class Dropout(NamedTuple):
    """Hides a random share of values in training, and scales up the others."""

    chance: np.random.Generator
    spelling_rate: float
    tag_rate: float
    unit_rate: float

    def features(self, bags: Ragged) -> Array:
        by_bag = np.tile([self.spelling_rate, self.tag_rate], len(bags.starts) // 2)
        rates = by_bag.repeat(np.diff(bags.starts))
        shares: Array = (self.chance.random(len(rates)) >= rates) / (1 - rates)
        return shares.astype(np.float32)

    def units(self, values: Array) -> Array:
        kept = self.chance.random(values.shape, np.float32) >= self.unit_rate
        return kept * np.float32(1 / (1 - self.unit_rate))


class Network:
    """Views of a model's arrays, or of arrays for their gradients."""

    def __init__(self, model: ParserModel) -> None:
        self.model, self._sizes = model, model.sizes
        self.embeddings = model.embeddings.reshape(-1, model.sizes.embedding)
        self.weights = matrices(model.weights, model.sizes, len(model.relations))
        self.layers = [
            lstm.Layer(*(self.weights[f"{name} {layer}"] for name in lstm.Layer._fields))
            for layer in range(model.sizes.layers)
        ]

    def parse(self, batch: Batch) -> tuple[Array, Array]:
        """For each row, the row of its head and the number of its relation."""
        packed = lstm.packing(batch.starts)
        states = self._embedded(batch, np.ones(len(batch.bags.values), np.float32))
        for layer in self.layers:
            states, _ = lstm.forward(layer, states, packed)
        dependent, head, lower, upper = self._roles(self._linear("roles", states))
        heads = best_heads(*self._arc_rows(dependent.clip(0), head.clip(0)), batch.starts)
        scores = self._linear("relations", (lower + upper[heads]).clip(0))
        roots = self.model.root_relations
        of_root, of_other = scores[:, :roots].argmax(1), roots + scores[:, roots:].argmax(1)
        return heads, np.where(heads[heads] == heads, of_root, of_other)

    def find_gradients(
        self, batch: Batch, heads: Array, relations: Array, dropout: Dropout, into: "Network"
    ) -> None:
        """Given the right trees. Embeddings' gradients are added to; the others are replaced."""
        packed, shares = lstm.packing(batch.starts), dropout.features(batch.bags)
        states = self._embedded(batch, shares)
        masks, traces = [], []
        for layer in self.layers:
            masks.append(dropout.units(states))
            states, trace = lstm.forward(layer, states * masks[-1], packed)
            traces.append(trace)
        mask = dropout.units(states)
        states = states * mask
        dependent, head, lower, upper = self._roles(self._linear("roles", states))
        of_roles = np.hstack(
            [
                *self._arcs_back(dependent, head, batch.starts, heads, dropout, into),
                *self._relations_back(lower + upper[heads], heads, relations, dropout, into),
            ]
        )
        of_states = self._linear_back("roles", states, of_roles, into) * mask
        for at in reversed(range(len(self.layers))):
            layer, gradients = self.layers[at], into.layers[at]
            of_states = lstm.backward(layer, gradients, traces[at], of_states, packed) * masks[at]
        of_sums = of_states.reshape(-1, self._sizes.embedding)
        add_embedding_gradients(into.embeddings, batch.bags, shares, of_sums)

    def _embedded(self, batch: Batch, shares: Array) -> Array:
        return sum_embeddings(self.embeddings, batch.bags, shares).reshape(batch.starts[-1], -1)

    def _roles(self, joined: Array) -> list[Array]:
        arc, relation = self._sizes.arc, self._sizes.relation
        return np.split(joined, [arc, 2 * arc, 2 * arc + relation], axis=1)

    def _arc_rows(self, dependent: Array, head: Array) -> tuple[Array, Array]:
        return self._linear("dependent", dependent), np.hstack([head, head @ self.weights["head"]])

    def _arcs_back(
        self,
        dependent: Array,
        head: Array,
        starts: Array,
        right: Array,
        dropout: Dropout,
        into: "Network",
    ) -> tuple[Array, Array]:
        dependent_mask, head_mask = (dropout.units(role) * (role > 0) for role in (dependent, head))
        dependent, head = dependent * dependent_mask, head * head_mask
        of_rows, of_head_rows = arc_gradients(*self._arc_rows(dependent, head), starts, right)
        of_head, of_distances = np.split(of_head_rows, [self._sizes.arc], axis=1)
        into.weights["head"][:] = head.T @ of_distances
        of_head = of_head + of_distances @ self.weights["head"].T
        of_dependent = self._linear_back("dependent", dependent, of_rows, into)
        return of_dependent * dependent_mask, of_head * head_mask

    def _relations_back(
        self, summed: Array, heads: Array, right: Array, dropout: Dropout, into: "Network"
    ) -> tuple[Array, Array]:
        mask = dropout.units(summed) * (summed > 0)
        hidden, rows = summed * mask, np.arange(len(heads))
        scores = self._linear("relations", hidden)
        # The floor keeps out subnormal numbers, with which products are many times slower.
        errors = np.exp((scores - scores.max(1, keepdims=True)).clip(-30))
        errors /= errors.sum(1, keepdims=True)
        errors[rows, right] -= 1
        errors[heads == rows] = 0
        of_lower = self._linear_back("relations", hidden, errors, into) * mask
        return of_lower, (rows[:, None] == heads).astype(np.float32) @ of_lower

    def _linear(self, name: str, inputs: Array) -> Array:
        outputs: Array = inputs @ self.weights[name]
        outputs += self.weights[f"bias {name}"]
        return outputs

    def _linear_back(self, name: str, inputs: Array, of_outputs: Array, into: "Network") -> Array:
        np.matmul(inputs.T, of_outputs, out=into.weights[name])
        into.weights[f"bias {name}"][:] = of_outputs.sum(0)
        of_inputs: Array = of_outputs @ self.weights[name].T
        return of_inputs
