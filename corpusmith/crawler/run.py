"""Executes a plan: takes the lock, repairs the WARC files, crawls, and records the run."""

import sqlite3
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from threading import Event

from corpusmith.core.errors import CorpusmithError, InputError
from corpusmith.core.settings.corpus_toml import load_settings
from corpusmith.crawler.frontier import FILE, Frontier
from corpusmith.crawler.http import Download
from corpusmith.crawler.plan import CrawlPlan
from corpusmith.crawler.report import CrawlReport, save_run
from corpusmith.crawler.subprocess import Message
from corpusmith.crawler.warc_files import repair_files
from corpusmith.storage.locks import exclusive
from corpusmith.storage.store import Store
from corpusmith.storage.texts import Texts

_SAVE_SECONDS = 1
_SAVE_SHARE = 0.02
"""Of the run's time, at most: a report of many hosts takes a while to make."""


@contextmanager
def locked_frontier(folder: Path, purpose: str) -> Iterator[Frontier]:
    """Keep other crawls out of the folder, and mend what a killed one left."""
    with exclusive(folder / "crawl.lock", purpose), closing(Frontier(folder)) as frontier:
        try:
            repair_files(folder, frontier)
            yield frontier
        except sqlite3.DatabaseError as error:
            raise InputError(folder / FILE, f"{error}. Mend the cause and run again.") from None


def execute_plan(plan: CrawlPlan, send: Callable[[Message], None], stop: Event) -> CrawlReport:
    with locked_frontier(plan.folder, "crawl") as frontier:
        return _crawl(plan, frontier, send, stop)


def _crawl(
    plan: CrawlPlan, frontier: Frontier, send: Callable[[Message], None], stop: Event
) -> CrawlReport:
    from corpusmith.cleaning.langid.filter import load_filter
    from corpusmith.crawler.downloader import run_with_scrapy
    from corpusmith.crawler.engine import Crawl, CrawlContext
    from corpusmith.text.alphabets import letters_of

    store = Store(plan.store)
    language_check = load_filter(plan.language_filter).verdicts if plan.language_filter else None
    context = CrawlContext(language_check, letters_of(plan.language), Texts(store).is_erased)
    crawl = Crawl(plan, frontier, context)
    if crawl.revisits and not plan.job:
        send("These pages were crawled before: looking for changed and new ones.")
    report = crawl.report()
    run = save_run(store, report) if plan.recorded else None
    reported, due = 0, time.monotonic() + _SAVE_SECONDS

    def tick() -> None:
        nonlocal reported, due
        crawl.interrupted = stop.is_set()
        # Also with no news: on Windows the parent notices Ctrl-C only when its read has returned.
        if crawl.stats.pages > reported or sys.platform == "win32":
            send(crawl.stats.pages - reported)
            reported = crawl.stats.pages
        if run and (now := time.monotonic()) > due:
            if plan.settings_file:
                # The file may be in mid-edit.
                with suppress(CorpusmithError, OSError):
                    crawl.bar(load_settings(plan.settings_file).crawl.barred_hosts)
            save_run(store, crawl.report(), run)
            due = now + max(_SAVE_SECONDS, (time.monotonic() - now) / _SAVE_SHARE)

    async def work(download: Download) -> None:
        nonlocal report
        report = await crawl.run(download, tick)

    run_with_scrapy(work)
    if run:
        save_run(store, report, run)
    store.close()
    return report
