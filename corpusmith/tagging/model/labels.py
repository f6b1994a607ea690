"""Labels: whole analyses without their lemma, and the atoms through which they share weights.

The label ``NOUN Case=Gen|Number=Plur`` has the atoms ``tag NOUN``, ``feature Case=Gen`` and
``feature Number=Plur``; one for its XPOS, if that differs from its tag; and one for the whole
label, if it is common enough. Its score is the sum of its atoms' scores, so a rare label learns
from all that share a part with it, and a combination that training never had can still be scored.

Transitions are shared likewise, through facets of a label: its tag, the whole label, its XPOS, and
its values of the most varied features, which is how agreement is learned.

A model's file holds only the labels and their counts. The numbers of labels and atoms are derived
from them here, so a change to that order needs a new model version.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import chain, starmap
from typing import NamedTuple

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.morphology.analysis import parse_feats
from corpusmith.tagging.model.feature_keys import Array, key_array, text_key

TRANSITION_SLOTS = 1 << 18
_OWN_ATOM_FROM = 3
"""A label that is rarer than this is known only by its parts."""
_AGREEING_FEATURES = 4


class Label(NamedTuple):
    """What the CRF predicts for a word. Its ``tag`` is the UPOS, or failing that the XPOS."""

    upos: str = MISSING
    xpos: str = MISSING
    feats: str = MISSING

    @property
    def tag(self) -> str:
        return self.xpos if self.upos == MISSING else self.upos


class LabelArrays(NamedTuple):
    """A ``LabelSet`` as the kernels take it. The first five arrays have a row for each label.

    ``tags`` has the atom of each label's tag. ``as_left`` and ``as_right`` have a column a facet.
    """

    atoms: Array
    """A row a label, filled up with one more atom, which has no weights."""
    tags: Array
    keys: Array
    """A hash of each label."""
    as_left: Array
    as_right: Array
    """A left label's row XOR a right label's row gives the slots of their transition weights."""
    tree: Array
    """Labels that begin with the same atoms share nodes. A row is a node's parent and its atom."""
    leaves: Array
    """The last node of each trained label. The other labels are open only to words that read so."""


