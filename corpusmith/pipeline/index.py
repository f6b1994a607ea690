"""The last stage of the build: keeps index/ in step with the store."""

from corpusmith.pipeline.run import Run
from corpusmith.query.service.index import refresh_index


def update_index(run: Run) -> None:
    refresh_index(run.workspace, run.executor, run.progress)
