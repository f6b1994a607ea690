"""A tagger for a language with no treebank, learned from the tags of the corpus's translations.

The projected sentences are the corpus's own text, so no copy of them is kept. Training again
projects them afresh, from the texts, alignments and corrections as they are then.
"""

from contextlib import suppress
from dataclasses import replace

from corpusmith.core.errors import InputError
from corpusmith.core.progress import SILENT, Progress
from corpusmith.corpora.service.source_texts import warn_of_uncleared
from corpusmith.parallel.projection import overruled
from corpusmith.parallel.service.pairs import side_named
from corpusmith.parallel.service.projection import projected_sentences
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.corrections.training_data import with_corrected
from corpusmith.tagging.model.model_file import load_model
from corpusmith.tagging.service.corrections.store import corrected_texts
from corpusmith.tagging.service.training import MODEL_FILE, TrainedTagger, corrected_sentences
from corpusmith.tagging.training_config import TrainingConfig


def train_projected(
    workspace: Workspace,
    config: TrainingConfig,
    language: str,
    progress: Progress = SILENT,
    cleared: bool = False,
) -> TrainedTagger:
    """From the translations into ``language``, and from the corpus's corrections."""
    side = side_named(workspace, language)
    with progress.task("Projecting tags"):
        sentences, texts = projected_sentences(workspace, language, cleared)
    progress.note(f"Sentences with projected tags: {len(sentences):,}.")
    if not cleared:
        warn_of_uncleared(workspace, "model", among={*texts, *corrected_texts(workspace.store)})
    if corrected := list(corrected_sentences(workspace, cleared)):
        progress.note(f"Corrected sentences to learn from as well: {len(corrected):,}.")
        sentences = overruled(sentences, corrected, workspace.language.lower)
    labeller = config.train(with_corrected(sentences, corrected), progress)
    model = replace(labeller.model, projected_from=side.folder.name, credit=_credit_of(side))
    return TrainedTagger(labeller, model, ())


def projected_from(workspace: Workspace) -> str:
    """The language from which the corpus's tagger was projected, if it was."""
    with suppress(InputError):
        return load_model(workspace.resolve(MODEL_FILE)).projected_from
    return ""


def _credit_of(side: Workspace) -> str:
    """The terms of the translations' tagger go with its tags."""
    with suppress(InputError):
        if name := side.settings.tagging.model:
            return load_model(side.resolve(name)).credit
    return ""
