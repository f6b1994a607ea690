"""The scheduled crawls of corpus.toml: which are due, and running them."""

import logging
import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from corpusmith.core.errors import CorpusmithError, UsageError, suggest
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.progress import SILENT, Progress
from corpusmith.crawler.report import CrawlReport, load_runs
from corpusmith.crawler.schedule import crontab_line, next_run, systemd_units, windows_task
from corpusmith.crawler.service.crawl import crawl
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class ScheduledJob:
    """A job of corpus.toml, with its last run and its next by the local clock."""

    name: str
    cron: str
    last: CrawlReport | None
    next: datetime
    due: bool


def list_jobs(workspace: Workspace, now: datetime | None = None) -> list[ScheduledJob]:
    now = now or datetime.now()
    jobs = workspace.settings.crawl.jobs
    if not jobs:
        raise UsageError("corpus.toml has no jobs. Its [crawl] section shows how to write one.")
    scheduled = []
    for name, job in jobs.items():
        last = next(iter(load_runs(workspace.store, 1, name)), None)
        following = next_run(name, job.cron, last, now)
        scheduled.append(ScheduledJob(name, job.cron, last, following, following <= now))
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
    logger.info("Jobs due: %s", ", ".join(due) or "none")
    for name in names or due:
        logger.info("Job %s starts", name)
        try:
            outcome: CrawlReport | CorpusmithError = run_job(workspace, name, progress)
        except CorpusmithError as error:
            logger.info("Job %s failed with %s", name, type(error).__name__)
            outcome = error
        yield name, outcome


def run_job(
    workspace: Workspace, name: str, progress: Progress = SILENT, public_only: bool = False
) -> CrawlReport:
    if (job := workspace.settings.crawl.jobs.get(name)) is None:
        raise UsageError(f'corpus.toml has no job "{name}".')
    return crawl(
        workspace,
        job.urls,
        recipes=job.recipes,
        web=job.web,
        max_pages=job.max_pages,
        max_minutes=job.max_minutes,
        render=job.render,
        job=name,
        progress=progress,
        public_only=public_only or job.public_only,
    )


def timer_definition(workspace: Workspace, systemd: bool = False) -> str:
    """The crontab line, Windows task or systemd units that run the jobs when they are due."""
    list_jobs(workspace)  # Refuses a corpus without jobs, and a faulty cron expression.
    command = [sys.executable, "-P", "-m", "corpusmith", "jobs", "run", str(workspace.folder)]
    log = workspace.folder / "jobs.log"
    name = re.sub(r"[^A-Za-z0-9]+", "-", f"corpusmith-{workspace.folder.name}").strip("-")
    if systemd:
        return systemd_units(command, name)
    if sys.platform == "win32":
        # The name alone may be another corpus's too, as it has lost all letters outside ASCII.
        return windows_task(command, f"{name}-{fingerprint(str(workspace.folder))[:6]}", log)
    return crontab_line(command, log)
