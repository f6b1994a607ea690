"""The last stage of the build: keeps index/ in step with the store."""

from corpusmith.pipeline.run import Run
from corpusmith.query.service.index import refresh_index
from corpusmith.storage.texts import Stage
from corpusmith.workers.executor import LocalWorkers

_LARGE_TOKENS = 5_000_000
"""A worker that merges so many has no room for the models of the earlier stages as well."""


def update_index(run: Run) -> None:
    sql = "SELECT total(tokens) FROM results WHERE stage = ?"
    tokens = run.workspace.store.scalar(sql, (Stage.ANNOTATE,))
    if isinstance(run.executor, LocalWorkers) and tokens >= _LARGE_TOKENS:
        run.executor.restart()
    refresh_index(run.workspace, run.executor, run.progress)
