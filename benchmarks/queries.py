"""The 14 jobs on 50M tokens, against the times of cqp; and a whole process for a rare word.

    python benchmarks/queries.py [CORPUS]

CORPUS is a corpus built from the synthetic vertical; without it, one is made first.
The engine keeps no hits and no matches of a lexicon from one query to the next.
"""

import json
import statistics
import sys
import tempfile
import time
from pathlib import Path

from common import CORPUSMITH, SHARED, measure, yardstick
from synthetic import add_and_build, write_vertical

from corpusmith import Corpus

RUNS = 5


def run(corpus: Corpus, job: dict) -> int:
    hits = corpus.query(job["query"])
    if job["name"] == "group_by_lemma":
        return sum(row.count for row in hits.frequencies("lemma", dispersion=False))
    if job["name"] == "sort_right_context":
        hits = hits.sort("right")
    return len(hits.positions()[0])


def timed(corpus: Corpus, job: dict) -> tuple[float, float]:
    """The median wall time and CPU time, after a run that warms the pages and checks the count."""
    if (found := run(corpus, job)) != job["hits"]:
        sys.exit(f"{job['name']}: {found} hits, and cqp has {job['hits']}.")
    walls, cpus = [], []
    for _ in range(RUNS):
        wall, cpu = time.perf_counter(), time.process_time()
        run(corpus, job)
        walls.append(time.perf_counter() - wall)
        cpus.append(time.process_time() - cpu)
    return statistics.median(walls), statistics.median(cpus)


def report(folder: Path) -> None:
    lines = (SHARED / "bench" / "queries.jsonl").read_text(encoding="utf-8").splitlines()
    jobs = [json.loads(line) for line in lines]
    processes = [measure(*CORPUSMITH, "query", folder, jobs[0]["query"]) for _ in range(RUNS)]
    unit, corpus, ratios = yardstick(), Corpus(folder), []
    print(f"yardstick: {unit:.3f} s")
    print(f"{'job':28}{'ms':>9}{'CPU ms':>9}{'yardsticks':>12}{'cqp':>9}{'faster':>9}")
    for job in jobs:
        wall, cpu = timed(corpus, job)
        ratios.append(job["cqp_yardsticks"] * unit / wall)
        print(
            f"{job['name']:28}{wall * 1e3:9.1f}{cpu * 1e3:9.1f}{wall / unit:12.3f}"
            f"{job['cqp_yardsticks']:9.3f}{ratios[-1]:8.1f}x"
        )
    print(f"geometric mean: {statistics.geometric_mean(ratios):.1f}x (at least 5)")
    print(f"least: {min(ratios):.1f}x (at least 1)")
    wall = statistics.median(process.seconds for process in processes)
    cpu = statistics.median(process.cpu_seconds for process in processes)
    print(f"whole process, rare word: {wall:.2f} s (under 0.6), {cpu:.2f} s of CPU")


def main() -> None:
    if sys.argv[1:]:
        report(Path(sys.argv[1]))
        return
    with tempfile.TemporaryDirectory() as name:
        corpus = Path(name) / "corpus"
        add_and_build(corpus, write_vertical(Path(name) / "big.vrt"))
        report(corpus)


if __name__ == "__main__":
    main()
