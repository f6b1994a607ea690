"""The annotate stage: pseudonyms, tokens and sentences, tags, corrections, then dependencies."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from corpusmith.core.document import Document, Outcome
from corpusmith.core.shell import quoted
from corpusmith.pipeline.run import Run
from corpusmith.rights.pseudonyms.pseudonymiser import Pseudonymiser
from corpusmith.rights.service.pseudonyms import pseudonymiser
from corpusmith.storage.texts import Stage
from corpusmith.tagging.corrections.anchoring import Correction, with_corrections
from corpusmith.tagging.service.annotator import AnnotatorSpec, corpus_annotator
from corpusmith.tagging.service.corrections.store import (
    correct_imported,
    corrections_of,
    invalidate_pending,
    misfits_note,
)
from corpusmith.tagging.service.staleness import annotation_fingerprint
from corpusmith.tagging.service.token_rules import token_rules_note
from corpusmith.tagging.service.units import unit_note
from corpusmith.workers.executor import LocalWorkers

logger = logging.getLogger(__name__)

_WORTH_PREPARING = 1 << 20
"""Bytes of new packed text."""


def prepare_annotator(run: Run) -> None:
    """Before much new text, have a worker load and compile the tagger while the others clean."""
    if isinstance(run.executor, LocalWorkers) and (
        run.workspace.texts.new_bytes(Stage.ANNOTATE) >= _WORTH_PREPARING
    ):
        spec = corpus_annotator(run.workspace)
        if spec.model:
            run.preparations.append(run.executor.start(AnnotatorSpec.prepare_for_much, spec))


def annotate(run: Run) -> None:
    """Annotate each text whose content, annotator, pseudonyms or corrections have changed."""
    workspace = run.workspace
    spec, names = corpus_annotator(workspace), pseudonymiser(workspace)
    if is_prepared := bool(run.preparations):
        with run.progress.task("Preparing the tagger"):
            run.preparations.pop().result()

    @cache
    def prepare() -> None:
        # Once, and only if there is work: else each worker would compile the grammar and kernels.
        if not is_prepared and (spec.model or spec.analyser):
            list(run.executor.map(AnnotatorSpec.prepare, [spec]))

    def work_for(text: int) -> _Annotate:
        prepare()
        return _Annotate(
            spec, names and names.for_text(text), corrections_of(workspace.store, text)
        )

    logger.info(
        "Annotating with tagger %s, Constraint Grammar %s, %s analyser",
        spec.model or "none",
        spec.grammar or "none",
        "an" if spec.analyser else "no",
    )
    invalidate_pending(workspace)
    settings = annotation_fingerprint(spec, names)
    imported = workspace.texts.pass_through(Stage.ANNOTATE)
    tagged = run.apply(Stage.ANNOTATE, "Tagging", settings, work_for, together=_annotate_all)
    if tagged and not spec.model:
        run.progress.note(_no_tagger_note(spec, workspace.folder))
    if (tagged or imported) and (note := unit_note(workspace, spec, run.executor)):
        run.progress.note(note)
    correct_imported(workspace)
    if tagged and not spec.model and (note := token_rules_note(workspace)):
        run.progress.note(note)
    if (tagged or imported) and (note := misfits_note(workspace)):
        run.progress.note(note)


@dataclass(frozen=True)
class _Annotate:
    spec: AnnotatorSpec
    names: Pseudonymiser | None
    corrections: Sequence[Correction]

    def __call__(self, document: Document) -> Outcome:
        return _annotate_all([self], [document])[0]


def _annotate_all(works: Sequence[_Annotate], documents: Sequence[Document]) -> list[Outcome]:
    annotator = works[0].spec.load()
    pairs = zip(works, documents, strict=True)
    named = [work.names(document) if work.names else document for work, document in pairs]
    return [
        Outcome(annotator.parsed(with_corrections(document, work.corrections)))
        if document.words
        else Outcome.dropped("no words")
        for work, document in zip(works, annotator.annotate_all(named), strict=True)
    ]


def _no_tagger_note(spec: AnnotatorSpec, folder: Path) -> str:
    from corpusmith.tagging.treebank_names import usual_treebank

    if spec.analyser:
        lack = "words have their analyser's preferred reading, whatever the context"
    elif spec.has_dictionary():
        lack = "words have lemmas from a dictionary, but no tags or features"
    else:
        lack = "words have no lemmas, tags or features"
    treebank = usual_treebank(spec.language)
    action = f"fetch {treebank}" if treebank else "train TAGGED_FILE"
    shortest = folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder
    command = f"corpusmith tagger {action} --corpus {quoted(shortest)}"
    return f"No tagger: {lack}. To get one: {command}"
