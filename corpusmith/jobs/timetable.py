"""Starts the scheduled crawls of the corpora that a server has, each when it is due."""

import logging
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime

from corpusmith.crawler.service.schedules import Schedule, schedules
from corpusmith.jobs.queue import Jobs
from corpusmith.jobs.records import Job
from corpusmith.jobs.steps import Build, Crawl
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

CHECK_SECONDS = 30.0


class Timetable:
    """The schedules of one corpus. All that it knows is on disk, so a restart loses nothing."""

    def __init__(self, workspace: Workspace, jobs: Jobs) -> None:
        self._workspace, self._jobs = workspace, jobs
        self._lock = threading.Lock()

    def schedules(self, now: datetime | None = None) -> list[Schedule]:
        tried = {name: datetime.fromtimestamp(job.created) for name, job in self._latest().items()}
        return schedules(self._workspace, tried, now)

    def run(self, name: str, editor: str = "") -> Job:
        """Crawl and build now. If this schedule's job is under way, that one is returned."""
        with self._lock:
            if (job := self._latest().get(name)) and job.is_active:
                return job
            return self._jobs.start(Crawl(schedule=name), Build(), editor=editor)

    def start_due(self, now: datetime | None = None) -> list[Job]:
        workspace = self._workspace
        has_any = any(job.by_server for job in workspace.settings.crawl.jobs.values())
        if not has_any or workspace.store.is_read_only:
            return []
        due = (each for each in self.schedules(now) if each.is_due and each.job.by_server)
        return [self.run(each.name) for each in due]

    def _latest(self) -> dict[str, Job]:
        return {
            step.schedule: job
            for job in reversed(self._jobs.all())
            for step in job.steps
            if isinstance(step, Crawl) and step.schedule
        }


@contextmanager
def keeping_time(timetables: Callable[[], Iterable[Timetable]]) -> Iterator[None]:
    """While this is open, a thread looks for what is due twice a minute."""
    is_over = threading.Event()

    def watch() -> None:
        while not is_over.wait(CHECK_SECONDS):
            with _going_on():
                for timetable in timetables():
                    with _going_on():
                        timetable.start_due()

    threading.Thread(target=watch, name="timetable", daemon=True).start()
    try:
        yield
    finally:
        is_over.set()


@contextmanager
def _going_on() -> Iterator[None]:
    """No fault, such as a corpus.toml in mid-edit, may stop the clock for good."""
    try:
        yield
    except Exception as error:
        logger.warning("A scheduled crawl could not be started: %s", error)
