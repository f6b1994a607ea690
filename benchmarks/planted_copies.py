"""Near-duplicate detection on real text, among which copies with changed words are planted.

Texts that share a third of their lines with another are planted too, and must be kept.
"""

import random
import tempfile
from pathlib import Path

from common import SHARED

from corpusmith.core.document import Document, Incoming, Paragraph
from corpusmith.core.progress import SILENT
from corpusmith.core.reasons import DUPLICATE, NEAR_DUPLICATE
from corpusmith.corpora.service.intake import take_in
from corpusmith.pipeline.clean import clean
from corpusmith.pipeline.deduplicate import deduplicate
from corpusmith.pipeline.extract import extract
from corpusmith.pipeline.run import Run
from corpusmith.pipeline.status import list_dropped
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_lines
from corpusmith.workers.executor import InProcess

LANGUAGES = ("tur", "tgk", "amh", "isl", "gle", "hau", "swa", "zul", "hun", "kab", "glv", "sme")


def real_texts(chance: random.Random) -> list[list[str]]:
    texts = []
    for code in LANGUAGES:
        lines = list(read_lines(SHARED / f"data/languages/running/{code}.txt.gz"))[:1500]
        while len(lines) >= 30:
            size = chance.randint(4, 30)
            texts.append(lines[:size])
            del lines[:size]
    return texts


def changed(lines: list[str], share: float, chance: random.Random) -> list[str]:
    """With that share of the words replaced, deleted or added to."""
    words = [line.split() for line in lines]
    places = [(row, column) for row, line in enumerate(words) for column in range(len(line))]
    for row, column in chance.sample(places, int(len(places) * share)):
        other = chance.choice(chance.choice(lines).split())
        words[row][column] = chance.choice([other, "", f"{words[row][column]} {other}"])
    return [" ".join(line) for line in words]


def planted(chance: random.Random) -> dict[str, list[str]]:
    originals = real_texts(chance)
    fresh, originals = originals[::4], [t for n, t in enumerate(originals) if n % 4]
    texts = {f"original {number}": text for number, text in enumerate(originals)}
    for number, text in enumerate(originals):
        texts[f"copy {number}"] = changed(text, chance.choice([0.005, 0.01, 0.02, 0.02]), chance)
    for number, (own, other) in enumerate(zip(fresh, originals, strict=False)):
        texts[f"overlapping {number}"] = own + other[: len(own) // 2]
    return texts


def main(folder: Path) -> None:
    texts = planted(random.Random(1))
    workspace = Workspace.create(folder, "und")
    # Otherwise the paragraph rule would catch what MinHash missed.
    workspace.change_setting(("cleaning", "duplicate_paragraphs"), False)
    documents = (Document(paragraphs=[*map(Paragraph, lines)]) for lines in texts.values())
    take_in(workspace.texts, map(Incoming, texts, documents), "file")
    for stage in (extract, clean, deduplicate):
        stage(Run(workspace, InProcess(), SILENT))
    drops = list_dropped(workspace)
    found = {drop.source for drop in drops if drop.reason in (DUPLICATE, NEAR_DUPLICATE)}
    copies = {key for key in texts if key.startswith("copy")}
    print(f"{len(copies):,} copies among {len(texts):,} texts")
    print(f"recall    {len(found & copies) / len(copies):.1%} (target 98%)")
    print(f"precision {len(found & copies) / len(found):.1%} (target 99%)")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
