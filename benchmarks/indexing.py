"""Time, memory and disk for indexing 50M tokens, beside a cwb-encode that is on the PATH.

    python benchmarks/indexing.py [FOLDER]

FOLDER keeps the vertical and the two indexes for ``queries.py``. It must not have the indexes yet.
A tenth of the size is indexed first and not timed, so that the kernels are compiled.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import workbench
from common import CORPUSMITH, Cost, folder_bytes, measure
from synthetic import TOKENS, add_and_build, vertical_in, working_folder, write_vertical


def report(steps: dict[str, Cost], index: Path) -> float:
    """Returns the seconds of all steps."""
    for label, cost in steps.items():
        print(
            f"{label:20}{cost.seconds:8.1f} s, {cost.cpu_seconds:.1f} s of CPU, "
            f"largest process {cost.peak_mib:.0f} MiB"
        )
    print(f"{'  index':20}{folder_bytes(index) / TOKENS:8.1f} bytes a token", flush=True)
    return sum(cost.seconds for cost in steps.values())


def main() -> None:
    with working_folder() as folder, tempfile.TemporaryDirectory() as name:
        scratch, corpus = Path(name), folder / "corpus"
        if corpus.exists() or (folder / "cwb").exists():
            sys.exit(f"Remove corpus and cwb from {folder} first.")
        vertical = vertical_in(folder)
        add_and_build(scratch / "first", write_vertical(scratch / "first.vrt", TOKENS // 10))
        adding, building = add_and_build(corpus, vertical)
        ours = report({"add": adding, "build": building}, corpus / "index")
        if workbench.is_installed("cwb-encode", "cwb-makeall"):
            encoding, making = workbench.encode(folder / "cwb", vertical)
            theirs = report({"cwb-encode": encoding, "cwb-makeall": making}, folder / "cwb")
            print(f"{'add and build':20}{theirs / ours:8.2f} times as fast")
        print(f"{'build, nothing new':20}{measure(*CORPUSMITH, 'build', corpus).seconds:8.2f} s")
        grown = shutil.copytree(corpus, scratch / "grown")
        more = add_and_build(grown, write_vertical(scratch / "more.vrt", TOKENS // 100))
        further = sum(cost.seconds for cost in more)
        print(f"{'1% more':20}{further:8.2f} s, {further / ours:.1%} of the full time")


if __name__ == "__main__":
    main()
