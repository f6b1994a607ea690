"""The scheduled crawls that a running server keeps: saving one, and which are due.

They are the jobs of corpus.toml, so ``corpusmith jobs run`` runs them too. A server runs only those
with ``by_server``, so that merely serving a corpus starts no crawl that was written for cron.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from typing import Literal

from corpusmith.core.errors import InputError, UsageError
from corpusmith.core.settings.crawl import Job
from corpusmith.core.settings.editing import change_settings
from corpusmith.crawler.report import CrawlReport, load_runs
from corpusmith.crawler.service.crawl import check_seeds
from corpusmith.storage.workspace import Workspace

MOST_SCHEDULES = 50
_SIMPLE = re.compile(r"([0-5]?\d) (\*|[01]?\d|2[0-3]) (?:\* \* (\*|[0-6])|(1) \* \*)")


@dataclass(frozen=True)
class Rhythm:
    """The times that a form offers. A month's run is on its first day."""

    every: Literal["hour", "day", "week", "month"]
    at: time
    weekday: int = 1
    """From 0 for Sunday."""

    @property
    def cron(self) -> str:
        hour = "*" if self.every == "hour" else self.at.hour
        day = 1 if self.every == "month" else "*"
        return f"{self.at.minute} {hour} {day} * {self.weekday if self.every == 'week' else '*'}"

    @classmethod
    def of(cls, cron: str) -> "Rhythm | None":
        """None if the cron expression says more than a rhythm can."""
        if not (found := _SIMPLE.fullmatch(cron)):
            return None
        minute, hour, weekday, day = found.groups()
        if hour == "*":
            return cls("hour", time(0, int(minute))) if weekday == "*" else None
        at = time(int(hour), int(minute))
        if day or weekday == "*":
            return cls("month" if day else "day", at)
        return cls("week", at, int(weekday))


@dataclass(frozen=True)
class Schedule:
    """A job of corpus.toml as a server sees it."""

    name: str
    job: Job
    last: CrawlReport | None
    next: datetime | None
    """By the local clock; None if the cron expression is faulty."""
    is_due: bool

    @property
    def rhythm(self) -> Rhythm | None:
        return Rhythm.of(self.job.cron)


def schedules(
    workspace: Workspace, tried: Mapping[str, datetime], now: datetime | None = None
) -> list[Schedule]:
    """``tried`` says when each was last started, by the local clock.

    One is due if it has never been tried, or its time has come since. So a run that was cancelled
    or has failed waits for its next time, and all that were missed make one run.
    """
    from corpusmith.crawler.schedule import following, local_start

    now, found = now or datetime.now(), []
    for name, job in workspace.settings.crawl.jobs.items():
        last = next(iter(load_runs(workspace.store, 1, name)), None)
        starts = [tried.get(name), local_start(last) if last else None]
        since = max(filter(None, starts), default=None)
        try:
            coming = following(name, job.cron, since or now)
        except InputError:
            found.append(Schedule(name, job, last, None, False))
        else:
            is_due = since is None or coming <= now
            found.append(Schedule(name, job, last, now if is_due else coming, is_due))
    return found


def save_schedule(
    workspace: Workspace,
    rhythm: Rhythm,
    urls: Sequence[str],
    *,
    web: bool,
    max_pages: int | None,
    max_minutes: float | None,
    public_only: bool,
) -> str:
    """Add a job that the server runs, and return its name: that of its first site."""
    from corpusmith.crawler.urls import host_of, name_of, site_of

    workspace.store.check_writable()
    seeds, jobs = check_seeds(workspace, urls), workspace.settings.crawl.jobs
    if not seeds:
        raise UsageError("A repeated crawl needs at least one address to start from.")
    if len(jobs) >= MOST_SCHEDULES:
        raise UsageError(f"A corpus may have {MOST_SCHEDULES} repeated crawls. Remove one.")
    site = site_of(name_of(host_of(seeds[0])))
    names = [site, *(f"{site} ({number})" for number in range(2, len(jobs) + 2))]
    name = next(name for name in names if name not in jobs)
    options = {"web": web, "max_pages": max_pages, "max_minutes": max_minutes}
    options |= {"by_server": True, "public_only": public_only}
    job = {"cron": rhythm.cron, "urls": list(seeds)} | {k: v for k, v in options.items() if v}
    change_settings(workspace.settings_path, {("crawl", "jobs", name): job})
    return name


def set_by_server(workspace: Workspace, name: str, by_server: bool) -> None:
    _change(workspace, name, ("by_server",), by_server)


def remove_schedule(workspace: Workspace, name: str) -> None:
    """The pages that it has fetched stay."""
    _change(workspace, name, (), None)


def _change(workspace: Workspace, name: str, keys: tuple[str, ...], value: object) -> None:
    workspace.store.check_writable()
    if name not in workspace.settings.crawl.jobs:
        raise UsageError(f'There is no repeated crawl "{name}".')
    change_settings(workspace.settings_path, {("crawl", "jobs", name, *keys): value})
