"""Features of a word besides its spelling: its labels in training, its readings, its cluster."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import repeat
from operator import add
from typing import Any, NamedTuple

import msgspec
import numpy as np

from corpusmith.morphology.reading_table import Tags
from corpusmith.tagging.model.feature_keys import (
    FLAGS,
    FROM_VOCABULARY,
    WHOLE_LABELS,
    Array,
    Ragged,
    code_points,
    key_array,
    packed,
    ragged,
    text_key,
    unpacked,
)
from corpusmith.tagging.model.features import Trait, word_keys
from corpusmith.tagging.model.growing import GrowingArray, GrowingRagged
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.lattice import HINT_KINDS, MOST_HINTS
from corpusmith.tagging.model.lexical_kernels import (
    COMMONEST,
    GUESS,
    OFTEN,
    READING,
    SEEN,
    joined_hints,
    joined_keys,
)
from corpusmith.tagging.model.similar_words import similar_word_table
from corpusmith.tagging.model.word_table import WordTable

Seen = tuple[tuple[int, int], ...]
"""A word's labels in training and their counts, the commonest first."""

_MOST_READINGS = 16
_CACHED = 1 << 15


class TrainingVocabulary:
    """The words of the training data, in lower case.

    ``seen`` gives each word's labels and their counts, and ``table`` serves ``similar_words``.
    """

    def __init__(self, counts: Mapping[tuple[str, int], int], labels: LabelSet) -> None:
        seen = defaultdict(list)
        for (word, label), count in counts.items():
            seen[word].append((label, count))
        self.seen: dict[str, Seen] = {
            word: tuple(sorted(found, key=_commonest_first) if len(found) > 1 else found)
            for word, found in seen.items()
        }
        commonest = key_array(found[0][0] for found in self.seen.values())
        self.table = similar_word_table(
            code_points(list(self.seen)), commonest, labels.arrays().tags
        )


def _commonest_first(entry: tuple[int, int]) -> tuple[int, int]:
    return -entry[1], entry[0]


class WordTypes(NamedTuple):
    """Word types as the kernels take them: a row each of feature keys, of hints and of traits."""

    keys: Ragged
    hints: Ragged
    profiles: Array


class _VocabularyFeatures(msgspec.Struct, frozen=True, gc=False):
    tags: str
    likeliest: str
    keys: bytes
    hints: bytes


_WordFeatures = tuple[bytes, bytes, bytes, bytes]
"""Packed: the keys before those of single readings, the keys after them, hints, and traits."""


