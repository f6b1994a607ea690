"""Near-duplicate detection on real text, among which copies with changed words are planted.

Texts that share a third of their lines with another are planted too, and must be kept. News in
scripts without spaces must lose few letters, and its planted copies must be found.
"""

import gzip
import json
import random
import tempfile
from pathlib import Path

from common import SHARED, take_in

from corpusmith.core.document import Document, Incoming, Paragraph
from corpusmith.core.progress import SILENT
from corpusmith.core.reasons import DUPLICATE, NEAR_DUPLICATE
from corpusmith.pipeline.clean import clean
from corpusmith.pipeline.deduplicate import deduplicate
from corpusmith.pipeline.extract import extract
from corpusmith.pipeline.run import Run
from corpusmith.pipeline.status import list_dropped
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_lines
from corpusmith.text.tokens.unspaced import find_words
from corpusmith.workers.executor import InProcess

LANGUAGES = ("tur", "tgk", "amh", "isl", "gle", "hau", "swa", "zul", "hun", "kab", "glv", "sme")
SHARES = (0.005, 0.01, 0.02, 0.02)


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
        texts[f"copy {number}"] = changed(text, chance.choice(SHARES), chance)
    for number, (own, other) in enumerate(zip(fresh, originals, strict=False)):
        texts[f"overlapping {number}"] = own + other[: len(own) // 2]
    return texts


def deduplicated(texts: dict[str, list[str]], by_paragraph: bool) -> tuple[set[str], float]:
    """The texts that are dropped as copies, and the share of all letters that is lost."""
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace.create(Path(folder), "und")
        workspace.change_setting(("cleaning", "duplicate_paragraphs"), by_paragraph)
        documents = (Document(paragraphs=[*map(Paragraph, lines)]) for lines in texts.values())
        take_in(workspace, map(Incoming, texts, documents), "file")
        for stage in (extract, clean, deduplicate):
            stage(Run(workspace, InProcess(), SILENT))
        drops = list_dropped(workspace)
        found = {drop.source for drop in drops if drop.reason in (DUPLICATE, NEAR_DUPLICATE)}
        return found, 1 - letters(workspace, Stage.DEDUPLICATE) / letters(workspace, Stage.CLEAN)


def letters(workspace: Workspace, stage: Stage) -> int:
    documents = (workspace.texts.document(text, stage) for text, *_ in workspace.texts.kept(stage))
    return sum(sum(map(str.isalpha, document.text)) for document in documents)


def report_copies(texts: dict[str, list[str]]) -> None:
    # Without the paragraph rule, which would catch what MinHash missed.
    found, _ = deduplicated(texts, by_paragraph=False)
    copies = {key for key in texts if key.startswith("copy")}
    print(f"  {len(copies):,} copies among {len(texts):,} texts")
    print(f"  recall    {len(found & copies) / len(copies):.1%} (target 98%)")
    print(f"  precision {len(found & copies) / len(found):.1%} (target 99%)")


def changed_in_place(lines: list[str], share: float, chance: random.Random) -> list[str]:
    """With that share of the words replaced or deleted, and no spaces put in."""
    words, lines = (
        [(n, word) for n, line in enumerate(lines) for word in find_words(line)],
        [*lines],
    )
    for row, word in chance.sample(words, int(len(words) * share)):
        lines[row] = lines[row].replace(word, chance.choice([chance.choice(words)[1], ""]), 1)
    return lines


def without_spaces(code: str, chance: random.Random) -> None:
    with gzip.open(SHARED / f"data/languages/articles/{code}.jsonl.gz") as file:
        texts = {row["id"]: row["text"].split("\n\n") for row in map(json.loads, file)}
    print(f"{code}: {deduplicated(texts, by_paragraph=True)[1]:.2%} of letters lost (target 2%)")
    copies = [changed_in_place(text, chance.choice(SHARES), chance) for text in texts.values()]
    report_copies(texts | {f"copy {number}": text for number, text in enumerate(copies)})


if __name__ == "__main__":
    print("Twelve languages with spaces")
    report_copies(planted(random.Random(1)))
    for language in ("tha", "khm", "mya", "bod"):
        without_spaces(language, random.Random(1))
