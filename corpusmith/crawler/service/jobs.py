"""The scheduled crawls of corpus.toml: which are due, and running them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from corpusmith.core.errors import CorpusmithError, UsageError, suggest
from corpusmith.core.progress import SILENT, Progress
from corpusmith.crawler.report import CrawlReport, load_runs
from corpusmith.crawler.schedule import next_run
from corpusmith.crawler.service.crawl import crawl
from corpusmith.storage.workspace import Workspace


@dataclass(frozen=True)
class Scheduled:
    name: str
    cron: str
    last: CrawlReport | None
    next: datetime
    due: bool


def list_jobs(workspace: Workspace, now: datetime | None = None) -> list[Scheduled]:
    now = now or datetime.now()
    jobs = workspace.settings.crawl.jobs
    if not jobs:
        raise UsageError("corpus.toml has no jobs. Its [crawl] section shows how to write one.")
    scheduled = []
    for name, job in jobs.items():
        last = next(iter(load_runs(workspace.store, 1, name)), None)
        following = next_run(name, job.cron, last, now)
        scheduled.append(Scheduled(name, job.cron, last, following, following <= now))
    return scheduled


def run_jobs(
    workspace: Workspace, names: Sequence[str] = (), progress: Progress = SILENT
) -> Iterator[tuple[str, CrawlReport | CorpusmithError]]:
    """Run the named jobs, or else those that are due. One that fails does not stop the others."""
    due = [job.name for job in list_jobs(workspace) if job.due]
    jobs = workspace.settings.crawl.jobs
    for name in names:
        if name not in jobs:
            raise UsageError(f'corpus.toml has no job "{name}". {suggest(name, jobs)}')
    for name in names or due:
        job = jobs[name]
        try:
            outcome: CrawlReport | CorpusmithError = crawl(
                workspace,
                job.urls,
                recipes=job.recipes,
                web=job.web,
                max_pages=job.max_pages,
                max_minutes=job.max_minutes,
                job=name,
                progress=progress,
            )
        except CorpusmithError as error:
            outcome = error
        yield name, outcome
