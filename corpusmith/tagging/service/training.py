"""Training a corpus's tagger, and making a model that tagger."""

import gzip
import logging
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from corpusmith.core.errors import InputError, UsageError
from corpusmith.core.files import write_atomically
from corpusmith.core.language import UNDETERMINED
from corpusmith.core.progress import SILENT, Progress
from corpusmith.corpora.service.source_texts import source_texts, warn_of_uncleared
from corpusmith.morphology.service.analysers import corpus_analyser
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.corrections.training_data import sentences_with, with_corrected
from corpusmith.tagging.gold.sentences import converted, read_gold, read_lexicon, with_text
from corpusmith.tagging.gold.tagsets import load_tagset
from corpusmith.tagging.model.labeller import ModelLabeller
from corpusmith.tagging.model.model_file import Accuracy, Model, load_model, save_model
from corpusmith.tagging.service.corrections.store import corrected_texts, corrections_of
from corpusmith.tagging.training_config import (
    TrainingConfig,
    default_config,
    raw_sentences,
    recorded_names,
)
from corpusmith.text.conllu import Sentence

logger = logging.getLogger(__name__)

MODEL_FILE = "models/tagger.model"
TRAINING_FILE = "models/tagger-training.conllu.gz"
GLOSSED_FILE = "models/glosser-training.conllu.gz"


@dataclass(frozen=True)
class TrainedTagger:
    """A model that is not saved yet, and the tagged sentences that it was given."""

    labeller: ModelLabeller
    model: Model
    """The labeller's model, with its credit and its learned tokeniser."""
    gold: Sequence[Sentence]

    def with_accuracy(self, accuracy: Accuracy | None) -> "TrainedTagger":
        return replace(self, model=replace(self.model, accuracy=accuracy))

    def save(self, path: Path) -> None:
        save_model(self.model, path)

    def install(self, workspace: Workspace) -> None:
        use_tagger(workspace, self.model, self.gold)


def train_tagger(
    workspace: Workspace | None,
    config: TrainingConfig,
    gold: Sequence[Sentence],
    credit: str = "",
    progress: Progress = SILENT,
    cleared: bool = False,
    *,
    parse: bool = False,
) -> TrainedTagger:
    """Train on the sentences, and on the corrections of the corpus if one is given.

    With ``parse``, the model also learns dependencies.
    """
    config = replace(config, parse=parse)
    corrected = list(corrected_sentences(workspace, cleared)) if workspace else []
    if workspace and not cleared:
        warn_of_uncleared(workspace, "model", among=set(corrected_texts(workspace.store)))
    if corrected:
        progress.note(f"Corrected sentences to learn from as well: {len(corrected):,}.")
    labeller = config.train(with_corrected(gold, corrected) if corrected else gold, progress)
    with progress.task("Learning tokens"):
        model = config.with_segmentation(labeller.model, gold)
    return TrainedTagger(labeller, replace(model, credit=credit), gold)


def read_training_files(
    files: Sequence[Path],
    config: TrainingConfig,
    *,
    columns: Sequence[str] | None,
    tagset: str | None,
    are_lexicons: bool,
    progress: Progress = SILENT,
) -> list[Sentence]:
    """Given the files' own ``tagset``, each word also gets the UPOS tag that it maps to."""
    gold: list[Sentence] = []
    for file in files:
        if are_lexicons:
            found = read_lexicon(file, config.language)
        else:
            found = with_text(read_gold(file, columns, progress), file, progress)
        logger.info("Read %d sentences from %s", len(found), file)
        gold += converted(found, load_tagset(tagset), "upos", file) if tagset else found
    return gold


def with_raw_sources(
    config: TrainingConfig,
    sources: Sequence[Path],
    gold: Sequence[Sentence],
    cleared: bool | None = None,
) -> TrainingConfig:
    """Add word classes, learned from files of plain text and from the folders of built corpora.

    Plain text is divided as ``gold`` teaches, so that its words are those that are tagged.
    ``cleared`` is None for a model that is only scored, and so gives no words away.
    """

    def sentences() -> Iterator[Sequence[str]]:
        tokeniser = None
        for path in sources:
            if path.is_dir():
                yield from _corpus_sentences(Workspace(path), cleared)
            else:
                tokeniser = tokeniser or config.tokeniser(gold)
                yield from raw_sentences(path, tokeniser)

    return config.with_raw_text(sentences()) if sources else config


