"""A trained model, and its file.

The file is the signature, the version in two big-endian bytes, the body's XXH3 checksum in eight,
and the body: ``Model`` as MessagePack, compressed with Zstandard. Dataclasses are stored by field
name and named tuples by position, so neither may change within a version. An array is its type's
name and its little-endian bytes; weights are stored in half precision. Version 1 lacks
``segmentation``, ``parser`` and ``glosser``, and is read as a model that has none of them.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
import numpy as np
import xxhash

from corpusmith.core.compression import ZstdError, compress, decompress_large
from corpusmith.core.errors import InputError, check_version
from corpusmith.core.files import write_atomically
from corpusmith.tagging.glossing.model import GlossModel
from corpusmith.tagging.model.feature_keys import Array
from corpusmith.tagging.model.labels import TRANSITION_SLOTS, Label, LabelSet
from corpusmith.tagging.model.lattice import HINT_KINDS, Weights
from corpusmith.tagging.model.lemmatiser import Rewriter
from corpusmith.tagging.model.lemmatiser_kernels import LONGEST_EDIT, SLOTS
from corpusmith.tagging.parsing.model import ParserModel
from corpusmith.tagging.segmentation.model import Segmentation

VERSION = 2
_SIGNATURE = b"Corpusmith tagger\n"
_LARGEST = 1 << 31
_STORED_AS = {"float32": "<f2", "int64": "<i8", "int32": "<i4", "int16": "<i2", "uint16": "<u2"}


class WordEntry(NamedTuple):
    """An analysis that the training data has."""

    form: str
    label: int
    lemma: str
    times: int


@dataclass(frozen=True)
class Accuracy:
    """How often a model was right on ``words`` that it did not learn from, in percent by layer."""

    words: int
    is_of_dev_set: bool
    """Else it is of a model that learned nine tenths of the same data, on the last tenth."""
    of_all: dict[str, float]
    of_unseen: dict[str, float]


@dataclass(frozen=True)
class Model:
    """All that training learned: the CRF's ``keys`` and ``weights``, the vocabulary and rewriters.

    ``labels`` has each label with its count, the commonest first; an entry's label is a place in
    it.
    """

    language: str
    analysers: list[str]
    """The language code or the files of the analyser whose readings it was trained on."""
    labels: list[tuple[Label, int]]
    entries: list[WordEntry]
    """The commonest first."""
    clusters: dict[str, int]
    keys: Array
    weights: Weights
    lemmatiser: Rewriter | None
    splits: dict[str, list[str]]
    """The parts of the known words that are usually divided."""
    splitter: Rewriter | None
    credit: str = ""
    """Where the training data came from, and under which licence."""
    segmentation: Segmentation | None = None
    """Where the training data's tokens and sentences depart from the rules."""
    parser: ParserModel | None = None
    accuracy: Accuracy | None = None
    projected_from: str = ""
    """If it learned from the tags of translations, their language."""
    glosser: GlossModel | None = None

    @property
    def has_tagger(self) -> bool:
        """A model that learned only glosses has none."""
        return bool(self.entries)


def without_tagger(language: str) -> Model:
    """A model whose one label says nothing."""
    weights = Weights(
        np.zeros(1, np.int32),
        np.zeros(0, np.uint16),
        *(np.zeros(size, np.float32) for size in (0, TRANSITION_SLOTS, HINT_KINDS)),
    )
    return Model(
        language, [], [(Label(), 1)], [], {}, np.zeros(0, np.int64), weights, None, {}, None
    )


def save_model(model: Model, path: Path) -> None:
    body = compress(msgspec.msgpack.encode(model, enc_hook=_encode_array), 6)
    header = _SIGNATURE + VERSION.to_bytes(2, "big") + xxhash.xxh3_64_digest(body)
    write_atomically(path, header + body)


def load_model(path: Path) -> Model:
    try:
        with path.open("rb") as file:
            if file.read(len(_SIGNATURE)) != _SIGNATURE:
                raise InputError(
                    path, 'is not a tagger model. "corpusmith tagger train" makes one.'
                )
            check_version(path, int.from_bytes(file.read(2), "big"), VERSION)
            checksum, body = file.read(8), file.read()
    except OSError as error:
        raise InputError(path, f"cannot be opened: {error.strerror}.") from None
    damaged = InputError(path, "this model is damaged. Copy it afresh, or train it again.")
    try:
        if checksum != xxhash.xxh3_64_digest(body):
            raise damaged
        plain = decompress_large(body, _LARGEST)
        model = msgspec.msgpack.decode(plain, type=Model, dec_hook=_decode_array)
    except (msgspec.DecodeError, ZstdError):
        raise damaged from None
    if not _is_sound(model):
        raise damaged
    return model


def _encode_array(array: Array) -> tuple[str, bytes]:
    return array.dtype.name, array.astype(_STORED_AS[array.dtype.name]).tobytes()


def _decode_array(_kind: type, stored: Any) -> Array:
    name, data = stored
    if name not in _STORED_AS:
        raise ValueError(name)
    return np.frombuffer(data, _STORED_AS[name]).astype(name)


def _is_sound(model: Model) -> bool:
    """The kernels check no bounds, so every number that they use as an index is checked here."""
    if not model.labels:
        return False
    labels = LabelSet(dict(model.labels))
    starts, atoms, values, transitions, hints = model.weights
    types = [array.dtype.name for array in (model.keys, *model.weights)]
    return (
        types == ["int64", "int32", "uint16", "float32", "float32", "float32"]
        and (len(transitions), len(hints)) == (TRANSITION_SLOTS, HINT_KINDS)
        and len(starts) == len(model.keys) + 1
        and bool((np.diff(starts, prepend=0) >= 0).all())
        and np.diff(starts).max(initial=0) <= labels.atom_count < 1 << 16
        and starts[-1] == len(atoms) == len(values)
        and atoms.max(initial=0) < labels.atom_count
        and all(np.isfinite(weights).all() for weights in (values, transitions, hints))
        and all(0 <= entry.label < len(labels.labels) for entry in model.entries)
        and all(parts and all(parts) for parts in model.splits.values())
        and _is_sound_rewriter(model.lemmatiser, labels.tag_count)
        and _is_sound_rewriter(model.splitter, 1)
        and (model.segmentation is None or model.segmentation.is_sound())
        and (model.glosser is None or model.glosser.is_sound())
        and (model.parser is None or model.parser.is_sound())
    )


def _is_sound_rewriter(rewriter: Rewriter | None, groups: int) -> bool:
    if rewriter is None:
        return True
    idle = {rule.group for rule in rewriter.rules if not any(rule[1:])}
    return (
        (rewriter.weights.dtype.name, len(rewriter.weights)) == ("float32", SLOTS)
        and bool(np.isfinite(rewriter.weights).all())
        and rewriter.known_keys.dtype == rewriter.known_counts.dtype == np.int64
        and len(rewriter.known_keys) == len(rewriter.known_counts)
        and idle == set(range(groups))
        and rewriter.rules == sorted(rewriter.rules)
        and all(len(rule.add_front + rule.add_back) <= 2 * LONGEST_EDIT for rule in rewriter.rules)
    )
