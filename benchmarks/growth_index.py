"""Adding, indexing and querying the synthetic vertical at two sizes.

    python benchmarks/growth_index.py [MILLIONS_OF_TOKENS ...]

At 500M tokens it needs 25 GB of free disk.
"""

import json
import statistics
import sys
import tempfile
from pathlib import Path

from common import CORPUSMITH, SHARED, folder_bytes, measure
from synthetic import add_and_build, write_vertical

RUNS = 3


def report_queries(folder: Path) -> None:
    """Each job is a whole process, as its user would start it, so that its memory is its own."""
    lines = (SHARED / "bench" / "queries.jsonl").read_text(encoding="utf-8").splitlines()
    for job in map(json.loads, lines):
        command = ["query", folder, job["query"]]
        if job["name"] == "group_by_lemma":
            command = ["freq", folder, job["query"], "--by", "lemma"]
        elif job["name"] == "sort_right_context":
            command += ["--sort", "right"]
        costs = [measure(*CORPUSMITH, *command) for _ in range(RUNS)]
        seconds = statistics.median(cost.seconds for cost in costs)
        print(f"  {job['name']:28}{seconds:7.2f} s{costs[-1].peak_mib:7.0f} MiB", flush=True)


def report(millions: float) -> None:
    tokens = int(millions * 1e6)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name) / "corpus"
        vertical = write_vertical(Path(name) / "big.vrt", tokens)
        costs = add_and_build(folder, vertical)
        vertical.unlink()
        print(f"{millions:g}M tokens")
        for label, cost in zip(("add", "build"), costs, strict=True):
            print(
                f"  {label:28}{cost.seconds:7.1f} s{cost.peak_mib:7.0f} MiB, "
                f"{cost.cpu_seconds:.0f} s of CPU"
            )
        store, index = (folder / "corpus.db").stat().st_size, folder_bytes(folder / "index")
        print(f"  store {store / tokens:.1f} and index {index / tokens:.1f} bytes a token")
        report_queries(folder)


if __name__ == "__main__":
    for size in sys.argv[1:] or (50, 500):
        report(float(size))
