"""Features of a word besides its spelling: its labels in training, its readings, its cluster."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

import numpy as np

from corpusmith.core.numbering import Numbering
from corpusmith.morphology.reading_table import Tags
from corpusmith.tagging.model.feature_keys import (
    FLAGS,
    FROM_VOCABULARY,
    WHOLE_LABELS,
    Array,
    Ragged,
    find_all,
    gather,
    key_array,
    make_table,
    ragged,
    text_key,
)
from corpusmith.tagging.model.features import Trait, word_keys
from corpusmith.tagging.model.growing import GrowingArray, GrowingRagged
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.lattice import HINT_KINDS
from corpusmith.tagging.model.lexical_kernels import (
    GUESS,
    MANY,
    MOST_READINGS,
    READING,
    Summary,
    joined_hints,
    joined_keys,
    summarise,
)
from corpusmith.tagging.model.spellings import spelling_keys, text_keys
from corpusmith.tagging.model.vocabulary import Seen, TrainingVocabulary
from corpusmith.tagging.model.word_table import WordTable

_CACHED = 1 << 15
_UNREAD = Tags("", "", False, False)


class WordTypes(NamedTuple):
    """Word types as the kernels take them: a row each of feature keys, of hints and of traits."""

    keys: Ragged
    hints: Ragged
    profiles: Array


class LexicalFeatures:
    """Turns word types into feature keys, hints and profiles.

    The vocabulary is an argument of ``describe``, since training describes each part of the text by
    the vocabulary of the other parts. A reading's *class* is its tag and whether it is guessed.

    Keys are hashes of names, which only Python can make. But far fewer combinations of them occur
    than words, so a kernel sums each word up, and names are made once for each new ``Summary``.
    """

    def __init__(self, labels: LabelSet, clusters: Mapping[str, int]) -> None:
        self._labels = labels
        numbers, places = np.unique(key_array(clusters.values()), return_inverse=True)
        self._cluster_places = make_table(text_keys(list(clusters)), places + 1)
        self._clusters = np.append(-1, numbers)
        self._cluster_keys = ragged(list(map(_cluster_keys, self._clusters.tolist())))
        self._of_tags = GrowingArray(np.int64, 2)
        self._keys, self._hints = GrowingRagged(), GrowingRagged()
        """These three have a row for each of the analyser's tag numbers."""
        self._combinations, self._traits = Numbering(), GrowingArray(np.int64, 3)
        self._before, self._after = GrowingRagged(), GrowingRagged()
        self._readings, self._reading_traits = Numbering(), GrowingArray(np.int64)
        self._class_names: dict[int, str] = {}
        self._from_vocabulary: dict[int, tuple[str, str, list[int]]] = {}

    def describe(self, words: WordTable, types: Array, vocabulary: TrainingVocabulary) -> WordTypes:
        self._add_tags(words.tags[len(self._of_tags) :])
        seen, tags = (vocabulary.labels, vocabulary.counts), self._labels.arrays().tags
        summary = summarise(
            words.arrays, types, vocabulary.numbers, *seen, tags, self._of_tags.rows
        )
        combinations = self._number_combinations(words, vocabulary, summary)
        spellings = gather(words.arrays.lowers, types)
        clusters = np.maximum(find_all(self._cluster_places, spelling_keys(spellings)), 0)
        profiles = np.empty((len(types), len(Trait)), np.int64)
        profiles[:, Trait.SHAPE : Trait.READINGS] = self._traits.rows.take(combinations, axis=0)
        profiles[:, Trait.READINGS] = self._traits_of_readings(words, summary)
        profiles[:, Trait.CLUSTER] = self._clusters[clusters]
        before, after = (gather(each.rows, combinations) for each in (self._before, self._after))
        last = gather(self._cluster_keys, clusters)
        keys = joined_keys(before, summary.read, self._keys.rows, after, last)
        hints = joined_hints(summary, *seen, self._hints.rows)
        return WordTypes(word_keys(spellings, keys, vocabulary.similar, profiles), hints, profiles)

    def _add_tags(self, tags: Sequence[Tags]) -> None:
        if tags:
            self._of_tags.extend([(_key(_class(each)), text_key(each.feats)) for each in tags])
            self._keys.extend(ragged([_reading_keys(*each[:3]) for each in tags]))
            self._hints.extend(ragged(list(map(self._reading_hints, tags))))

    def _reading_hints(self, tags: Tags) -> list[int]:
        labels = self._labels.matching(tags.upos, tags.feats)[:3]
        return [label << HINT_KINDS | (GUESS if tags.guessed else READING) for label in labels]

    def _number_combinations(
        self, words: WordTable, vocabulary: TrainingVocabulary, summary: Summary
    ) -> Array:
        numbers, firsts = self._combinations.number(summary.lexical_keys)
        if len(firsts):
            new = [self._combine(words, vocabulary, *own) for own in summary.facts[firsts].tolist()]
            before, after, traits = zip(*new, strict=True)
            self._before.extend(ragged(before))
            self._after.extend(ragged(after))
            self._traits.extend(traits)
        return numbers

    def _traits_of_readings(self, words: WordTable, summary: Summary) -> Array:
        numbers, firsts = self._readings.number(summary.reading_keys)
        self._reading_traits.extend(
            [
                text_key(f"{self._named(words, word, classes)} {words.tags[first].feats}") & ~FLAGS
                if first >= 0
                else 0
                for word, _, _, _, first, classes in summary.facts[firsts].tolist()
            ]
        )
        traits: Array = self._reading_traits.rows[numbers]
        return traits

    def _combine(
        self, words: WordTable, vocabulary: TrainingVocabulary, *facts: int
    ) -> tuple[list[int], list[int], tuple[int, int, int]]:
        """A word's keys before those of single readings, its keys after them, and its traits."""
        word, number, seen, shape, first, classes = facts
        if seen not in self._from_vocabulary:
            self._from_vocabulary[seen] = self._from_seen(vocabulary.seen_by_number(number))
        tags, likeliest, trained = self._from_vocabulary[seen]
        classes_read = self._named(words, word, classes) if first >= 0 else ""
        first_tag, _, guessed, _ = words.tags[first] if first >= 0 else _UNREAD
        opening, read, after, traits = _names(
            shape, tags, likeliest, classes_read, first_tag, guessed
        )
        return opening + trained + read, after, traits

    def _from_seen(self, seen: Seen) -> tuple[str, str, list[int]]:
        """A word's tags in training, the likeliest of them, and its keys."""
        by_tag: defaultdict[str, int] = defaultdict(int)
        for number, count in seen:
            by_tag[self._labels.labels[number].tag] += count
        total, ranked = sum(by_tag.values()), sorted(by_tag, key=by_tag.__getitem__, reverse=True)
        tags = " ".join(sorted(tag for tag in ranked if by_tag[tag] * 20 >= total))
        likeliest = ranked[0] if ranked else ""
        names = [f"tags {tags}", f"likeliest {likeliest} {min(total, MANY).bit_length()}"]
        names += [f"tag {tag}" for tag in ranked[:6]]
        return tags, likeliest, [_key(name, FROM_VOCABULARY) for name in names]

    def _named(self, words: WordTable, word: int, classes: int) -> str:
        """The classes of a word's readings, given their hash."""
        if (names := self._class_names.get(classes)) is None:
            own = set(map(_class, words.tags_of(word)[:MOST_READINGS]))
            names = self._class_names[classes] = " ".join(sorted(own))
        return names


