"""Training a corpus's tagger, and making a model that tagger."""

import gzip
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from corpusmith.core.document import MISSING
from corpusmith.core.errors import InputError, UsageError
from corpusmith.core.files import write_atomically
from corpusmith.core.language import UNDETERMINED
from corpusmith.core.view import Audience
from corpusmith.morphology.service.analysers import corpus_analyser
from corpusmith.rights.service.views import view_of
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.corrections import locate
from corpusmith.tagging.model.model_file import Model, load_model, save_model
from corpusmith.tagging.service.corrections import corrected_texts, corrections_of
from corpusmith.tagging.training_config import TrainingConfig, default_config, recorded_names
from corpusmith.text.conllu import ConlluRow, Sentence

MODEL_FILE = "models/tagger.model"
TRAINING_FILE = "models/tagger-training.conllu.gz"
_LEARNED = ("lemma", "upos", "xpos", "feats")
_EMPHASIS = 3
"""A correction is shown to the learner this often: it marks just what the last model got wrong."""


def use_tagger(workspace: Workspace, model: Model, trained_on: Sequence[Sentence] = ()) -> None:
    """Copy the model into the corpus. With its training data kept, it can be trained again."""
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
            workspace.change_setting(("morphology", "analysers"), model.analysers)
        save_model(model, workspace.resolve(MODEL_FILE))
        workspace.change_setting(("tagging", "model"), MODEL_FILE)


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


def corpus_sentences(workspace: Workspace) -> Iterator[Sequence[str]]:
    """The words of each sentence that has been built."""
    for text in view_of(workspace, Audience.OWNER).texts():
        if document := workspace.texts.document(text):
            yield from (document.words[start:end] for start, end in document.sentences())


def corrected_sentences(workspace: Workspace) -> Iterator[Sentence]:
    """The sentences that have corrections. Only the corrected words are tagged."""
    visible = set(view_of(workspace, Audience.OWNER).texts())
    for text in filter(visible.__contains__, corrected_texts(workspace.store)):
        if not (document := workspace.texts.document(text)):
            continue
        located = locate(corrections_of(workspace.store, text), document.words)
        for start, end in document.sentences():
            if any(start <= position < end for position in located):
                rows = [
                    ConlluRow(str(at + 1), word)
                    for at, word in enumerate(document.words[start:end])
                ]
                for at in filter(located.__contains__, range(start, end)):
                    values = {name: located[at].values.get(name, MISSING) for name in _LEARNED}
                    rows[at - start] = rows[at - start]._replace(**values)
                yield Sentence(0, [], rows)


def with_corrected(gold: Sequence[Sentence], corrected: Sequence[Sentence]) -> list[Sentence]:
    """The training data and the corrections, these fitted to the layers that the data has."""
    seen = Counter((row.upos, row.feats, row.xpos) for each in gold for row in each.words)
    usual_xpos: dict[object, str] = {}
    for (upos, feats, xpos), _ in seen.most_common():
        usual_xpos.setdefault((upos, feats), xpos)
        usual_xpos.setdefault(upos, xpos)
    has_feats = not gold or any(feats != MISSING for _, feats, _ in seen)

    def fitted(row: ConlluRow) -> ConlluRow:
        if row.xpos == MISSING and row.upos != MISSING:
            xpos = usual_xpos.get((row.upos, row.feats), usual_xpos.get(row.upos, MISSING))
            row = row._replace(xpos=xpos)
        return row if has_feats else row._replace(feats=MISSING)

    added = (replace(each, rows=list(map(fitted, each.rows))) for each in corrected)
    return [*gold, *(each for each in added for _ in range(_EMPHASIS))]


def kept_training(workspace: Workspace) -> tuple[Path, str] | None:
    """The data that the corpus's tagger was trained on, and its credit."""
    data, model = workspace.resolve(TRAINING_FILE), workspace.resolve(MODEL_FILE)
    if not data.is_file():
        return None
    with suppress(InputError):
        return data, load_model(model).credit
    return data, ""
