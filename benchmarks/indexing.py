"""Time, memory and disk for adding and indexing 50M tokens, and then 1% more.

python benchmarks/indexing.py [VERTICAL]
"""

import sys
import tempfile
from pathlib import Path

from common import CORPUSMITH, measure, yardstick
from synthetic import TOKENS, add_and_build, write_vertical

CWB_YARDSTICKS = 775


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        vertical = Path(sys.argv[1]) if sys.argv[1:] else write_vertical(scratch / "big.vrt")
        corpus = scratch / "corpus"
        adding, building = add_and_build(corpus, vertical)
        size = sum(file.stat().st_size for file in (corpus / "index").iterdir())
        idle = measure(*CORPUSMITH, "build", corpus)
        more = add_and_build(corpus, write_vertical(scratch / "more.vrt", TOKENS // 100))
    # Last: a child's peak memory starts at what this process held when it was started.
    unit = yardstick()
    full = adding.seconds + building.seconds
    further = sum(cost.seconds for cost in more)
    print(f"yardstick            {unit:8.3f} s")
    for label, cost in (("add", adding), ("build", building)):
        print(f"{label:20} {cost.seconds:8.1f} s, {cost.cpu_seconds:.1f} s of CPU")
    print(f"add and build        {full / unit:8.0f} yardsticks (at most {CWB_YARDSTICKS})")
    print(f"largest process      {max(adding.peak_mib, building.peak_mib):8.0f} MiB (under 2 GB)")
    print(f"index                {size / TOKENS:8.1f} bytes a token (at most 20)")
    print(
        f"1% more: add, build  {further / full:8.1%} of the full time (under 5%), {further:.2f} s"
    )
    print(f"1% more: build alone {more[1].seconds / building.seconds:8.1%} of the full build")
    print(f"build, nothing new   {idle.seconds:8.2f} s")


if __name__ == "__main__":
    main()
