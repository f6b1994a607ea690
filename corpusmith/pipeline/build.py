"""The build: every stage in order, each doing only what has changed."""

from contextlib import closing

from corpusmith.core.executor import local_executor
from corpusmith.core.progress import Progress
from corpusmith.core.texts import Stage
from corpusmith.pipeline.annotation import annotate
from corpusmith.pipeline.cleaning import clean
from corpusmith.pipeline.deduplication import deduplicate
from corpusmith.pipeline.extraction import extract
from corpusmith.pipeline.harvest import harvest
from corpusmith.pipeline.indexing import update_index
from corpusmith.pipeline.run import FAILED, TOO_HEAVY, Run
from corpusmith.pipeline.workspace import Workspace

_STEPS = (harvest, extract, clean, deduplicate, annotate, update_index)


def build(workspace: Workspace, workers: int | None, retry: bool, progress: Progress) -> None:
    with workspace.writing("build"), closing(local_executor(workers)) as executor:
        if retry:
            _forget_failures(workspace)
        run = Run(workspace, executor, progress)
        for step in _STEPS:
            step(run)


def _forget_failures(workspace: Workspace) -> None:
    store = workspace.store
    with store.transaction():
        sql = "SELECT text, stage FROM drops WHERE reason IN (?, ?)"
        for text, stage in store.execute(sql, (FAILED, TOO_HEAVY)).fetchall():
            workspace.texts.invalidate(text, Stage(stage))
