"""From a treebank or uploaded files to a corpus's tagger, with its accuracy measured."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from corpusmith.core.errors import UsageError
from corpusmith.core.progress import SILENT, Progress
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging import treebanks
from corpusmith.tagging.gold.evaluation import accuracy_of, make_folds, score
from corpusmith.tagging.model.model_file import Accuracy, load_model
from corpusmith.tagging.service import training
from corpusmith.tagging.service.fetching import FetchedTreebank
from corpusmith.text.conllu import Sentence

_FOLDS = 10
_LEAST_SENTENCES = 50
"""With fewer, a tenth is too little to measure anything by."""


@dataclass(frozen=True)
class TaggerSummary:
    """What a corpus's tagger gives, what it learned from, and how often it was right."""

    layers: Sequence[str]
    has_parser: bool
    words: int
    credit: str
    accuracy: Accuracy | None
    can_learn_again: bool
    projected_from: str
    glossed_words: int = 0
    """How many its glosser learned from."""


def tagger_summary(workspace: Workspace) -> TaggerSummary | None:
    from corpusmith.tagging.model.labeller import ModelLabeller

    if not (name := workspace.settings.tagging.model):
        return None
    model = load_model(workspace.resolve(name))
    return TaggerSummary(
        ModelLabeller(model, None).layers,
        model.parser is not None,
        sum(entry.times for entry in model.entries),
        model.credit,
        model.accuracy,
        workspace.resolve(training.TRAINING_FILE).is_file() or bool(model.projected_from),
        model.projected_from,
        model.glosser.size if model.glosser else 0,
    )


def read_treebank(
    workspace: Workspace, files: Sequence[Path], progress: Progress = SILENT
) -> FetchedTreebank:
    """Files of tagged text, or archives of a treebank. One named as a dev set is kept apart."""
    with TemporaryDirectory() as folder:
        found = treebanks.from_files(files, Path(folder), progress)
        config = training.config_for(workspace, None, found.train)
        train, dev = (
            training.read_training_files(
                part, config, columns=None, tagset=None, are_lexicons=False, progress=progress
            )
            for part in (found.train, found.dev)
        )
    return FetchedTreebank(config, train, dev, f"{found.url}\n\n{found.licence}".strip())


def read_last_treebank(workspace: Workspace, progress: Progress = SILENT) -> FetchedTreebank:
    """What the corpus's tagger learned from."""
    if not (kept := training.kept_training(workspace)):
        raise UsageError("Upload the files of tagged text to learn from.")
    return replace(read_treebank(workspace, [kept.file], progress), credit=kept.credit)


def learn(
    workspace: Workspace, treebank: FetchedTreebank, parse: bool, progress: Progress = SILENT
) -> Accuracy | None:
    """Train and install the corpus's tagger.

    With no dev set, a first model learns nine tenths and is scored on the rest; the tagger then
    learns all, and is likely to be a little better than its figures.
    """
    config, gold = treebank.config, treebank.train
    accuracy = None
    if not treebank.dev and len(gold) >= _LEAST_SENTENCES:
        *rest, held_out = make_folds(gold, _FOLDS)
        learned: list[Sentence] = [sentence for fold in rest for sentence in fold]
        if learned:
            trial = replace(config, parse=parse).train(learned, progress)
            accuracy = accuracy_of(score(trial, held_out), is_of_dev_set=False)
    tagger = training.train_tagger(workspace, config, gold, treebank.credit, progress, parse=parse)
    tagger = treebank.measured(tagger) if treebank.dev else tagger.with_accuracy(accuracy)
    tagger.install(workspace)
    return tagger.model.accuracy
