"""A model at work: labels, then lemmas, then the analyser's reading that agrees with both."""

import threading
from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate
from operator import attrgetter, itemgetter
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.core.language import Language
from corpusmith.morphology.analysis import Analysis
from corpusmith.tagging.labelling import CACHED_WORDS, GUESSED, Columns, Readings, disagreement
from corpusmith.tagging.model.candidates import DIVIDER
from corpusmith.tagging.model.decoder import Decoder
from corpusmith.tagging.model.evidence import Evidence, Vocabulary
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.requests import lemma_request, split_request
from corpusmith.tagging.model.storage import Model

_BATCH = 20_000
_CONFIDENCES = [f"{hundredths / 100:.2f}" for hundredths in range(101)]
_PARTS = attrgetter("parts")
_CONTENT_TAGS = frozenset({"NOUN", "PROPN", "VERB", "ADJ", "ADV", "NUM"})


class Tagged(NamedTuple):
    lemma: str
    upos: str
    xpos: str
    feats: str
    morphs: str = MISSING
    guessed: str = MISSING


class ModelLabeller:
    """Threads may share one. What it remembers of earlier words changes no result."""

    def __init__(self, model: Model, readings: Readings | None = None) -> None:
        self.model = model
        self.language = Language(model.language)
        self._lower = lru_cache(CACHED_WORDS)(self.language.lower)
        self._labels = LabelSet(dict(model.labels))
        self._readings = lru_cache(CACHED_WORDS)(readings or _no_readings)
        # An analyser that the model was not trained with can only supply what the model lacks.
        self._evidence = self._readings if readings and model.analysers else _no_readings
        counts: Counter[tuple[str, int]] = Counter()
        self._lemmas: dict[tuple[str, int | str], str] = {}
        for form, label, lemma, times in model.entries:
            counts[self._lower(form), label] += times
            if lemma != MISSING:
                self._lemmas.setdefault((form, label), lemma)
                self._lemmas.setdefault((form, self._labels.labels[label].tag), lemma)
        self.vocabulary = Vocabulary(counts, self._labels)
        evidence = Evidence(self._lower, self._labels, model.clusters, self._evidence)
        self._decoder = Decoder(model.keys, model.weights, self._labels, self.vocabulary, evidence)
        self._tagged: dict[tuple[str, int], Tagged] = {}
        self._parts: dict[str, Sequence[str]] = {}
        self._lock = threading.Lock()
        own = {name for name in ("upos", "xpos", "feats") if self._labels.has(name)}
        self._own_layers = own | {"lemma"} if model.lemmatiser else own
        analysed = {"lemma", "feats", "morphs", "guessed"} if readings else set()
        self.layers = [name for name in Tagged._fields if name in self._own_layers | analysed]

    def label(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        """Attributes for written words. A word that treebanks divide gets those of its head."""
        return self._in_batches(words, ends, divide=self.model.splitter is not None)

    def label_parts(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        """Attributes for words that are already divided as in the training data."""
        return self._in_batches(words, ends, divide=False)

    def alternatives(self, word: str) -> list[tuple[Tagged, float]]:
        """The word's likely analyses and their probabilities out of context."""
        with self._lock:
            self._limit_memory()
            ranked = self._decoder.shortlist(word)
            tagged = self._analyses([(word, label) for label, _ in ranked])
        return [(each, chance) for each, (_, chance) in zip(tagged, ranked, strict=True)]

    def written_alternatives(self, word: str) -> list[tuple[Tagged, float]]:
        """The same for a written word: if it is divided, those of its rarest part."""
        parts: Sequence[str] = (word,)
        if self.model.splitter:
            with self._lock:
                self._divide([word])
                parts = self._parts[word]
        seen = self.vocabulary.seen
        head = min(parts, key=lambda part: sum(n for _, n in seen.get(self._lower(part), ())))
        ranked = self.alternatives(head)
        return [(self._with_reading(word, Tagged(*each[:4])), chance) for each, chance in ranked]

    def _in_batches(self, words: Sequence[str], ends: Sequence[int], divide: bool) -> Columns:
        columns: Columns = {name: [] for name in (*self.layers, "confidence")}
        start, batch = 0, []
        for end in ends:
            batch.append(end - start)
            if end > start and (end - start >= _BATCH or end == len(words)):
                with self._lock:
                    self._limit_memory()
                    tag = self._tag_written if divide else self._tag
                    tagged, confidence = tag(words[start:end], batch)
                for name in self.layers:
                    columns[name] += map(itemgetter(Tagged._fields.index(name)), tagged)
                columns["confidence"] += [_CONFIDENCES[hundredths] for hundredths in confidence]
                start, batch = end, []
        return columns

    def _limit_memory(self) -> None:
        if len(self._tagged) > CACHED_WORDS:
            self._tagged.clear()
            self._parts.clear()
            self._decoder.forget()

    def _tag(self, words: Sequence[str], ends: list[int]) -> tuple[list[Tagged], list[int]]:
        labels, confidence = self._decoder.decode(words, ends)
        tagged = self._analyses(list(zip(words, labels.tolist(), strict=True)))
        return tagged, (confidence * 100).round().astype(int).tolist()

    def _tag_written(self, words: Sequence[str], ends: list[int]) -> tuple[list[Tagged], list[int]]:
        self._divide([word for word in dict.fromkeys(words) if word not in self._parts])
        divided = [self._parts[word] for word in words]
        starts = list(accumulate(map(len, divided), initial=0))
        parts = [part for each in divided for part in each]
        of_parts, confidence = self._tag(parts, [starts[end] for end in ends])
        heads = starts[:-1]
        tagged = [of_parts[head] for head in heads]
        for place in [place for place, each in enumerate(divided) if len(each) > 1]:
            own = range(starts[place], starts[place + 1])
            heads[place] = next((at for at in own if of_parts[at].upos in _CONTENT_TAGS), own[0])
            tagged[place] = self._with_reading(words[place], Tagged(*of_parts[heads[place]][:4]))
        return tagged, [confidence[head] for head in heads]

    def _divide(self, words: list[str]) -> None:
        assert self.model.splitter
        requests = {}
        for word in words:
            small = self._lower(word)
            known = self.model.splits.get(small)
            self._parts[word] = self._recased(word, known) if known else (word,)
            if not (known or small in self.vocabulary.seen):
                readings = self._evidence(word)
                if self.model.splitter.may_change(small) or any(map(_PARTS, readings)):
                    requests[word] = split_request(word, small, readings)
        results = self.model.splitter.rewrite(list(requests.values()))
        for word, result in zip(requests, results, strict=True):
            parts = result.split(DIVIDER)
            if len(parts) > 1 and all(parts):
                self._parts[word] = self._recased(word, parts)

    def _recased(self, word: str, parts: list[str]) -> list[str]:
        first = word[: len(parts[0])]
        if self._lower(first) != parts[0]:
            first = self.language.capitalise(parts[0]) if word[0].isupper() else parts[0]
        return [first, *parts[1:]]

    def _analyses(self, tokens: list[tuple[str, int]]) -> list[Tagged]:
        new = [token for token in dict.fromkeys(tokens) if token not in self._tagged]
        analysed = "morphs" in self.layers
        for (word, label), lemma in zip(new, self._lemmatise(new), strict=True):
            tagged = Tagged(lemma, *self._labels.labels[label])
            self._tagged[word, label] = self._with_reading(word, tagged) if analysed else tagged
        return [self._tagged[token] for token in tokens]

    def _lemmatise(self, tokens: list[tuple[str, int]]) -> list[str]:
        tags = self._labels.arrays().tags.tolist()
        lemmas, requests = [], []
        for word, number in tokens:
            small, label = self._lower(word), self._labels.labels[number]
            is_known = small in self.vocabulary.seen
            lemmas.append(self._known_lemma((word, small), number) if is_known else None)
            if not lemmas[-1] and self.model.lemmatiser:
                readings = self._evidence(word)
                requests.append(lemma_request(word, small, label, tags[number], readings))
        guesses = iter(self.model.lemmatiser.rewrite(requests) if self.model.lemmatiser else ())
        return [lemma or next(guesses, MISSING) for lemma in lemmas]

    def _known_lemma(self, spellings: tuple[str, str], label: int) -> str | None:
        for spelling in spellings:
            for key in (label, self._labels.labels[label].tag):
                if lemma := self._lemmas.get((spelling, key)):
                    return lemma
        return None

    def _with_reading(self, word: str, tagged: Tagged) -> Tagged:
        """Take the morphs, and any layer that the model lacks, from a reading that agrees."""
        readings = self._readings(word)
        reading = _nearest_reading(readings, tagged, self._lower) if readings else None
        if reading is None:
            return tagged
        lemma = reading.lemma if tagged.lemma == MISSING else tagged.lemma
        feats = tagged.feats if "feats" in self._own_layers else reading.feats
        guessed = GUESSED if reading.guessed else MISSING
        return Tagged(lemma, tagged.upos, tagged.xpos, feats, reading.morphs, guessed)


def _nearest_reading(
    readings: Sequence[Analysis], tagged: Tagged, lower: Callable[[str], str]
) -> Analysis | None:
    """Of the readings with that lemma, or else that tag, and no contrary feature, the nearest."""
    best, least = None, (True, 1000)
    for reading in readings:
        other_tag = reading.upos != tagged.upos
        if tagged.lemma == MISSING:
            agrees = not other_tag or tagged.upos == MISSING
        else:
            agrees = lower(reading.lemma) == lower(tagged.lemma)
        if agrees:
            conflicts, differences = disagreement(reading.feats, tagged.feats)
            distance = (other_tag, 0 if tagged.feats == MISSING else differences)
            if not conflicts and distance < least:
                best, least = reading, distance
    return best


def _no_readings(_word: str) -> Sequence[Analysis]:
    return ()