def _corpus_sentences(workspace: Workspace, cleared: bool | None) -> Iterator[Sequence[str]]:
    """The words of each sentence that has been built."""
    if cleared is False:
        warn_of_uncleared(workspace, "model")
    for _, document in source_texts(workspace, bool(cleared)):
        yield from (document.words[start:end] for start, end in document.sentences())


def use_tagger_file(workspace: Workspace, path: Path) -> None:
    """A model that has only a glosser is added to the corpus's tagger."""
    model = load_model(path)
    if model.has_tagger or not (present := present_model(workspace)):
        use_tagger(workspace, model)
        return
    _check_language(workspace, model.language)
    with workspace.writing("tagger"):
        workspace.resolve(GLOSSED_FILE).unlink(missing_ok=True)
        save_model(replace(present, glosser=model.glosser), workspace.resolve(MODEL_FILE))
        workspace.change_setting(("tagging", "model"), MODEL_FILE)


def use_tagger(workspace: Workspace, model: Model, trained_on: Sequence[Sentence] = ()) -> None:
    """Copy the model into the corpus. With its training data kept, it can be trained again.

    The corpus keeps its glosser, unless the model brings one.
    """
    _check_language(workspace, model.language)
    with workspace.writing("tagger"):
        training = workspace.resolve(TRAINING_FILE)
        if trained_on:
            write_atomically(
                training, gzip.compress("".join(map(str, trained_on)).encode(), mtime=0)
            )
        else:
            training.unlink(missing_ok=True)
        is_own = model.analysers in ([], recorded_names(_corpus_config(workspace).analysers))
        if not (is_own or workspace.settings.morphology.analysers):
            logger.info("The corpus takes the tagger's analysers: %s", model.analysers)
            workspace.change_setting(("morphology", "analysers"), model.analysers)
        if model.glosser:
            workspace.resolve(GLOSSED_FILE).unlink(missing_ok=True)
        else:
            # A damaged model must not stand in the way of its successor.
            with suppress(InputError):
                present = present_model(workspace)
                model = replace(model, glosser=present.glosser if present else None)
        save_model(model, workspace.resolve(MODEL_FILE))
        workspace.change_setting(("tagging", "model"), MODEL_FILE)


def present_model(workspace: Workspace) -> Model | None:
    name = workspace.settings.tagging.model
    return load_model(workspace.resolve(name)) if name else None


def config_for(
    workspace: Workspace | None,
    code: str | None,
    files: Sequence[Path],
    analysers: Sequence[str] | None = None,
) -> TrainingConfig:
    """A tagger for a corpus has its language, and its analyser unless others are named."""
    config = default_config(code, files, analysers)
    if workspace is None or workspace.language.code == UNDETERMINED:
        return config
    _check_language(workspace, config.language.code)
    own = _corpus_config(workspace)
    return own if analysers is None else replace(own, analysers=analysers)


def _check_language(workspace: Workspace, code: str) -> None:
    bases = {code.partition("-")[0], workspace.language.base}
    if len(bases - {UNDETERMINED}) > 1:
        raise UsageError(
            f'The tagger is for "{code}", and the language of {workspace.folder} is '
            f'"{workspace.language.code}".'
        )


def _corpus_config(workspace: Workspace) -> TrainingConfig:
    analyser = corpus_analyser(workspace)
    return TrainingConfig(workspace.language, analyser.sources if analyser else ())


def corrected_sentences(workspace: Workspace, cleared: bool = False) -> Iterator[Sentence]:
    for text, document in source_texts(workspace, cleared, corrected_texts(workspace.store)):
        yield from sentences_with(document, corrections_of(workspace.store, text))


class KeptTraining(NamedTuple):
    """The data that a corpus's tagger was trained on, its credit, and whether it has a parser."""

    file: Path
    credit: str = ""
    parse: bool = False


def kept_training(workspace: Workspace) -> KeptTraining | None:
    data, model = workspace.resolve(TRAINING_FILE), workspace.resolve(MODEL_FILE)
    if not data.is_file():
        return None
    with suppress(InputError):
        trained = load_model(model)
        return KeptTraining(data, trained.credit, trained.parser is not None)
    return KeptTraining(data)
