"""The best dependency tree, crossing arcs allowed: Chu and Liu (1965) and Edmonds (1967).

Every node takes its best head. A cycle that this makes is contracted into a new node, where an arc
into the cycle scores what it gains over the arc that it would displace. Following heads from node
to node finds the cycles in quadratic time (Tarjan 1977). The root is taken only by the one node
that is left when all words have been contracted, so the tree is the best of those in which a single
word depends on the root (Gabow and Tarjan 1984).

Nodes are numbered as they are made, after the words. Each keeps its best incoming arc from every
word, as a score and the word inside it at which the arc ends.
"""

import numpy as np

from corpusmith.core.kernels import kernel
from corpusmith.tagging.model.feature_keys import Array


@kernel
def best_tree(scores: Array) -> Array:
    """Each word's head, given ``scores[dependent, head]``. Word 0 is the root, and gets 0.

    The result is a tree whatever the scores, even if they are not numbers.
    """
    count = len(scores)
    gains = np.empty((2 * count, count))
    targets = np.empty((2 * count, count), np.int64)
    for word in range(count):
        for head in range(count):
            gains[word, head], targets[word, head] = scores[word, head], word
    outermost = np.arange(count)
    parents = np.full(2 * count, -1)
    sources = np.zeros(2 * count, np.int64)
    path = np.empty(2 * count, np.int64)
    places = np.full(2 * count, -1)
    node, nodes, depth = 1, count, 0
    while count > 1:
        source = _best_source(gains[node], outermost, node)
        sources[node] = source
        if source == 0:
            break
        path[depth], places[node] = node, depth
        depth += 1
        node = outermost[source]
        if places[node] < 0:
            continue
        cycle = path[places[node] : depth]
        depth, node = places[node], nodes
        nodes += 1
        for member in cycle:
            parents[member] = node
            displaced = gains[member, sources[member]]
            for head in range(count):
                gain = gains[member, head] - displaced
                if member == cycle[0] or gain > gains[node, head]:
                    gains[node, head], targets[node, head] = gain, targets[member, head]
        for word in range(count):
            if parents[outermost[word]] == node:
                outermost[word] = node
    return _expanded(sources[:nodes], targets, parents)


@kernel
def _best_source(gains: Array, outermost: Array, node: int) -> int:
    """The best head among the words outside the node; the root if there are none."""
    best = 0
    for head in range(1, len(gains)):
        if outermost[head] != node and (best == 0 or gains[head] > gains[best]):
            best = head
    return best


@kernel
def _expanded(sources: Array, targets: Array, parents: Array) -> Array:
    """From the outside in, a node's arc displaces those of the nodes that it enters."""
    heads = np.zeros(targets.shape[1], np.int64)
    displaced = np.zeros(len(sources), np.int64)
    for node in range(len(sources) - 1, 0, -1):
        if not displaced[node]:
            inner = targets[node, sources[node]]
            heads[inner] = sources[node]
            while inner != node:
                displaced[inner] = 1
                inner = parents[inner]
    return heads
