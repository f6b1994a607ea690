"""Applies a model: labels, then lemmas, then the analyser's reading that agrees with both."""

import threading
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache, partial
from itertools import accumulate, chain, filterfalse, pairwise
from operator import attrgetter, itemgetter
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.core.gc import collector_paused
from corpusmith.core.language import Language
from corpusmith.core.written_tokens import main_part
from corpusmith.morphology.analysis import Analysis
from corpusmith.tagging.glossing.glosser import Glosser
from corpusmith.tagging.labellers import CACHED_WORDS, GUESSED, Columns, Readings, knows_word
from corpusmith.tagging.model.decoder import Decoder
from corpusmith.tagging.model.labels import LabelSet
from corpusmith.tagging.model.lemmatiser_input import lemma_request, split_request
from corpusmith.tagging.model.lemmatiser_kernels import DIVIDER
from corpusmith.tagging.model.lexical_features import LexicalFeatures, TrainingVocabulary
from corpusmith.tagging.model.model_file import Model
from corpusmith.tagging.model.reading_match import ReadingMatcher
from corpusmith.tagging.parsing.parser import Parser
from corpusmith.tagging.segmentation.reviser import TokenReviser

_BATCH = 20_000
_CONFIDENCES = [f"{hundredths / 100:.2f}" for hundredths in range(101)]
_PARTS = attrgetter("parts")


class Tagged(NamedTuple):
    """One word's analysis. What is not known is ``_``."""

    lemma: str
    upos: str
    xpos: str
    feats: str
    morphs: str = MISSING
    guessed: str = MISSING


_new_tagged: Callable[[tuple[str, ...]], Tagged] = partial(tuple.__new__, Tagged)
"""From all six fields: twice as fast as ``Tagged(...)``, which fills in defaults in Python."""


