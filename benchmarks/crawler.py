"""The crawler beside bare Scrapy: Tajik words for a page budget, and pages a second.

``python benchmarks/crawler.py [PAGES]``
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory

from common import CORPUSMITH, measure

from corpusmith import Corpus

WEB = [sys.executable, str(Path(__file__).with_name("crawler_web.py"))]


@contextmanager
def serving(pages_a_host: int) -> Iterator[list[str]]:
    command = [*WEB, "serve", str(pages_a_host)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        yield server.stdout.readline().decode().split()


def served(url: str) -> dict[str, int]:
    """What the web has served since it was last asked: its own count, not the crawler's."""
    connection = HTTPConnection(url.split("/")[2])
    connection.request("GET", "/count")
    return json.load(connection.getresponse())


def main(budget: int = 3000) -> None:
    words = {}
    with serving(pages_a_host=2500) as seeds, TemporaryDirectory() as folder:
        Corpus.create(folder, "tg")
        commands = {
            "bare Scrapy, breadth-first": [*WEB, "crawl", budget, *seeds],
            "Corpusmith": [
                *CORPUSMITH,
                "crawl",
                folder,
                *seeds,
                "--delay=0",
                "--max-pages",
                budget,
            ],
        }
        for name, command in commands.items():
            cost, counts = measure(*command), served(seeds[0])
            pages, words[name] = counts["pages"], counts["tajik_words"]
            print(
                f"{name}: {pages:,} pages, {words[name]:,} Tajik words; {pages / cost.seconds:.0f} "
                f"pages a second, {pages / cost.cpu_seconds:.0f} a CPU second, with start-up"
            )
    bare, steered = words.values()
    print(f"Steering gets {steered / bare:.1f} times the Tajik words (target: at least 2).")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
