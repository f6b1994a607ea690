"""Lists the positions of a large segment by their ids, in one compiled pass."""

import numpy as np

from corpusmith.core.kernels import kernel
from corpusmith.query.positions import POSITION, Ints


def postings_of(ids: Ints, totals: Ints) -> Ints:
    postings = np.empty(len(ids), POSITION)
    _scatter(ids, totals.astype(np.uint32), postings)
    return postings


@kernel
def _scatter(ids: Ints, next_places: Ints, postings: Ints) -> None:
    for position in range(len(ids)):
        own = np.uint32(ids[position])
        postings[next_places[own]] = position
        next_places[own] += 1
