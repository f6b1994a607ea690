"""The cost of the extract, clean and deduplicate stages: beside trafilatura, and with workers.

Every figure is of a whole process, with its imports and the loading of its models.
"""

import gzip
import random
import re
import shutil
import sys
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from common import SHARED, Cost, measure, take_in

PAGES = sorted((SHARED / "data/pages").glob("*/*.html.gz"))
ROUNDS = 3
_TEXT = re.compile(rb"(?<=>)[^<>{}=]{40,}(?=<)")


def trafilatura_alone() -> None:
    warnings.simplefilter("ignore")
    import trafilatura

    for path in PAGES:
        trafilatura.extract(gzip.decompress(path.read_bytes()), include_comments=False)


def cleaning_stages(folder: str, workers: str) -> None:
    from corpusmith.core.progress import SILENT
    from corpusmith.pipeline.clean import clean
    from corpusmith.pipeline.deduplicate import deduplicate
    from corpusmith.pipeline.extract import extract
    from corpusmith.pipeline.run import Run
    from corpusmith.storage.workspace import Workspace
    from corpusmith.workers.executor import local_executor

    with closing(local_executor(int(workers))) as executor:
        for stage in (extract, clean, deduplicate):
            stage(Run(Workspace(folder), executor, SILENT))


def pages(rounds: int) -> Iterator[tuple[str, bytes]]:
    """After the first round the words are shuffled, so that no page is a copy."""
    chance = random.Random(1)

    def shuffled(text: re.Match[bytes]) -> bytes:
        words = text[0].split(b" ")
        return b" ".join(chance.sample(words, len(words)))

    for number in range(rounds):
        for path in PAGES:
            data = gzip.decompress(path.read_bytes())
            yield f"{number}/{path.name}", _TEXT.sub(shuffled, data) if number else data


def make_corpus(folder: str, rounds: str) -> None:
    from corpusmith.core.document import Incoming, Page
    from corpusmith.storage.workspace import Workspace

    workspace = Workspace.create(Path(folder), "de")
    incoming = (Incoming(key, Page(data, "text/html")) for key, data in pages(int(rounds)))
    take_in(workspace, incoming, "file")
    workspace.store.close()


def cost_of(corpus: Path, workers: int) -> Cost:
    copy = shutil.copytree(corpus, corpus.with_name(f"{corpus.name}-{workers}"))
    return measure(sys.executable, __file__, "cleaning_stages", copy, workers)


def main(scratch: Path) -> None:
    small, large = scratch / "small", scratch / "large"
    for corpus, rounds in ((small, 1), (large, ROUNDS)):
        measure(sys.executable, __file__, "make_corpus", corpus, rounds)
    peer = measure(sys.executable, __file__, "trafilatura_alone").cpu_seconds
    own, apart = cost_of(small, 0), cost_of(small, 1)
    print(f"{len(PAGES)} pages: trafilatura {peer:.1f} s, all cleaning {own.cpu_seconds:.1f} s")
    print(f"  ratio {own.cpu_seconds / peer:.2f} (target: at most 1.3)")
    print(f"  ratio with a worker process: {apart.cpu_seconds / peer:.2f}")
    one, two = cost_of(large, 1), cost_of(large, 2)
    print(f"{len(PAGES) * ROUNDS} pages: one worker {one.seconds:.1f} s, two {two.seconds:.1f} s")
    print(f"  speed-up {one.seconds / two.seconds:.2f} (target: at least 1.7)")
    print(f"Peak memory: {apart.peak_mib:.0f} MiB, then {one.peak_mib:.0f} MiB (target: flat)")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        globals()[sys.argv[1]](*sys.argv[2:])
    else:
        with tempfile.TemporaryDirectory() as name:
            main(Path(name))
