from itertools import pairwise, product

import numpy as np

from corpusmith.tagging.model.lattice import forward_backward, make_lattice


def test_probabilities_equal_those_from_listing_every_path():
    random, sizes = np.random.default_rng(0), [2, 3, 1, 4]
    lattice = make_lattice()
    lattice.sizes[:4] = sizes
    lattice.scores[:] = random.random(lattice.scores.shape)
    lattice.edges[:] = random.random(lattice.edges.shape)
    expected = np.zeros((4, 4))
    for path in product(*map(range, sizes)):
        weight = np.prod([lattice.scores[token, label] for token, label in enumerate(path)])
        for token, (left, right) in enumerate(pairwise(path), 1):
            weight *= lattice.edges[token, left, right]
        expected[range(4), path] += weight
    forward_backward(lattice, 4)
    found = (lattice.forward * lattice.backward)[:4, :4]
    assert np.allclose(found, expected / expected[0].sum())
