"""The whole build of raw Turkish text at two sizes: time, memory and disk.

    python benchmarks/growth_build.py [MILLIONS_OF_WORDS ...] [--beside CHECKOUT] [--workers N]

The text is drawn word by word from the bigrams of real Turkish. One word in twenty-five is the
head of one real word joined to the tail of another, so that the vocabulary keeps growing and no
cache of word types is flattered. A trained tagger and the analyser do the tagging.

With --beside, the code in another folder builds the same text in the same run, under this Python.
Each trains its own tagger and first builds another corpus, so that no compiling is timed.
"""

import argparse
import gzip
import json
import os
import random
import sqlite3
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path

from common import SHARED, Cost, folder_bytes, measure

TREEBANK = SHARED / "data/treebanks/tr_imst/train.conllu.gz"
NEWS = SHARED / "data/languages/running/tur.txt.gz"
PARAGRAPH_WORDS, TEXT_PARAGRAPHS = 50, 8
NOVEL_SHARE, JUMP_SHARE = 0.04, 0.3
WARMING_WORDS = 2_000_000
"""Some kernels are compiled only for a build of about this size."""

LAUNCHER = """
import atexit, pathlib, runpy, sys, time
checkout, record = sys.argv.pop(1), pathlib.Path(sys.argv.pop(1))
sys.path.insert(0, checkout)
atexit.register(lambda: record.write_text(str(time.process_time())))
runpy.run_module("corpusmith", run_name="__main__")
"""
"""Runs a checkout's command line, and records the CPU time of that process without its workers."""


def made_up_words() -> Iterator[str]:
    treebank = gzip.decompress(TREEBANK.read_bytes()).decode().splitlines()
    sentences = [line.removeprefix("# text = ") for line in treebank if line.startswith("# text =")]
    words = " ".join([gzip.decompress(NEWS.read_bytes()).decode(), *sentences]).split()
    long_words = [word for word in words if word.isalpha() and len(word) > 6]
    followers = defaultdict(list)
    for first, second in pairwise(words):
        followers[first].append(second)
    chance, word = random.Random(1), words[0]
    while True:
        # Without jumps the chain would copy whole sentences, which a build drops as duplicates.
        may_follow = followers[word] if chance.random() > JUMP_SHARE else None
        word = chance.choice(may_follow or words)
        if chance.random() < NOVEL_SHARE:
            yield chance.choice(long_words)[:5] + chance.choice(long_words)[5:]
        else:
            yield word


def write_texts(path: Path, words: int) -> Path:
    source = made_up_words()
    with path.open("w", encoding="utf-8") as file:
        for number in range(words // (PARAGRAPH_WORDS * TEXT_PARAGRAPHS)):
            blocks = [" ".join(islice(source, PARAGRAPH_WORDS)) for _ in range(TEXT_PARAGRAPHS)]
            file.write(json.dumps({"id": str(number), "text": "\n\n".join(blocks)}) + "\n")
    return path


@dataclass(frozen=True)
class Checkout:
    code: Path
    scratch: Path
    build_options: list[str]

    def run(self, *arguments: object) -> tuple[Cost, float]:
        """The cost of a command, and the CPU seconds of its own process."""
        record = self.scratch / "cpu"
        cost = measure(sys.executable, "-P", "-c", LAUNCHER, self.code, record, *arguments)
        return cost, float(record.read_text())

    def prepare(self, texts: Path) -> None:
        self.scratch.mkdir()
        self.run("tagger", "train", TREEBANK, "--out", self.scratch / "tr.model", "--lang", "tr")
        self.build(self.scratch / "warming", texts)

    def build(self, folder: Path, texts: Path) -> list[tuple[Cost, float]]:
        self.run("new", folder, "--lang", "tr")
        self.run("tagger", "use", folder, self.scratch / "tr.model")
        return [self.run("add", folder, texts), self.run("build", folder, *self.build_options)]


def report(checkout: Checkout, texts: Path, millions: float) -> float:
    """Print the figures of one build, and return its CPU seconds."""
    folder = checkout.scratch / f"corpus-{millions}"
    (add, adding), (build, writing) = checkout.build(folder, texts)
    idle, _ = checkout.run("build", folder)
    # Not through Corpus, which would bring an older checkout's store up to date.
    with closing(sqlite3.connect(folder / "corpus.db")) as store:
        (tokens,) = store.execute("SELECT sum(tokens) FROM results WHERE stage = 4").fetchone()
    cpu, per_million = add.cpu_seconds + build.cpu_seconds, 1e6 / tokens
    print(
        f"{checkout.code}: {millions:g}M words, {tokens:,} tokens\n"
        f"  {add.seconds + build.seconds:.0f} s, {cpu:.0f} s of CPU, "
        f"{cpu * per_million:.1f} a million tokens\n"
        f"  of that in the writing process: {writing * per_million:.2f} in build "
        f"and {adding * per_million:.2f} in add\n"
        f"  largest process {max(add.peak_mib, build.peak_mib):.0f} MiB\n"
        f"  store {(folder / 'corpus.db').stat().st_size / tokens:.1f} and "
        f"index {folder_bytes(folder / 'index') / tokens:.1f} bytes a token\n"
        f"  a build with nothing new {idle.seconds:.1f} s",
        flush=True,
    )
    return cpu


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("millions", type=float, nargs="*", default=[2, 20])
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT")
    parser.add_argument("--workers", metavar="N")
    options = parser.parse_args()
    if options.beside and not (options.beside / "corpusmith" / "__main__.py").is_file():
        parser.error(f"{options.beside} is no checkout of Corpusmith")
    folders = filter(None, (Path(__file__).resolve().parents[1], options.beside))
    workers = ["--workers", options.workers] if options.workers else []
    with tempfile.TemporaryDirectory() as name:
        # Like an installed package, the checkouts have their bytecode; and none is left in them.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(name, "bytecode"))
        texts = Path(name) / "texts.jsonl"
        checkouts = [
            Checkout(code.resolve(), Path(name, str(number)), workers)
            for number, code in enumerate(folders)
        ]
        for checkout in checkouts:
            checkout.prepare(write_texts(texts, WARMING_WORDS))
        for millions in options.millions:
            write_texts(texts, int(millions * 1e6))
            own, *others = [report(checkout, texts, millions) for checkout in checkouts]
            for other in others:
                print(f"In CPU time, this checkout is {other / own:.2f} times as fast.", flush=True)


if __name__ == "__main__":
    main()
