"""The record that each crawl leaves."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import msgspec

from corpusmith.storage.store import Store

Ending = Literal[
    "finished", "page limit", "time limit", "reached nothing", "interrupted", "unfinished"
]


@dataclass(frozen=True)
class Yield:
    """What a host or a top-level domain gave."""

    name: str
    pages: int
    words: int
    """In paragraphs that are in the corpus language and that the crawler had not seen before."""


@dataclass(frozen=True)
class CrawlReport:
    """One run. ``pages`` equals ``stored`` plus ``unchanged`` plus the ``dropped``."""

    started: str
    job: str = ""
    ending: Ending = "unfinished"
    """A run that is going on or that was killed is ``unfinished``."""
    seconds: float = 0
    pages: int = 0
    stored: int = 0
    unchanged: int = 0
    words: int = 0
    waiting: int = 0
    """URLs that a further run would ask for."""
    dropped: Mapping[str, int] = field(default_factory=dict)
    """Pages that were of no use, by reason."""
    left: Mapping[str, int] = field(default_factory=dict)
    """URLs that were not asked for, by reason."""
    hosts: tuple[Yield, ...] = ()
    """The hundred richest."""
    domains: tuple[Yield, ...] = ()
    errors: tuple[str, ...] = ()
    """The first twenty hosts and pages that failed, each with its cause."""
    shells: tuple[str, ...] = ()
    """Hosts on which most pages were empty without JavaScript, in a run that did not render."""


def save_run(store: Store, report: CrawlReport, run: int | None = None) -> int:
    """Write a run's record, or write it anew. No query depends on it, so no revision is made."""
    row = (run, report.job, msgspec.json.encode(report).decode())
    return store.execute("REPLACE INTO crawl_runs VALUES (?, ?, ?)", row).lastrowid or 0


def forget_errors(store: Store, urls: Collection[str]) -> None:
    """Take these URLs out of the runs' records."""
    for run, text in store.execute("SELECT id, report FROM crawl_runs").fetchall():
        report = msgspec.json.decode(text, type=CrawlReport)
        errors = tuple(error for error in report.errors if error.partition(": ")[0] not in urls)
        if errors != report.errors:
            save_run(store, replace(report, errors=errors), run)


def load_runs(store: Store, limit: int, job: str | None = None) -> list[CrawlReport]:
    """The latest runs, newest first."""
    sql = "SELECT report FROM crawl_runs WHERE ?1 IS NULL OR job = ?1 ORDER BY id DESC LIMIT ?2"
    rows = store.execute(sql, (job, limit))
    return [msgspec.json.decode(report, type=CrawlReport) for (report,) in rows]
