"""The build: every stage in order, each doing only what has changed."""

import logging
import time
from contextlib import closing
from functools import partial

from corpusmith.cleaning.service.review import take_up_decisions
from corpusmith.core.compiling import announced_on
from corpusmith.core.errors import UsageError
from corpusmith.core.progress import SILENT, Progress
from corpusmith.core.reasons import FAILED, ILLEGIBLE, NEEDS_OCR, TOO_HEAVY
from corpusmith.pipeline.annotate import annotate, prepare_annotator
from corpusmith.pipeline.bar_copies import bar_copies, free_former_copies
from corpusmith.pipeline.clean import clean
from corpusmith.pipeline.deduplicate import deduplicate
from corpusmith.pipeline.extract import extract
from corpusmith.pipeline.index import update_index
from corpusmith.pipeline.ingest_warc import ingest_warc
from corpusmith.pipeline.run import Run
from corpusmith.pipeline.translations import build_translations, realign_originals
from corpusmith.storage.service.erase import finish_erasing
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.workers.cluster import Cluster
from corpusmith.workers.executor import Executor, local_executor

logger = logging.getLogger(__name__)

_STEPS = (
    ingest_warc,
    prepare_annotator,
    extract,
    bar_copies,
    clean,
    deduplicate,
    annotate,
    update_index,
    free_former_copies,
)


def build(
    workspace: Workspace,
    workers: int | None = None,
    retry: bool = False,
    progress: Progress = SILENT,
    scheduler: str | None = None,
) -> None:
    """Hold the write lock, finish any erasure that was cut short, and run the stages."""
    with (
        workspace.writing("build"),
        closing(_executor(workspace, workers, scheduler)) as executor,
        announced_on(progress),
    ):
        run = Run(workspace, executor, progress)
        _build_texts(run, retry)
        build_translations(run, partial(_build_texts, retry=retry))
        realign_originals(run)


def _build_texts(run: Run, retry: bool) -> None:
    finish_erasing(run.workspace)
    if retry:
        _forget_failures(run.workspace)
    take_up_decisions(run.workspace)
    for step in _STEPS:
        started = time.monotonic()
        step(run)
        logger.info("%s took %.1f seconds", step.__name__, time.monotonic() - started)


def _executor(workspace: Workspace, workers: int | None, scheduler: str | None) -> Executor:
    if scheduler is None:
        return local_executor(workers)
    if workers is not None:
        raise UsageError("Give either workers or a scheduler: a cluster brings its own workers.")
    return Cluster(scheduler, workspace.folder)


def _forget_failures(workspace: Workspace) -> None:
    store = workspace.store
    with store.transaction():
        sql = "SELECT DISTINCT text, stage FROM drops WHERE reason IN (?, ?, ?, ?)"
        failures = store.execute(sql, (FAILED, TOO_HEAVY, NEEDS_OCR, ILLEGIBLE)).fetchall()
        logger.info("Trying %d failed texts again", len(failures))
        for text, stage in failures:
            workspace.texts.invalidate(text, Stage(stage))
