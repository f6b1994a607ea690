"""The synthetic vertical on which indexing and queries are timed, and a corpus made of it."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from common import CORPUSMITH, SHARED, Cost, measure

TOKENS = 50_000_000


def write_vertical(path: Path, tokens: int = TOKENS) -> Path:
    generator = SHARED / "bench" / "make_corpus.py"
    subprocess.run([sys.executable, generator, str(tokens), path], check=True)
    return path


@contextmanager
def working_folder() -> Iterator[Path]:
    """The one named on the command line, which is kept, or else a temporary one."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(sys.argv[1] if sys.argv[1:] else name)
        folder.mkdir(parents=True, exist_ok=True)
        yield folder


def vertical_in(folder: Path) -> Path:
    path = folder / "big.vrt"
    return path if path.exists() else write_vertical(folder / "big.part").rename(path)


def add_and_build(corpus: Path, vertical: Path) -> tuple[Cost, Cost]:
    if not corpus.exists():
        measure(*CORPUSMITH, "new", corpus, "--lang", "und")
    adding = measure(*CORPUSMITH, "add", corpus, vertical, "--columns", "word,lemma,upos")
    return adding, measure(*CORPUSMITH, "build", corpus)
