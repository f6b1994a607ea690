"""Measures parallel corpora: python benchmarks/parallel_corpus.py

It builds the 100,000 pairs of the Canadian Hansards and times searches of them. Then it asks of
stretches of four bitexts whether their lines are in step: as they are, and with one line of the
translation taken out of the middle.
"""

import gzip
import resource
import statistics
import tempfile
import time
from pathlib import Path

from common import SHARED

from corpusmith import Corpus
from corpusmith.parallel.lengths import are_in_step

DATA = SHARED / "data/parallel"
QUERIES = ('"le"', '"le" within en: "the"', '"loi" within! en: "bill|act|law"', '[] :en "house"')


def cpu_seconds(work, runs: int = 1) -> float:
    times = []
    for _ in range(runs):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return statistics.median(times)


def searching(folder: Path) -> None:
    corpus, pairs = Corpus.create(folder, "fr"), DATA / "word-alignment/en-fr.train.tsv.gz"
    adding = cpu_seconds(lambda: corpus.add(pairs, text_column="2", translations={"en": "1"}))
    building = cpu_seconds(lambda: corpus.build(workers=0))
    status, peak = corpus.status(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    print(f"{status.translations['en'].pairs:,} pairs, {status.tokens:,} French tokens")
    print(f"add {adding:.1f} s, build {building:.1f} s, {peak} MB")
    for query in QUERIES:
        seconds = cpu_seconds(lambda query=query: corpus.query(query), 5)
        print(f"{query}: {len(corpus.query(query)):,} hits, {1000 * seconds:.0f} ms")
    hits = corpus.query('"loi"')
    print(f"50 lines: {1000 * cpu_seconds(lambda: list(hits.lines(0, 50)), 5):.0f} ms")
    rows = ", ".join(f"{row.value} {row.count}" for row in hits.translations(limit=5))
    print(f"translations of loi ({rows}): {1000 * cpu_seconds(hits.translations, 5):.0f} ms")


def lines_in_step() -> None:
    for path in sorted(DATA.glob("*/*train.tsv.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as file:
            rows = [line.rstrip("\n").split("\t")[-2:] for line in file]
        ours, theirs = ([len(row[side]) for row in rows] for side in (0, 1))
        for size in (20, 100):
            starts = range(0, len(rows) - size - 1, size)
            kept = found = 0
            for at in starts:
                own, other = ours[at : at + size], theirs[at : at + size + 1]
                kept += are_in_step(own, other[:-1])
                found += not are_in_step(own, other[: size // 2] + other[size // 2 + 1 :])
            shares = f"kept {kept / len(starts):.1%}, slips found {found / len(starts):.1%}"
            print(f"{path.parent.name}/{path.name}, {size} lines: {shares}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        searching(Path(scratch, "corpus"))
    lines_in_step()
