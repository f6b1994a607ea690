"""How often the thesaurus lists a known synonym among its first ten words, and at what cost.

    python benchmarks/thesaurus.py CORPUS [SYNONYMS.tsv]

CORPUS is a built corpus; the manual's is of the 100 Hungarian novels of ELTeC. The table has the
columns ``word`` and ``synonyms``. Its first, third, fifth... headwords are those that the weights
were tuned on, and the others are held out. One run of the command answers for all of them, so the
cost is that of starting, counting and every look-up.
"""

import csv
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from common import CORPUSMITH, SHARED, measure


def rows_of(path: Path, delimiter: str) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def main(corpus: str, table: str | Path = SHARED / "data/thesaurus/hu-synonyms.tsv") -> None:
    known = {row["word"]: set(row["synonyms"].split()) for row in rows_of(Path(table), "\t")}
    options = ["--by", "word", "--ignore-case", "--limit", 10]
    listed = defaultdict(set)
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "similar.csv")
        cost = measure(*CORPUSMITH, "thesaurus", corpus, *known, *options, "--out", out)
        for row in rows_of(out, ","):
            listed[row["word"]].add(row["value"])
    found = [bool(listed[word] & synonyms) for word, synonyms in known.items()]
    for name, own in (("tuned on", found[::2]), ("held out", found[1::2]), ("all", found)):
        print(f"{name:9} {sum(own):4} of {len(own):4}  {sum(own) / len(own):.1%}")
    print(f"{cost.cpu_seconds:.1f} CPU seconds, {cost.peak_mib:.0f} MiB")


if __name__ == "__main__":
    main(*sys.argv[1:])
