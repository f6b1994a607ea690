"""Scores a glosser on held-out sentences, beside two baselines of the most frequent gloss.

A morpheme is right if the same place in its word has the linguist's gloss. "By word" gives each
word its most frequent glossing. "By morph" gives each morph its most frequent gloss, and is handed
the linguist's segmentation, which the glosser is not. Punctuation is not counted.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from corpusmith.core.progress import SILENT, Progress
from corpusmith.tagging.glossing.glosser import Glosser
from corpusmith.tagging.glossing.model import GlossModel
from corpusmith.tagging.glossing.sentences import UNGLOSSED, GlossedSentence, Glossing
from corpusmith.tagging.glossing.train import train_glosser
from corpusmith.text.morphemes import split_morphemes

GLOSSES, DIVIDED = "morpheme glosses", "words divided right"
BY_WORD, BY_MORPH = "most frequent gloss by word", "most frequent gloss by morph, given the morphs"

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class GlossScores:
    """Counts by measure, and by whether the word was in the training data."""

    scored: Counter[tuple[str, bool]] = field(default_factory=Counter)
    right: Counter[tuple[str, bool]] = field(default_factory=Counter)

    def count(self, name: str) -> int:
        return self.scored[name, True] + self.scored[name, False]

    def accuracies(self, name: str) -> dict[str, float | None]:
        """In percent; None if there were no such words."""

        def share(*kinds: bool) -> float | None:
            scored = sum(self.scored[name, kind] for kind in kinds)
            right = sum(self.right[name, kind] for kind in kinds)
            return 100 * right / scored if scored else None

        return {"all": share(True, False), "known": share(True), "unknown": share(False)}

    def summary(self) -> dict[str, Any]:
        def rounded(name: str) -> dict[str, float | None]:
            return {
                kind: share and round(share, 2) for kind, share in self.accuracies(name).items()
            }

        return {
            "words": self.count(DIVIDED),
            "unknown_words": self.scored[DIVIDED, False],
            "morphemes": self.count(GLOSSES),
            "accuracy": {name: rounded(name) for name in (GLOSSES, DIVIDED)},
            "baselines": {name: rounded(name) for name in (BY_WORD, BY_MORPH)},
        }


def score_glosser(
    model: GlossModel, sentences: Iterable[GlossedSentence], lower: Callable[[str], str]
) -> GlossScores:
    glosser, scores = Glosser(model, lower), GlossScores()
    by_word = _commonest(
        (own.word, Glossing(own.morphs, own.gloss), own.times) for own in model.words
    )
    by_morph = _commonest(
        (morph, gloss, own.times)
        for own in model.words
        for morph, gloss in zip(_pieces(own.morphs), _pieces(own.gloss), strict=True)
    )
    for words, glossings, translation in sentences:
        found = glosser.gloss(words, translation)
        for word, gold, given in zip(words, glossings, found, strict=True):
            if gold == UNGLOSSED or not any(map(str.isalnum, word)):
                continue
            is_known, wanted = lower(word) in by_word, _pieces(gold.gloss)
            for name, glosses in {
                GLOSSES: _pieces(given.gloss),
                BY_WORD: _pieces(by_word.get(lower(word), UNGLOSSED).gloss),
                BY_MORPH: [by_morph.get(morph, "") for morph in _pieces(gold.morphs)],
            }.items():
                scores.scored[name, is_known] += len(wanted)
                scores.right[name, is_known] += sum(map(str.__eq__, wanted, glosses))
            morphs = lower(word if given == UNGLOSSED else given.morphs)
            scores.scored[DIVIDED, is_known] += 1
            scores.right[DIVIDED, is_known] += _pieces(morphs) == _pieces(lower(gold.morphs))
    return scores


def cross_validate_glosser(
    folds: Sequence[Sequence[GlossedSentence]],
    lower: Callable[[str], str],
    progress: Progress = SILENT,
) -> GlossScores:
    """Each fold is scored by a glosser that has learned from all the others."""
    total = GlossScores()
    with progress.task("Folds", len(folds)) as advance:
        for fold in folds:
            others = [sentence for each in folds if each is not fold for sentence in each]
            scores = score_glosser(train_glosser(others, lower), fold, lower)
            total.scored.update(scores.scored)
            total.right.update(scores.right)
            advance(1)
    return total


def _pieces(line: str) -> list[str]:
    return [piece.text for piece in split_morphemes(line)]


def _commonest(counted: Iterable[tuple[str, _Value, int]]) -> dict[str, _Value]:
    counts: defaultdict[str, Counter[_Value]] = defaultdict(Counter)
    for key, value, times in counted:
        counts[key][value] += times
    return {key: own.most_common(1)[0][0] for key, own in counts.items()}