class LexicalFeatures:
    """Turns word types into feature keys, hints and profiles.

    The vocabulary is an argument of ``describe``, since training describes each part of the text by
    the vocabulary of the other parts. A reading's *class* is its tag and whether it is guessed; a
    set of classes is a number with a bit for each.
    """

    def __init__(self, labels: LabelSet, clusters: Mapping[str, int]) -> None:
        self._labels = labels
        self._clusters = clusters
        self._classes: dict[tuple[str, bool], int] = {}
        self._bits, self._features = GrowingArray(object), GrowingArray(object)
        self._keys, self._hints = GrowingRagged(), GrowingRagged()
        """These four have a row for each of the analyser's tag numbers."""
        # Far fewer combinations of these occur than words.
        self._word_features = lru_cache(_CACHED)(self._gather)
        self._vocabulary_features = lru_cache(_CACHED)(self._from_vocabulary)
        self._class_features = lru_cache(_CACHED)(self._from_classes)
        self._read_tags = lru_cache(_CACHED)(self._tags_in)
        self._read_trait = lru_cache(_CACHED)(self._trait_of)

    def describe(self, words: WordTable, types: Array, vocabulary: TrainingVocabulary) -> WordTypes:
        self._add_tags(words.tags[len(self._bits) :])
        rows = words.trained_rows(types, _MOST_READINGS)
        read = rows._replace(values=words.tag_numbers.rows[rows.values])
        classes, first_classes, first_features = self._summarise(read)
        spellings, shapes = words.lowers.rows[types].tolist(), words.shapes.rows[types].tolist()
        seen = map(vocabulary.seen.get, spellings, repeat(()))
        features = map(self._word_features, seen, classes, first_classes, shapes)
        before, after, hinted, traits = zip(*features, strict=True) if shapes else [()] * 4
        clusters = list(map(self._clusters.get, spellings, repeat(-1)))
        after = tuple(map(add, after, map(_cluster_keys, clusters)))
        profiles = np.zeros((len(types), len(Trait)), np.int64)
        of_seen = profiles[:, Trait.SHAPE : Trait.READINGS]
        of_seen[:] = np.frombuffer(b"".join(traits), np.int64).reshape(of_seen.shape)
        profiles[:, Trait.READINGS] = list(map(self._read_trait, classes, first_features))
        profiles[:, Trait.CLUSTER] = clusters
        keys = joined_keys(unpacked(before), read, self._keys.rows, unpacked(after))
        hints = joined_hints(unpacked(hinted), read, self._hints.rows)
        all_keys = word_keys(code_points(spellings), keys, vocabulary.table, profiles)
        return WordTypes(all_keys, hints, profiles)

    def _add_tags(self, tags: Sequence[Tags]) -> None:
        if not tags:
            return
        classes = self._classes
        bits = [classes.setdefault((each.upos, each.guessed), 1 << len(classes)) for each in tags]
        self._bits.extend(bits)
        self._features.extend([each.feats for each in tags])
        self._keys.extend(ragged([_reading_keys(*each[:3]) for each in tags]))
        self._hints.extend(ragged(list(map(self._reading_hints, tags))))

    def _reading_hints(self, tags: Tags) -> list[int]:
        labels = self._labels.matching(tags.upos, tags.feats)[:3]
        return [label << HINT_KINDS | (GUESS if tags.guessed else READING) for label in labels]

    def _summarise(self, read: Ragged) -> list[list[Any]]:
        """For each word: its classes, and its first reading's class and features; or zeros."""
        summary, is_read = np.zeros((3, len(read.starts) - 1), object), read.sizes() > 0
        bits, firsts = self._bits.rows[read.values], read.starts[:-1][is_read]
        summary[0, is_read] = np.bitwise_or.reduceat(bits, firsts)
        summary[1, is_read] = bits[firsts]
        summary[2, is_read] = self._features.rows[read.values[firsts]]
        return list(summary.tolist())

    def _gather(self, seen: Seen, classes: int, first: int, word_shape: int) -> _WordFeatures:
        trained = self._vocabulary_features(seen)
        first_keys, read_keys, after, traits = self._class_features(
            trained.tags, trained.likeliest, classes, first, word_shape
        )
        return first_keys + trained.keys + read_keys, after, trained.hints, traits

    def _from_classes(
        self, tags: str, likeliest: str, classes: int, first: int, word_shape: int
    ) -> tuple[bytes, bytes, bytes, bytes]:
        """The keys before the vocabulary's, those after them, the last keys, and the traits."""
        opening, first_tag = (_key("bias", WHOLE_LABELS), _key(f"shape {word_shape}")), ""
        before, after = [], [_key(f"shape {word_shape} {tags}", FROM_VOCABULARY)]
        if classes:
            read = f"read {self._read_tags(classes)}"
            first_tag, guessed = list(self._classes)[first.bit_length() - 1]
            before += [_key(read), _key(f"first {first_tag} {guessed}")]
            after += [_key(f"{read} {word_shape}"), _key(f"{read} / {tags}", FROM_VOCABULARY)]
        traits = (word_shape, _key(tags), _key(likeliest or f"{first_tag} {word_shape}"))
        return packed(opening), packed(before), packed(after), packed(traits)

    def _from_vocabulary(self, seen: Seen) -> _VocabularyFeatures:
        by_tag: defaultdict[str, int] = defaultdict(int)
        for number, count in seen:
            by_tag[self._labels.labels[number].tag] += count
        total, ranked = sum(by_tag.values()), sorted(by_tag, key=by_tag.__getitem__, reverse=True)
        tags = " ".join(sorted(tag for tag in ranked if by_tag[tag] * 20 >= total))
        likeliest = ranked[0] if ranked else ""
        names = [f"tags {tags}", f"likeliest {likeliest} {min(total, 4).bit_length()}"]
        names += [f"tag {tag}" for tag in ranked[:6]]
        hints = packed(
            number << HINT_KINDS | SEEN | COMMONEST * (count == seen[0][1]) | OFTEN * (count > 2)
            for number, count in seen[: MOST_HINTS // 2]
        )
        keys = packed(_key(name, FROM_VOCABULARY) for name in names)
        return _VocabularyFeatures(tags, likeliest, keys, hints)

    def _tags_in(self, classes: int) -> str:
        found = (each for each, bit in self._classes.items() if classes & bit)
        return " ".join(sorted(upos + "?" * guessed for upos, guessed in found))

    def _trait_of(self, classes: int, first_features: str) -> int:
        return text_key(f"{self._read_tags(classes)} {first_features}") & ~FLAGS if classes else 0


@lru_cache(_CACHED)
def _key(name: str, flags: int = 0) -> int:
    return text_key(name) & ~FLAGS | flags


@lru_cache(_CACHED)
def read_part_key(part: str, source: str = "reading") -> int:
    """The key that says that one of a word's readings has this tag or feature."""
    return _key(f"{source} part {part}")


def _reading_keys(upos: str, feats: str, guessed: bool) -> list[int]:
    source = "guess" if guessed else "reading"
    parts = map(read_part_key, (upos, *feats.split("|")), repeat(source))
    return [_key(f"{source} {upos} {feats}", WHOLE_LABELS), *parts]


@lru_cache(_CACHED)
def _cluster_keys(cluster: int) -> bytes:
    """A cluster's number is its path in a binary tree, so its first bits name wider clusters."""
    shifts = (0, 2, 4) if cluster >= 0 else ()
    return packed(_key(f"cluster {shift} {cluster >> shift}") for shift in shifts)