class ModelLabeller:
    """Tags sentences with a trained model. Threads may share one.

    Written words are divided as the training data divides them, and the CRF labels the parts. A
    word that training had with that label or tag keeps its lemma; the lemmatiser gives the others.
    With ``readings``, the analyser's matching reading supplies the morphs. Results are cached by
    word and label, and the caches change no result. ``layers`` names the attributes that are given.
    """

    def __init__(self, model: Model, readings: Readings | None = None) -> None:
        self.model = model
        self.language = Language(model.language)
        self._lower = lru_cache(CACHED_WORDS)(self.language.lower)
        self._labels = LabelSet(dict(model.labels))
        self._readings = lru_cache(CACHED_WORDS)(readings or _no_readings)
        # An analyser that the model was not trained with can only supply what the model lacks.
        trained_readings = self._readings if readings and model.analysers else None
        self._trained_readings = trained_readings or _no_readings
        counts: Counter[tuple[str, int]] = Counter()
        self._lemmas: dict[tuple[str, int | str], str] = {}
        for form, label, lemma, times in model.entries:
            counts[self._lower(form), label] += times
            if lemma != MISSING:
                self._lemmas.setdefault((form, label), lemma)
                self._lemmas.setdefault((form, self._labels.labels[label].tag), lemma)
        self.vocabulary = TrainingVocabulary(counts, self._labels)
        lexical = LexicalFeatures(self._lower, self._labels, model.clusters, trained_readings)
        self._decoder = Decoder(model.keys, model.weights, self._labels, self.vocabulary, lexical)
        self._matcher = ReadingMatcher(model, self.language.lower)
        cuts = model.segmentation.parts if model.segmentation else None
        self._cutter = TokenReviser(cuts) if cuts else None
        self.parser = Parser(model.parser, self._lower) if model.parser else None
        self._tagged: dict[tuple[str, int], Tagged] = {}
        self._parts: dict[str, Sequence[str]] = {}
        self._lock = threading.Lock()
        own = {name for name in ("upos", "xpos", "feats") if self._labels.has(name)}
        self._own_layers = own | {"lemma"} if model.lemmatiser else own
        analysed = {"lemma", "feats", "morphs", "guessed"} if readings else set()
        self.layers = [name for name in Tagged._fields if name in self._own_layers | analysed]

    @cached_property
    def glosser(self) -> Glosser | None:
        return Glosser(self.model.glosser, self._lower) if self.model.glosser else None

    def label(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        """Attributes for written words. A word that treebanks divide gets its main part's."""
        return self._in_batches(words, ends, divide=self.model.splitter is not None)

    def label_parts(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        """Attributes for words that are already divided as in the training data."""
        return self._in_batches(words, ends, divide=False)

    def parts(self, words: Sequence[str]) -> dict[int, Sequence[str]]:
        """The syntactic words of the written words that are divided, by position."""
        if not self.model.splitter:
            return {}
        with self._lock:
            self._limit_memory()
            distinct = list(dict.fromkeys(words))
            self._divide(list(filterfalse(self._parts.__contains__, distinct)))
            found = {word: self._parts[word] for word in distinct if len(self._parts[word]) > 1}
        spelled = {word: self._as_written(word, parts) for word, parts in found.items()}
        return {position: spelled[word] for position, word in enumerate(words) if word in spelled}

    def knows(self, word: str) -> bool:
        """Whether the analyser that the model was trained with has the word."""
        return knows_word(self._trained_readings, word)

    def alternatives(self, word: str) -> list[tuple[Tagged, float]]:
        """The word's likely analyses and their probabilities out of context."""
        with self._lock:
            self._limit_memory()
            ranked = self._decoder.shortlist(word)
            tagged = self._analyses([word] * len(ranked), [label for label, _ in ranked])
        # Several labels may have given way to one reading.
        probabilities: dict[Tagged, float] = {}
        for each, (_, probability) in zip(tagged, ranked, strict=True):
            probabilities[each] = probabilities.get(each, 0) + probability
        return sorted(probabilities.items(), key=itemgetter(1), reverse=True)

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
        return [(self._with_reading(word, *each[:4]), probability) for each, probability in ranked]

    def _in_batches(self, words: Sequence[str], ends: Sequence[int], divide: bool) -> Columns:
        columns: Columns = {name: [] for name in (*self.layers, "confidence")}
        start, batch = 0, []
        for end in ends:
            batch.append(end - start)
            if end > start and (end - start >= _BATCH or end == len(words)):
                with self._lock, collector_paused():
                    self._limit_memory()
                    tag = self._tag_written if divide else self._tag
                    tagged, confidence = tag(words[start:end], batch)
                for name in self.layers:
                    columns[name] += map(itemgetter(Tagged._fields.index(name)), tagged)
                columns["confidence"] += map(_CONFIDENCES.__getitem__, confidence)
                start, batch = end, []
        return columns

    def _limit_memory(self) -> None:
        if len(self._tagged) > CACHED_WORDS:
            self._tagged.clear()
            self._parts.clear()
            self._decoder.clear_cache()

    def _tag(self, words: Sequence[str], ends: list[int]) -> tuple[list[Tagged], list[int]]:
        labels, confidence = self._decoder.decode(words, ends)
        tagged = self._analyses(words, labels.tolist())
        return tagged, (confidence * 100).round().astype(int).tolist()

    def _tag_written(self, words: Sequence[str], ends: list[int]) -> tuple[list[Tagged], list[int]]:
        self._divide(list(dict.fromkeys(filterfalse(self._parts.__contains__, words))))
        divided = list(map(self._parts.__getitem__, words))
        starts = list(accumulate(map(len, divided), initial=0))
        parts = list(chain.from_iterable(divided))
        of_parts, confidence = self._tag(parts, [starts[end] for end in ends])
        heads = starts[:-1]
        tagged = list(map(of_parts.__getitem__, heads))
        for place in [place for place, each in enumerate(divided) if len(each) > 1]:
            own = range(starts[place], starts[place + 1])
            heads[place] = own[main_part([of_parts[at].upos for at in own])]
            tagged[place] = self._with_reading(words[place], *of_parts[heads[place]][:4])
        return tagged, list(map(confidence.__getitem__, heads))

    def _divide(self, words: list[str]) -> None:
        splitter, splits, seen = self.model.splitter, self.model.splits, self.vocabulary.seen
        assert splitter
        requests, unknown = {}, []
        for word, lower in zip(words, map(self._lower, words), strict=True):
            known = splits.get(lower)
            self._parts[word] = self._recased(word, known) if known else (word,)
            if not (known or lower in seen):
                unknown.append(word)
                readings = self._trained_readings(word)
                if splitter.may_change(lower) or any(map(_PARTS, readings)):
                    requests[word] = split_request(word, lower, readings)
        results = splitter.rewrite(list(requests.values()))
        for word, result in zip(requests, results, strict=True):
            if DIVIDER in result and all(parts := result.split(DIVIDER)):
                self._parts[word] = self._recased(word, parts)
        if self._cutter:
            # Edit rules are better only where the parts do not spell the word.
            cut = [w for w in unknown if self._lower("".join(self._parts[w])) == self._lower(w)]
            for word, parts in zip(
                cut, self._cutter.parts(list(map(self._lower, cut))), strict=True
            ):
                self._parts[word] = self._recased(word, parts) if len(parts) > 1 else (word,)

    def _recased(self, word: str, parts: list[str]) -> list[str]:
        first = word[: len(parts[0])]
        if self._lower(first) != parts[0]:
            first = self.language.capitalise(parts[0]) if word[0].isupper() else parts[0]
        return [first, *parts[1:]]

    def _as_written(self, word: str, parts: Sequence[str]) -> Sequence[str]:
        """Parts that spell the word keep all its capitals."""
        bounds = list(accumulate(map(len, parts), initial=0))
        if bounds[-1] != len(word) or self._lower("".join(parts)) != self._lower(word):
            return parts
        return [word[start:end] for start, end in pairwise(bounds)]

    def _analyses(self, words: Sequence[str], labels: list[int]) -> list[Tagged]:
        tokens, known = list(zip(words, labels, strict=True)), self._tagged
        new = list(dict.fromkeys(filterfalse(known.__contains__, tokens)))
        analysed = "morphs" in self.layers
        for token, lemma in zip(new, self._lemmatise(new), strict=True):
            word, (upos, xpos, feats) = token[0], self._labels.labels[token[1]]
            if analysed:
                known[token] = self._reconciled(word, lemma, upos, xpos, feats)
            else:
                known[token] = _new_tagged((lemma, upos, xpos, feats, MISSING, MISSING))
        return list(map(known.__getitem__, tokens))

    def _lemmatise(self, tokens: list[tuple[str, int]]) -> list[str]:
        tags, labels = self._labels.arrays().tags.tolist(), self._labels.labels
        lemmatiser, seen = self.model.lemmatiser, self.vocabulary.seen
        lemmas, requests = [], []
        for word, number in tokens:
            lower = self._lower(word)
            lemma = self._known_lemma((word, lower), number) if lower in seen else None
            lemmas.append(lemma)
            if lemmatiser and not lemma:
                readings = self._trained_readings(word)
                requests.append(lemma_request(word, lower, labels[number], tags[number], readings))
        guesses = iter(lemmatiser.rewrite(requests) if lemmatiser else ())
        return [lemma or next(guesses, MISSING) for lemma in lemmas]

    def _known_lemma(self, spellings: tuple[str, str], label: int) -> str | None:
        for spelling in spellings:
            for key in (label, self._labels.labels[label].tag):
                if lemma := self._lemmas.get((spelling, key)):
                    return lemma
        return None

    @cached_property
    def _trusts_analyser(self) -> bool:
        return self._matcher.shares_conventions(self._trained_readings)

    def _reconciled(self, word: str, lemma: str, upos: str, xpos: str, feats: str) -> Tagged:
        """On a word that training did not have, a known stem is more often right than the model."""
        readings = self._readings(word)
        reading = self._matcher.reading(readings, lemma, upos, feats)
        if readings and not reading and self._lower(word) not in self.vocabulary.seen:
            other = self._matcher.substitute(readings, lemma, upos, feats)
            if other and self._trusts_analyser:
                reading, lemma, feats = other, other.lemma, other.feats
        return self._joined(reading, lemma, upos, xpos, feats)

    def _with_reading(self, word: str, lemma: str, upos: str, xpos: str, feats: str) -> Tagged:
        reading = self._matcher.reading(self._readings(word), lemma, upos, feats)
        return self._joined(reading, lemma, upos, xpos, feats)

    def _joined(
        self, reading: Analysis | None, lemma: str, upos: str, xpos: str, feats: str
    ) -> Tagged:
        """Take the morphs, and any layer that the model lacks, from a reading that agrees."""
        if reading is None:
            return _new_tagged((lemma, upos, xpos, feats, MISSING, MISSING))
        lemma = reading.lemma if lemma == MISSING else lemma
        feats = feats if "feats" in self._own_layers else reading.feats
        guessed = GUESSED if reading.guessed else MISSING
        return _new_tagged((lemma, upos, xpos, feats, reading.morphs, guessed))


class PartsLabeller(NamedTuple):
    """A model as the labeller of syntactic words, which it must not divide again."""

    model: ModelLabeller

    def label(self, words: Sequence[str], ends: Sequence[int]) -> Columns:
        return self.model.label_parts(words, ends)


def _no_readings(_word: str) -> Sequence[Analysis]:
    return ()
