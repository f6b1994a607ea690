"""The progress of a job, as its record shows it."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from corpusmith.core.progress import Progress
from corpusmith.jobs.advice import remark_for_pages
from corpusmith.jobs.records import Job

MOST_NOTES = 100
_LONGEST_NOTE = 1000
_SETTLING_SECONDS = 2


class Reporter(Progress):
    """Changes the job in memory; the runner writes it out.

    The time left is that of the present task, at its mean rate so far. The rate is taken from
    the first unit on, because that one also waits for workers and models to load.
    """

    def __init__(self, job: Job, shorten: Callable[[str], str] = str) -> None:
        self._job, self._shorten = job, shorten

    @contextmanager
    def task(self, label: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
        job, done = self._job, 0
        outer = job.task, job.done, job.total
        first: tuple[float, int] | None = None

        def advance(further: int) -> None:
            nonlocal done, first
            done += further
            first = first or (time.monotonic(), done)
            seconds, timed = time.monotonic() - first[0], done - first[1]
            job.done = done
            if total and timed > 0 and seconds >= _SETTLING_SECONDS:
                job.seconds_left = max(total - done, 0) * seconds / timed

        job.task, job.done, job.total, job.seconds_left = label, 0, total, None
        try:
            yield advance
        finally:
            job.task, job.done, job.total, job.seconds_left = *outer, None

    def note(self, message: str) -> None:
        if len(self._job.notes) < MOST_NOTES:
            self._job.notes.append(remark_for_pages(self._shorten(message))[:_LONGEST_NOTE])
        else:
            self._job.further_notes += 1
