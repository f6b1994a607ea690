from itertools import pairwise, product

import numpy as np

from corpusmith.core.kernels import kernel
from corpusmith.tagging.model.lattice import WIDTH, Lattice, forward_backward, make_lattice


@kernel
def with_probabilities(sizes, scores, edges):
    lattice = make_lattice()
    lattice = Lattice(sizes, lattice.labels, scores, edges, lattice.forward, lattice.backward)
    forward_backward(lattice, len(sizes))
    return lattice


def test_probabilities_equal_those_from_listing_every_path():
    random, sizes = np.random.default_rng(0), [2, 3, 1, 4]
    scores, edges = random.random((4, WIDTH)), random.random((4, WIDTH, WIDTH))
    lattice = with_probabilities(np.array(sizes), scores, edges)
    expected = np.zeros((4, 4))
    for path in product(*map(range, sizes)):
        weight = np.prod([lattice.scores[token, label] for token, label in enumerate(path)])
        for token, (left, right) in enumerate(pairwise(path), 1):
            weight *= lattice.edges[token, left, right]
        expected[range(4), path] += weight
    found = (lattice.forward * lattice.backward)[:4, :4]
    assert np.allclose(found, expected / expected[0].sum())
