"""A trained parser as a tagger's file keeps it, and the layout of its weights."""

from dataclasses import dataclass
from itertools import accumulate
from math import prod
from typing import NamedTuple

import numpy as np

from corpusmith.tagging.model.feature_keys import Array

DISTANCES = 20
"""Classes of an arc's direction and length, and one for the root's arc."""
_MOST = 4096


class Sizes(NamedTuple):
    """The widths of the network's vectors, and the number of its recurrent layers."""

    embedding: int = 64
    state: int = 96
    layers: int = 2
    arc: int = 96
    relation: int = 96


@dataclass(frozen=True)
class ParserModel:
    """``embeddings`` has a row for each of the ``features``, flattened; see also ``layout``."""

    sizes: Sizes
    features: list[str]
    relations: list[str]
    """Those that a root may have come first. One may be listed for roots and for other words."""
    root_relations: int
    embeddings: Array
    weights: Array

    def is_sound(self) -> bool:
        """Whether the arrays are those that the kernels, which check no bounds, will expect."""
        arrays = (self.embeddings, self.weights)
        return (
            all(0 < size <= _MOST for size in self.sizes)
            and 0 < self.root_relations < len(self.relations)
            and len(self.embeddings) == len(self.features) * self.sizes.embedding
            and len(self.weights) == weight_count(self.sizes, len(self.relations))
            and all(each.dtype == np.float32 and np.isfinite(each).all() for each in arrays)
        )


def layout(sizes: Sizes, relations: int) -> dict[str, tuple[int, ...]]:
    """The shape of each matrix, in the order in which they are stored.

    A recurrent layer's matrices are pairs, for reading forwards and backwards.
    """
    shapes: dict[str, tuple[int, ...]] = {}
    width, gates = 2 * sizes.embedding, 4 * sizes.state
    for layer in range(sizes.layers):
        shapes[f"input {layer}"] = (2, width, gates)
        shapes[f"recurrent {layer}"] = (2, sizes.state, gates)
        shapes[f"bias {layer}"] = (2, 1, gates)
        width = 2 * sizes.state
    roles = 2 * sizes.arc + 2 * sizes.relation
    return shapes | {
        "roles": (width, roles),
        "bias roles": (1, roles),
        "dependent": (sizes.arc, sizes.arc + DISTANCES),
        "bias dependent": (1, sizes.arc + DISTANCES),
        "head": (sizes.arc, DISTANCES),
        "relations": (sizes.relation, relations),
        "bias relations": (1, relations),
    }


def weight_count(sizes: Sizes, relations: int) -> int:
    return sum(map(prod, layout(sizes, relations).values()))


def matrices(weights: Array, sizes: Sizes, relations: int) -> dict[str, Array]:
    """Views of one flat array, by name."""
    shapes = layout(sizes, relations)
    parts = np.split(weights, list(accumulate(map(prod, shapes.values())))[:-1])
    return {name: part.reshape(shapes[name]) for name, part in zip(shapes, parts, strict=True)}
