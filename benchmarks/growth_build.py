"""The whole build of raw Turkish text at two sizes: time, memory and disk.

    python benchmarks/growth_build.py [MILLIONS_OF_WORDS ...]

The text is drawn word by word from the bigrams of real Turkish. One word in twenty-five is the
head of one real word joined to the tail of another, so that the vocabulary keeps growing and no
cache of word types is flattered. A trained tagger and the analyser do the tagging.
"""

import gzip
import json
import random
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, pairwise
from pathlib import Path

from common import CORPUSMITH, SHARED, folder_bytes, measure

from corpusmith import Corpus

TREEBANK = SHARED / "data/treebanks/tr_imst/train.conllu.gz"
NEWS = SHARED / "data/languages/running/tur.txt.gz"
PARAGRAPH_WORDS, TEXT_PARAGRAPHS = 50, 8
NOVEL_SHARE, JUMP_SHARE = 0.04, 0.3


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


def report(scratch: Path, model: Path, millions: float) -> None:
    folder = scratch / f"corpus-{millions}"
    texts = write_texts(scratch / "texts.jsonl", int(millions * 1e6))
    measure(*CORPUSMITH, "new", folder, "--lang", "tr")
    measure(*CORPUSMITH, "tagger", "use", folder, model)
    costs = [measure(*CORPUSMITH, "add", folder, texts), measure(*CORPUSMITH, "build", folder)]
    idle = measure(*CORPUSMITH, "build", folder)
    tokens = Corpus(folder).status().tokens
    seconds, cpu = sum(cost.seconds for cost in costs), sum(cost.cpu_seconds for cost in costs)
    print(
        f"{millions:g}M words, {tokens:,} tokens: {seconds:.0f} s, {cpu:.0f} s of CPU "
        f"({cpu / tokens * 1e6:.1f} a million tokens), "
        f"largest process {max(cost.peak_mib for cost in costs):.0f} MiB, "
        f"store {(folder / 'corpus.db').stat().st_size / tokens:.0f} and "
        f"index {folder_bytes(folder / 'index') / tokens:.0f} bytes a token, "
        f"nothing new {idle.seconds:.1f} s",
        flush=True,
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        model = Path(name) / "turkish.model"
        measure(*CORPUSMITH, "tagger", "train", TREEBANK, "--out", model, "--lang", "tr")
        for millions in map(float, sys.argv[1:] or (2, 20)):
            report(Path(name), model, millions)


if __name__ == "__main__":
    main()
