"""Alignment error rate of the word aligner on sentences that people aligned, and its cost.

Settings were chosen on the even gold sentences, counting from 0; the odd ones are held out.
"""

import re
import tempfile
from pathlib import Path

from common import CORPUSMITH, SHARED, measure

from corpusmith.parallel.word_alignment.aligner import align_words
from corpusmith.text.decoding import read_lines

DATA = SHARED / "data/parallel/word-alignment"
SETS = [("en-et", 2552), ("en-hu", 8998), ("en-fr", 10_000), ("en-fr", 100_000)]


def rows(name):
    return [line.split("\t") for line in read_lines(DATA / name)]


def links_in(line, marks="-"):
    return {(int(i), int(j)) for i, j in re.findall(rf"(\d+)[{marks}](\d+)", line)}


def error_rate(found, gold):
    """Och and Ney's AER; ``gold`` has a line of sure and possible links for each sentence."""
    right = total = 0
    for links, line in zip(found, gold, strict=True):
        sure, possible = links_in(line), links_in(line, "-?")
        right += len(sure & set(links)) + len(possible & set(links))
        total += len(links) + len(sure)
    return 1 - right / total


def main():
    print("set    training pairs  tuned on  held out  whole  CPU seconds  MiB")
    align_words([(["a"], ["a"])])  # Compiles the kernels, once for all later runs.
    for name, size in SETS:
        gold = rows(f"{name}.gold.tsv")
        lines = [f"{row[0]}\t{row[1]}\n" for row in gold + rows(f"{name}.train.tsv.gz")[:size]]
        with tempfile.TemporaryDirectory() as folder:
            pairs, links = Path(folder, "pairs.tsv"), Path(folder, "links.txt")
            pairs.write_text("".join(lines), encoding="utf-8")
            cost = measure(*CORPUSMITH, "align", "words", pairs, output=links)
            found = [links_in(line) for line in read_lines(links)][: len(gold)]
        expected = [row[2] for row in gold]
        parts = slice(0, None, 2), slice(1, None, 2), slice(None)
        tuned, held_out, whole = (error_rate(found[part], expected[part]) for part in parts)
        print(
            f"{name} {size:15,} {tuned:9.3f} {held_out:9.3f} {whole:6.3f} "
            f"{cost.cpu_seconds:12.1f} {cost.peak_mib:4.0f}",
            flush=True,
        )
    print("Targets: 0.26, 0.32 and, on all 100,000 pairs, 0.08")


if __name__ == "__main__":
    main()