@lru_cache(_CACHED)
def _names(
    shape: int, tags: str, likeliest: str, classes: str, first_tag: str, guessed: bool
) -> tuple[list[int], list[int], list[int], tuple[int, int, int]]:
    """The keys before the vocabulary's, those after them, the last keys, and the traits."""
    opening = [_key("bias", WHOLE_LABELS), _key(f"shape {shape}")]
    before, after = [], [_key(f"shape {shape} {tags}", FROM_VOCABULARY)]
    if classes:
        read = f"read {classes}"
        before += [_key(read), _key(f"first {first_tag} {guessed}")]
        after += [_key(f"{read} {shape}"), _key(f"{read} / {tags}", FROM_VOCABULARY)]
    return opening, before, after, (shape, _key(tags), _key(likeliest or f"{first_tag} {shape}"))


def _class(tags: Tags) -> str:
    return tags.upos + "?" * tags.guessed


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
    return [text_key(f"{source} {upos} {feats}") & ~FLAGS | WHOLE_LABELS, *parts]


def _cluster_keys(cluster: int) -> list[int]:
    """A cluster's number is its path in a binary tree, so its first bits name wider clusters."""
    shifts = (0, 2, 4) if cluster >= 0 else ()
    return [_key(f"cluster {shift} {cluster >> shift}") for shift in shifts]
