"""The 14 jobs on 50M tokens, beside a cqp that is on the PATH; and a whole process for a rare word.

    python benchmarks/queries.py [FOLDER]

The vertical and the two indexes are made in FOLDER, unless it has them already, as it does after
``indexing.py FOLDER``. Both programs are timed in turn, each in a process that has the corpus open.
Neither keeps hits, or the matches of a lexicon, from one query to the next.
"""

import json
import os
import statistics
import sys
import time
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from pathlib import Path

import workbench
from common import CORPUSMITH, SHARED, measure
from synthetic import add_and_build, vertical_in, working_folder

from corpusmith import Corpus

RUNS = 7
CQP_STEPS = {
    "group_by_lemma": f'group A match lemma > "{os.devnull}";',
    "sort_right_context": "sort A by word on matchend[1] .. matchend[5];",
}


def in_corpusmith(corpus: Corpus, job: dict) -> int:
    hits = corpus.query(job["query"])
    if job["name"] == "group_by_lemma":
        return sum(row.count for row in hits.frequencies("lemma", dispersion=False))
    if job["name"] == "sort_right_context":
        hits = hits.sort("right")
    return len(hits.positions()[0])


def in_cqp(cqp: workbench.Cqp, job: dict) -> int:
    return int(cqp.ask(f"A = {job['query']}; {CQP_STEPS.get(job['name'], '')} size A;")[-1])


def timed(run: Callable[[dict], int], job: dict) -> float:
    """The median wall time, after a run that warms the pages and checks the count."""
    if (found := run(job)) != job["hits"]:
        sys.exit(f"{job['name']}: {found} hits, and not {job['hits']}.")
    times = []
    for _ in range(RUNS):
        started = time.perf_counter()
        run(job)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def report(folder: Path, cqp: workbench.Cqp | None) -> None:
    lines = (SHARED / "bench" / "queries.jsonl").read_text(encoding="utf-8").splitlines()
    jobs, corpus, ratios = [json.loads(line) for line in lines], Corpus(folder), []
    print(f"{'job':28}{'hits':>10}{'ms':>9}" + (f"{'cqp, ms':>10}{'faster':>9}" if cqp else ""))
    for job in jobs:
        ours = timed(partial(in_corpusmith, corpus), job)
        row = f"{job['name']:28}{job['hits']:10,}{ours * 1e3:9.1f}"
        if cqp:
            theirs = timed(partial(in_cqp, cqp), job)
            ratios.append(theirs / ours)
            row += f"{theirs * 1e3:10.1f}{ratios[-1]:8.1f}x"
        print(row, flush=True)
    if ratios:
        mean, median = statistics.geometric_mean(ratios), statistics.median(ratios)
        print(f"geometric mean {mean:.1f}x, median {median:.1f}x, least {min(ratios):.1f}x")
    processes = [measure(*CORPUSMITH, "query", folder, jobs[0]["query"]) for _ in range(RUNS)]
    print(f"whole process, rare word: {statistics.median(p.seconds for p in processes):.2f} s")


def main() -> None:
    has_cqp = workbench.is_installed("cqp", "cwb-encode", "cwb-makeall")
    with working_folder() as folder:
        if not (folder / "corpus").exists():
            add_and_build(folder / "corpus", vertical_in(folder))
        if has_cqp and not (folder / "cwb").exists():
            workbench.encode(folder / "cwb", vertical_in(folder))
        with workbench.running_cqp(folder / "cwb") if has_cqp else nullcontext() as cqp:
            report(folder / "corpus", cqp)


if __name__ == "__main__":
    main()
