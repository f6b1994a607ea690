"""The web application on 50M tokens: the first page of a word search, and 20 clients at once.

    python benchmarks/web.py [CORPUS]

CORPUS is a corpus built from the synthetic vertical; without it, one is made first. It is not
changed: a copy of its store is served, with every text cleared and the default settings.
The server keeps no hits from one request to the next.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
from common import CORPUSMITH
from synthetic import add_and_build, write_vertical

from corpusmith import Corpus

RANKS = (1, 10, 100, 1_000, 10_000, 100_000)
RUNS = 7
CLIENTS = 20
REQUESTS_A_CLIENT = 24
VIEWS = ("/", "/", "/api/query", "/frequencies", "/distribution", "/collocations")
SLOW_QUERY = "a:[] []{0,40} b:[] :: a.lemma = b.lemma"


def cleared_copy(corpus: Path, copy: Path) -> Path:
    shutil.copytree(corpus, copy, ignore=shutil.ignore_patterns("index", "*.db-shm"))
    (copy / "index").symlink_to(corpus.resolve() / "index")
    Corpus(copy).rights.set("open", where={})
    return copy


@contextmanager
def served(corpus: Path, *options: str) -> Iterator[httpx.Client]:
    command = [*CORPUSMITH, "serve", str(corpus), "--port", "0", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            address = server.stdout.readline().decode().strip()
            with httpx.Client(base_url=address, timeout=120) as client:
                client.get("/").raise_for_status()
                yield client
        finally:
            server.terminate()


def fetch(client: httpx.Client, path: str, word: str) -> tuple[int, float]:
    """The status, and the milliseconds until the last byte."""
    started = time.perf_counter()
    status = client.get(path, params={"q": word}).status_code
    return status, 1e3 * (time.perf_counter() - started)


def first_page(client: httpx.Client, words: list[str]) -> float:
    """The median over words that the server has not been asked for before."""
    answers = [fetch(client, "/", word) for word in words]
    if any(status != 200 for status, _ in answers):
        sys.exit(f"A search failed: {answers}")
    return statistics.median(milliseconds for _, milliseconds in answers)


def crowd(client: httpx.Client, words: list[str]) -> None:
    def browse(number: int) -> list[tuple[int, float]]:
        return [
            fetch(client, VIEWS[(number + step) % len(VIEWS)], words[20 + 7 * number + 150 * step])
            for step in range(REQUESTS_A_CLIENT)
        ]

    started = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as clients:
        answers = [answer for own in clients.map(browse, range(CLIENTS)) for answer in own]
    rate = len(answers) / (time.perf_counter() - started)
    errors = Counter(status for status, _ in answers if status != 200)
    median = statistics.median(milliseconds for _, milliseconds in answers)
    print(
        f"  {CLIENTS} clients, {len(answers)} searches and statistics: {errors.total()} errors "
        f"(target 0) {dict(errors) or ''} {rate:.0f} a second, median {median:.0f} ms"
    )


def beside_a_slow_query(client: httpx.Client, words: list[str]) -> None:
    def wait_a_while() -> None:
        with suppress(httpx.TimeoutException):
            httpx.get(client.base_url.join("/api/query"), params={"q": SLOW_QUERY}, timeout=5)

    slow = threading.Thread(target=wait_a_while)
    slow.start()
    time.sleep(1)
    milliseconds = first_page(client, words)
    state = "beside a slow query" if slow.is_alive() else "after a query that was not slow enough"
    slow.join()
    print(f"  first page {state}: {milliseconds:.0f} ms")


def report(corpus: Path) -> None:
    rows = Corpus(corpus).select().frequencies(limit=RANKS[-1] + RUNS, dispersion=False)
    words = [row.values[0] for row in rows if row.values[0].isalpha()]
    for mode, options in (("owner", ()), ("visitor", ("--public",))):
        print(f"{mode}:")
        with served(corpus, *options) as client:
            for rank in RANKS:
                milliseconds = first_page(client, words[: rank - 1 + RUNS][-RUNS:])
                print(f"  first page, words from rank {rank:,}: {milliseconds:.0f} ms (under 100)")
            crowd(client, words)
            beside_a_slow_query(client, words[2000 : 2000 + RUNS])


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        corpus = Path(sys.argv[1]) if sys.argv[1:] else Path(name) / "corpus"
        if not sys.argv[1:]:
            add_and_build(corpus, write_vertical(Path(name) / "big.vrt"))
        report(cleared_copy(corpus, Path(name) / "served"))


if __name__ == "__main__":
    main()
