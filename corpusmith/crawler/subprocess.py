"""Runs a crawl in a process of its own, since Scrapy's reactor can start only once in a process.

The child is sent its plan, and sends back pickled messages. A further byte on its standard input
asks it to stop; the end of that input means that the parent has died, and it dies too.
"""

import pickle
import subprocess
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.progress import Progress
from corpusmith.crawler.plan import CrawlPlan
from corpusmith.crawler.report import CrawlReport
from corpusmith.workers.executor import start_python

Message = int | str | CrawlReport | Exception
"""Further pages done, a note for the user, or how the run ended."""

_STOP_SECONDS = 10


def run_crawl(plan: CrawlPlan, progress: Progress) -> CrawlReport:
    child = start_python("corpusmith.crawler.subprocess_main")
    assert child.stdin and child.stdout
    try:
        with suppress(OSError):
            pickle.dump(plan, child.stdin)
            child.stdin.flush()
        with progress.task("Crawling", plan.max_pages) as advance:
            return _listen(child.stdout, advance, progress.note)
    except KeyboardInterrupt:
        with suppress(OSError, subprocess.TimeoutExpired):
            child.stdin.write(b"\n")
            child.stdin.flush()
            child.wait(_STOP_SECONDS)
        progress.note("Stopped. Nothing is lost: crawl again to go on.")
        raise
    finally:
        child.kill()
        child.wait()
        child.stdout.close()
        with suppress(OSError):
            child.stdin.close()


def _listen(
    stream: IO[bytes], advance: Callable[[int], None], note: Callable[[str], None]
) -> CrawlReport:
    for message in _messages(stream):
        if isinstance(message, int):
            advance(message)
        elif isinstance(message, str):
            note(message)
        elif isinstance(message, CrawlReport):
            return message
        else:
            raise message
    raise CorpusmithError("The crawling process died. Nothing is lost: crawl again to go on.")


def _messages(stream: IO[bytes]) -> Iterator[Message]:
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            yield pickle.load(stream)
