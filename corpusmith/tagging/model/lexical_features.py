"""Features of a word besides its spelling: its labels in training, its readings, its cluster."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, repeat
from operator import attrgetter
from typing import NamedTuple

import msgspec
import numpy as np

from corpusmith.tagging.labellers import Readings
from corpusmith.tagging.model.feature_keys import (
    FLAGS,
    FROM_VOCABULARY,
    WHOLE_LABELS,
    Array,
    Ragged,
    code_points,
    key_array,
    ragged,
    text_key,
)
from corpusmith.tagging.model.features import Trait, shape, word_keys
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.lattice import HINT_KINDS, MOST_HINTS
from corpusmith.tagging.model.similar_words import similar_word_table

Seen = tuple[tuple[int, int], ...]
"""A word's labels in training and their counts, the commonest first."""

# The reasons why a label is expected of a word.
_SEEN, _COMMONEST, _OFTEN, _READING, _FIRST, _GUESS = (1 << kind for kind in range(HINT_KINDS))
_MOST_READINGS = 16
_CACHED = 1 << 15
_TAGS = attrgetter("upos", "feats", "guessed")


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
    keys: tuple[int, ...]


class _AnalyserFeatures(msgspec.Struct, frozen=True, gc=False):
    tags: str
    first: str
    trait: int
    keys: tuple[int, ...]
    hints: dict[int, int]


class _WordFeatures(msgspec.Struct, frozen=True, gc=False):
    keys: tuple[int, ...]
    hints: tuple[int, ...]
    traits: tuple[int, ...]


_ReadingTags = tuple[tuple[str, str, bool], ...]


class LexicalFeatures:
    """Turns word types into feature keys, hints and profiles.

    The vocabulary is an argument of ``describe``, since training describes each part of the text by
    the vocabulary of the other parts.
    """

    def __init__(
        self,
        lower: Callable[[str], str],
        labels: LabelSet,
        clusters: Mapping[str, int],
        readings: Readings | None,
    ) -> None:
        self._lower = lower
        self._labels = labels
        self._clusters = clusters
        self._readings = readings
        # Far fewer combinations of these occur than words.
        self._word_features = lru_cache(_CACHED)(self._gather)
        self._vocabulary_features = lru_cache(_CACHED)(self._from_vocabulary)
        self._analyser_features = lru_cache(_CACHED)(self._from_analyser)

    def describe(self, words: Sequence[str], vocabulary: TrainingVocabulary) -> WordTypes:
        spellings = list(map(self._lower, words))
        seen = map(vocabulary.seen.get, spellings, repeat(()))
        features = list(map(self._word_features, seen, self._tags_read(words), map(shape, words)))
        clusters = [self._clusters.get(lower, -1) for lower in spellings]
        keys = [
            each.keys if cluster < 0 else each.keys + _cluster_keys(cluster)
            for each, cluster in zip(features, clusters, strict=True)
        ]
        profiles = np.zeros((len(words), len(Trait)), np.int64)
        traits = key_array(chain.from_iterable([each.traits for each in features]))
        profiles[:, Trait.SHAPE : Trait.CLUSTER] = traits.reshape(-1, Trait.CLUSTER - Trait.SHAPE)
        profiles[:, Trait.CLUSTER] = clusters
        all_keys = word_keys(code_points(spellings), ragged(keys), vocabulary.table, profiles)
        return WordTypes(all_keys, ragged([each.hints for each in features]), profiles)

    def _tags_read(self, words: Sequence[str]) -> list[_ReadingTags]:
        if not self._readings:
            return [()] * len(words)
        return [tuple(map(_TAGS, each[:_MOST_READINGS])) for each in map(self._readings, words)]

    def _gather(self, seen: Seen, readings: _ReadingTags, word_shape: int) -> _WordFeatures:
        trained, read = self._vocabulary_features(seen), self._analyser_features(readings)
        before, after = _joint_keys(word_shape, trained.tags, read.tags if readings else None)
        kinds = {
            number: _SEEN | _COMMONEST * (count == seen[0][1]) | _OFTEN * (count > 2)
            for number, count in seen[: MOST_HINTS // 2]
        }
        for number, kind in read.hints.items():
            kinds[number] = kinds.get(number, 0) | kind
        hints = [number << HINT_KINDS | kind for number, kind in kinds.items()][:MOST_HINTS]
        likeliest = trained.likeliest or f"{read.first} {word_shape}"
        traits = (word_shape, _key(trained.tags), _key(likeliest), read.trait)
        return _WordFeatures(before + trained.keys + read.keys + after, tuple(hints), traits)

    def _from_vocabulary(self, seen: Seen) -> _VocabularyFeatures:
        by_tag: defaultdict[str, int] = defaultdict(int)
        for number, count in seen:
            by_tag[self._labels.labels[number].tag] += count
        total, ranked = sum(by_tag.values()), sorted(by_tag, key=by_tag.__getitem__, reverse=True)
        tags = " ".join(sorted(tag for tag in ranked if by_tag[tag] * 20 >= total))
        likeliest = ranked[0] if ranked else ""
        names = [f"tags {tags}", f"likeliest {likeliest} {min(total, 4).bit_length()}"]
        names += [f"tag {tag}" for tag in ranked[:6]]
        return _VocabularyFeatures(
            tags, likeliest, tuple(_key(name, FROM_VOCABULARY) for name in names)
        )

    def _from_analyser(self, readings: _ReadingTags) -> _AnalyserFeatures:
        if not readings:
            return _AnalyserFeatures("", "", 0, (), {})
        tags = " ".join(sorted({upos + "?" * guessed for upos, _, guessed in readings}))
        upos, feats, guessed = readings[0]
        keys = [_key(f"read {tags}"), _key(f"first {upos} {guessed}")]
        hints: dict[int, int] = {}
        for place, reading in enumerate(readings):
            keys += _reading_keys(*reading)
            kind = (_GUESS if guessed else _READING) | _FIRST * (place == 0)
            for number in self._labels.matching(*reading[:2])[:3]:
                hints[number] = hints.get(number, 0) | kind
        return _AnalyserFeatures(
            tags, upos, _key(f"{tags} {feats}"), tuple(dict.fromkeys(keys)), hints
        )


@lru_cache(_CACHED)
def _key(name: str, flags: int = 0) -> int:
    return text_key(name) & ~FLAGS | flags


@lru_cache(_CACHED)
def _joint_keys(
    word_shape: int, trained: str, read: str | None
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The keys of a shape alone, and those that join it with the tags that were seen and read."""
    joint = [_key(f"shape {word_shape} {trained}", FROM_VOCABULARY)]
    if read is not None:
        joint += [
            _key(f"read {read} {word_shape}"),
            _key(f"read {read} / {trained}", FROM_VOCABULARY),
        ]
    return (_key("bias", WHOLE_LABELS), _key(f"shape {word_shape}")), tuple(joint)


def read_part_key(part: str, source: str = "reading") -> int:
    """The key that says that one of a word's readings has this tag or feature."""
    return _key(f"{source} part {part}")


@lru_cache(_CACHED)
def _reading_keys(upos: str, feats: str, guessed: bool) -> list[int]:
    source = "guess" if guessed else "reading"
    parts = [read_part_key(part, source) for part in (upos, *feats.split("|"))]
    return [_key(f"{source} {upos} {feats}", WHOLE_LABELS), *parts]


@lru_cache(_CACHED)
def _cluster_keys(cluster: int) -> tuple[int, ...]:
    """A cluster's number is its path in a binary tree, so its first bits name wider clusters."""
    return tuple(_key(f"cluster {shift} {cluster >> shift}") for shift in (0, 2, 4))
