"""Speed and memory of exports, on real annotation: a treebank, repeated.

python benchmarks/exporting.py [FORMAT...]
"""

import gzip
import sys
import tempfile
from pathlib import Path

from common import CORPUSMITH, SHARED, measure

SIZES = (300_000, 3_000_000)
TARGET = 300_000
SENTENCES_IN_A_TEXT = 50


def treebank_lines() -> list[list[str]]:
    """Each sentence of Turkish IMST as vertical lines: word, lemma, upos, xpos, feats."""
    (path,) = (SHARED / "data/treebanks/tr_imst").glob("*train*")
    sentences = []
    for block in gzip.decompress(path.read_bytes()).decode().strip().split("\n\n"):
        rows = [line.split("\t") for line in block.splitlines() if line.split("\t")[0].isdigit()]
        glue = ["\n<g/>" if "SpaceAfter=No" in row[9] else "" for row in rows]
        sentences.append(["\t".join(row[1:6]) + end for row, end in zip(rows, glue, strict=True)])
    return sentences


def build(folder: Path, tokens: int) -> int:
    """Make a corpus of at least this many tokens, and return how many it has."""
    sentences = treebank_lines()
    vertical = folder.with_suffix(".vrt")
    written = count = 0
    with vertical.open("w", encoding="utf-8") as file:
        while written < tokens:
            file.write(f'<text id="t{count}" title="Text {count}" date="2020-05-27">\n<p>\n')
            for _ in range(SENTENCES_IN_A_TEXT):
                lines = sentences[count % len(sentences)]
                file.write("\n".join(["<s>", *lines, "</s>\n"]))
                written, count = written + len(lines), count + 1
            file.write("</p>\n</text>\n")
    measure(*CORPUSMITH, "new", folder, "--lang", "und")
    measure(*CORPUSMITH, "add", folder, vertical, "--columns", "word,lemma,upos,xpos,feats")
    measure(*CORPUSMITH, "build", folder)
    return written


def main() -> None:
    formats = sys.argv[1:] or ["tei", "vertical", "conllu", "jsonl", "sqlite", "parquet"]
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for size in SIZES:
            corpus = Path(scratch) / f"corpus{size}"
            tokens = build(corpus, size)
            for format in formats if size == SIZES[-1] else formats[:1]:
                out = Path(scratch) / "out"
                cost = measure(*CORPUSMITH, "export", corpus, "--format", format, "--out", out)
                rows.append((format, tokens, cost))
    print("format       tokens  tokens a second  a CPU second  peak MiB")
    for format, tokens, cost in rows:
        speeds = f"{tokens / cost.seconds:16,.0f} {tokens / cost.cpu_seconds:13,.0f}"
        print(f"{format:8} {tokens:10,} {speeds} {cost.peak_mib:9.0f}")
    print(f"Targets: TEI at {TARGET:,} tokens a second or more, in memory that does not grow.")


if __name__ == "__main__":
    main()