class LabelSet:
    """The labels of the training data, commonest first, and those that an analyser adds.

    Atoms are numbered: first the tags, then other parts, then whole labels.
    """

    def __init__(self, counts: Mapping[Label, int]) -> None:
        self.counts = dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))
        self.labels = list(self.counts)
        self.numbers = {label: number for number, label in enumerate(self.labels)}
        tags = dict.fromkeys(f"tag {label.tag}" for label in self.labels)
        parts = tags | dict.fromkeys(part for label in self.labels for part in _parts(label))
        self.tag_count, self.part_count = len(tags), len(parts)
        self._is_composite = len(self.labels) > len(tags)
        common = [label for label, count in self.counts.items() if count >= _OWN_ATOM_FROM]
        names = [*parts, *(_whole(label) for label in common if self._is_composite)]
        self._atoms = {name: number for number, name in enumerate(names)}
        self.atom_count = len(names)
        self._width = max(len(_parts(label)) for label in self.labels) + self._is_composite
        self._agreeing = _most_varied_features(self.counts)
        self._by_reading: dict[tuple[str, str], list[int]] = defaultdict(list)
        self._usual_xpos: dict[str, str] = {}
        for number, label in enumerate(self.labels):
            self._by_reading[label.tag, label.feats].append(number)
            self._usual_xpos.setdefault(label.upos, label.xpos)
        self._arrays: LabelArrays | None = None

    def tags_only(self) -> "LabelSet":
        """A set in which each tag is a label, under the number of the tag's atom here."""
        tags = list(dict.fromkeys(label.tag for label in self.counts))
        return LabelSet({Label(tag): len(tags) - place for place, tag in enumerate(tags)})

    def has(self, layer: str) -> bool:
        return any(getattr(label, layer) != MISSING for label in self.counts)

    def matching(self, upos: str, feats: str) -> list[int]:
        """The labels for an analyser's reading. A new combination of known parts is added."""
        if (upos, feats) not in self._by_reading:
            label = Label(upos, self._usual_xpos.get(upos, MISSING), feats)
            parts, found = _parts(label), []
            if len(parts) <= self._width and all(part in self._atoms for part in parts):
                found = [len(self.labels)]
                self.labels.append(label)
            bare = self._by_reading.get((upos, MISSING), [])
            self._by_reading[upos, feats] = found or ([] if self._agreeing else bare)
        return self._by_reading[upos, feats]

    def arrays(self) -> LabelArrays:
        if self._arrays is None:
            atoms, *others = self._describe(list(self.counts))
            self._arrays = LabelArrays(atoms, *others, *_tree(atoms, self.atom_count))
        if added := self.labels[len(self._arrays.tags) :]:
            pairs = zip(self._arrays[:5], self._describe(added), strict=True)
            self._arrays = LabelArrays._make([*map(np.concatenate, pairs), *self._arrays[5:]])
        return self._arrays

    def _describe(self, labels: Sequence[Label]) -> list[Array]:
        atoms = np.array(list(map(self._atoms_of, labels)), np.uint16)
        pairs = chain.from_iterable(map(self._transition_keys, labels))
        slots = np.fromiter(chain.from_iterable(pairs), np.uint32).reshape(len(labels), -1, 2)
        keys = key_array(starmap(text_key, labels))
        return [
            atoms,
            atoms[:, 0].astype(np.int64),
            keys,
            slots[:, :, 0].copy(),
            slots[:, :, 1].copy(),
        ]

    def _atoms_of(self, label: Label) -> list[int]:
        atoms = [
            self._atoms[name] for name in (*_parts(label), _whole(label)) if name in self._atoms
        ]
        return atoms + [self.atom_count] * (self._width - len(atoms))

    def _transition_keys(self, label: Label) -> list[tuple[int, int]]:
        """For each facet, its key in the left label of a pair, and in the right one."""
        tag = label.tag
        facets = [(tag, tag)]
        if self._is_composite:
            whole, features = _whole(label), parse_feats(label.feats)
            # Each whole label also meets its neighbour's bare tag.
            facets += [(whole, tag), (tag, whole)]
            alike = [whole, f"{tag} {label.xpos}"]
            alike += [f"{tag} {features.get(name)}" for name in self._agreeing]
            facets += zip(alike, alike, strict=True)
        return list(map(_slots, range(len(facets)), facets))


@lru_cache(1 << 14)
def _slots(place: int, facets: tuple[str, str]) -> tuple[int, int]:
    left, right = text_key("left", str(place), facets[0]), text_key("right", str(place), facets[1])
    return left % TRANSITION_SLOTS, right % TRANSITION_SLOTS


def _tree(atoms: Array, filler: int) -> list[Array]:
    """Node 0 is the root. The atoms that most labels have come first, so that more is shared."""
    spread = np.bincount(atoms.ravel()).tolist()
    paths = [
        sorted(set(own) - {filler}, key=lambda atom: (-spread[atom], atom))
        for own in atoms.tolist()
    ]
    nodes, leaves = {(0, filler): 0}, [0] * len(paths)
    # Level by level, so that the processor need not wait for a parent's sum.
    for depth in range(atoms.shape[1]):
        for label, path in enumerate(paths):
            if depth < len(path):
                leaves[label] = nodes.setdefault((leaves[label], path[depth]), len(nodes))
    return [np.array(list(nodes), np.uint32), np.array(leaves, np.uint32)]


@lru_cache(1 << 14)
def _parts(label: Label) -> list[str]:
    parts = [f"tag {label.tag}"]
    if label.xpos not in (MISSING, label.tag):
        parts.append(f"xpos {label.xpos}")
    return parts + [f"feature {pair}" for pair in label.feats.split("|") if pair != MISSING]


def _whole(label: Label) -> str:
    return "\t".join(label)


def _most_varied_features(counts: Mapping[Label, int]) -> list[str]:
    """The features that most often have another value than their usual one, such as Case."""
    values: dict[str, Counter[str]] = defaultdict(Counter)
    for label, count in counts.items():
        for name, value in parse_feats(label.feats).items():
            values[name][value] += count
    unusual = {name: seen.total() - max(seen.values()) for name, seen in values.items()}
    return sorted(unusual, key=lambda name: (-unusual[name], name))[:_AGREEING_FEATURES]
