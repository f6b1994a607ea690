"""The crawling process's memory over 50,000 pages.

``python benchmarks/crawler_memory.py [PAGES]``. The corpus has no language, so that no host is
given up.
"""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from crawler import serving

from corpusmith.core.progress import Progress
from corpusmith.crawler.service.crawl import crawl
from corpusmith.storage.workspace import Workspace


class Gauge(Progress):
    """Reads the crawling process's resident size after each tenth of the pages."""

    def __init__(self, pages: int) -> None:
        self.step, self.done = pages // 10, 0
        self.sizes: list[float] = []

    @contextmanager
    def task(self, label: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
        children = psutil.Process().children()
        self.crawler = next(
            it for it in children if "corpusmith.crawler.subprocess_main" in it.cmdline()
        )
        yield self.advance

    def advance(self, pages: int) -> None:
        self.done += pages
        if self.done >= self.step * (len(self.sizes) + 1) and len(self.sizes) < 10:
            self.sizes.append(self.crawler.memory_info().rss / (1 << 20))
            print(f"{self.done:>7,} pages: {self.sizes[-1]:.0f} MiB", flush=True)


def main(pages: int = 50_000) -> None:
    gauge = Gauge(pages)
    # A few pages more, so that the process is still there for the last reading.
    with serving(pages_a_host=pages // 10) as seeds, TemporaryDirectory() as folder:
        workspace, started = Workspace.create(Path(folder), "und"), time.perf_counter()
        report = crawl(workspace, seeds, max_pages=pages + 200, delay=0, progress=gauge)
        rate = report.pages / (time.perf_counter() - started)
    growth = gauge.sizes[-1] / gauge.sizes[1] - 1
    print(f"{rate:.0f} pages a second. From the first fifth on: {growth:+.0%} (target: flat).")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
