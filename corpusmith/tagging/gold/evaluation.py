"""Scores a tagger: on a test file, by cross-validation, and against the amount of training data."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Literal, TypeVar

from corpusmith.core.document import MISSING
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.progress import SILENT, Progress
from corpusmith.tagging.glossing.sentences import GlossedSentence
from corpusmith.tagging.model.labeller import ModelLabeller
from corpusmith.tagging.model.model_file import Accuracy
from corpusmith.tagging.parsing.tokens import tagged_and_parsed
from corpusmith.text.conllu import ConlluRow, Sentence

LAYERS = ("upos", "xpos", "feats", "lemma")
ATTACHMENT_SCORES = ("UAS", "LAS")
"""Words with the right head, and with the right relation too. As in the CoNLL 2018 shared task,
punctuation counts and subtypes do not."""
BASELINES = ("most frequent tag overall", "most frequent tag for word", "most likely tag")
_PIECES_A_FOLD = 10

WordKind = Literal["known", "unknown"]
WordScope = Literal["all"] | WordKind
Train = Callable[[Sequence[Sentence]], ModelLabeller]
_Dealt = TypeVar("_Dealt", Sentence, GlossedSentence)


@dataclass(frozen=True)
class Scores:
    """Counts of words. A word is known if the training data has just that spelling."""

    layer: str
    """The layer of the baselines and confusions."""
    trained_on: int = 0
    words: Counter[WordKind] = field(default_factory=Counter)
    scored: Counter[tuple[str, WordKind]] = field(default_factory=Counter)
    right: Counter[tuple[str, WordKind]] = field(default_factory=Counter)
    """These two by layer or baseline, and kind of word."""
    confusions: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By the right tag and the tagger's."""

    @property
    def layers(self) -> list[str]:
        return [name for name in LAYERS + ATTACHMENT_SCORES if self.accuracy(name) is not None]

    def accuracy(self, name: str, kind: WordScope = "all") -> float | None:
        """In percent; None if there were no such words."""
        kinds: tuple[WordKind, ...] = ("known", "unknown") if kind == "all" else (kind,)
        keys = [(name, each) for each in kinds]
        scored = sum(self.scored[key] for key in keys)
        return 100 * sum(self.right[key] for key in keys) / scored if scored else None


def score(
    labeller: ModelLabeller, sentences: Sequence[Sentence], layer: str | None = None
) -> Scores:
    by_sentence = [sentence.words for sentence in sentences]
    rows = [row for words in by_sentence for row in words]
    ends = list(accumulate(map(len, by_sentence)))
    found = tagged_and_parsed(labeller, [row.form for row in rows], ends, divide=False)
    layers = [name for name in LAYERS if name in found and _has(rows, name)]
    layer = layer or next((name for name in ("upos", "xpos") if name in layers), "upos")
    if layer not in layers:
        raise CorpusmithError(f"The model and the test data do not both have {layer.upper()} tags.")
    overall, by_word = _commonest_tags(labeller, layer)
    scores = Scores(layer, sum(entry.times for entry in labeller.model.entries))
    for at, row in enumerate(rows):
        if (gold := getattr(row, layer)) == MISSING:
            continue
        kind: WordKind = "known" if row.form in by_word else "unknown"
        answers = {name: (getattr(row, name), found[name][at]) for name in layers}
        guesses = (overall, by_word.get(row.form, ""), by_word.get(row.form, overall))
        answers |= {name: (gold, guess) for name, guess in zip(BASELINES, guesses, strict=True)}
        if "head" in found and row.head != MISSING:
            answers |= _attachments(row, found["head"][at], found["deprel"][at])
        for name, (wanted, given) in answers.items():
            if wanted != MISSING or name == "feats":
                scores.scored[name, kind] += 1
                scores.right[name, kind] += wanted == given
        scores.words[kind] += 1
        scores.confusions[gold, found[layer][at]] += 1
    return scores


def accuracy_of(scores: Scores, *, is_of_dev_set: bool) -> Accuracy:
    """The figures that a model carries with it."""

    def by_layer(kind: WordScope) -> dict[str, float]:
        figures = {layer: scores.accuracy(layer, kind) for layer in scores.layers}
        return {layer: figure for layer, figure in figures.items() if figure is not None}

    return Accuracy(scores.words.total(), is_of_dev_set, by_layer("all"), by_layer("unknown"))


def _attachments(row: ConlluRow, head: str, relation: str) -> dict[str, tuple[str, str]]:
    wanted, given = (name.partition(":")[0] for name in (row.deprel, relation))
    return {"UAS": (row.head, head), "LAS": (f"{row.head} {wanted}", f"{head} {given}")}


def _has(rows: list[ConlluRow], layer: str) -> bool:
    return any(getattr(row, layer) != MISSING for row in rows)


def _commonest_tags(labeller: ModelLabeller, layer: str) -> tuple[str, dict[str, str]]:
    overall: Counter[str] = Counter()
    by_word: dict[str, Counter[str]] = defaultdict(Counter)
    for form, label, _, times in labeller.model.entries:
        tag = getattr(labeller.model.labels[label][0], layer)
        overall[tag] += times
        by_word[form][tag] += times
    commonest = {word: counts.most_common(1)[0][0] for word, counts in by_word.items()}
    return overall.most_common(1)[0][0], commonest


def pooled(runs: Sequence[Scores]) -> Scores:
    total = Scores(runs[0].layer, sum(run.trained_on for run in runs) // len(runs))
    for run in runs:
        total.words.update(run.words)
        total.scored.update(run.scored)
        total.right.update(run.right)
        total.confusions.update(run.confusions)
    return total


def make_folds(sentences: Sequence[_Dealt], count: int) -> list[list[_Dealt]]:
    """Cut the text into ten pieces a fold, of whole sentences and equal size, and deal them out.

    So each fold is spread over the corpus, yet keeps long stretches together (Gambäck 2012).
    """
    if len(sentences) < count:
        raise CorpusmithError(f"{count} folds need {count} sentences; there are {len(sentences)}.")
    starts = list(accumulate((len(sentence.words) for sentence in sentences), initial=0))
    pieces = [start * count * _PIECES_A_FOLD // starts[-1] for start in starts[:-1]]
    # In a small corpus some pieces are empty, and must not take a fold's turn.
    turns = {piece: turn for turn, piece in enumerate(dict.fromkeys(pieces))}
    folds: list[list[_Dealt]] = [[] for _ in range(count)]
    for sentence, piece in zip(sentences, pieces, strict=True):
        folds[turns[piece] % count].append(sentence)
    return [fold for fold in folds if fold]


def cross_validate(
    folds: list[list[Sentence]], train: Train, layer: str | None, progress: Progress = SILENT
) -> list[Scores]:
    runs = []
    with progress.task("Folds", len(folds)) as advance:
        for held_out in folds:
            rest = _joined(fold for fold in folds if fold is not held_out)
            runs.append(score(train(rest), held_out, layer))
            advance(1)
    return runs


def learning_curve(
    folds: list[list[Sentence]],
    test: Sequence[Sentence],
    train: Train,
    layer: str | None,
    progress: Progress = SILENT,
) -> list[Scores]:
    """Scores on one test set after training on the first fold, the first two, and so on."""
    runs = []
    with progress.task("Learning curve", len(folds)) as advance:
        for count in range(1, len(folds) + 1):
            runs.append(score(train(_joined(folds[:count])), test, layer))
            advance(1)
    return runs


def _joined(folds: Iterable[list[Sentence]]) -> list[Sentence]:
    return [sentence for fold in folds for sentence in fold]
