"""The synthetic vertical on which the Corpus Workbench was timed, and a corpus made of it."""

import subprocess
import sys
from pathlib import Path

from common import CORPUSMITH, SHARED, Cost, measure

TOKENS = 50_000_000


def write_vertical(path: Path, tokens: int = TOKENS) -> Path:
    generator = SHARED / "bench" / "make_corpus.py"
    subprocess.run([sys.executable, generator, str(tokens), path], check=True)
    return path


def add_and_build(corpus: Path, vertical: Path) -> tuple[Cost, Cost]:
    if not corpus.exists():
        measure(*CORPUSMITH, "new", corpus, "--lang", "und")
    adding = measure(*CORPUSMITH, "add", corpus, vertical, "--columns", "word,lemma,upos")
    return adding, measure(*CORPUSMITH, "build", corpus)
