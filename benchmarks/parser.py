"""The parser on the treebanks' dev sets, with given tokens and predicted tags. Name sets to score
only those. Seconds are the CPU's, and those of training include the taggers."""

import sys
import time
from dataclasses import replace
from itertools import accumulate

from common import SHARED

from corpusmith.tagging.gold.evaluation import score
from corpusmith.tagging.gold.sentences import read_gold
from corpusmith.tagging.model.labeller import ModelLabeller
from corpusmith.tagging.parsing.tokens import dependencies
from corpusmith.tagging.training_config import default_config
from corpusmith.text.conllu import Sentence

TREEBANKS = SHARED / "data/treebanks"
TARGETS = {"tr_imst": 58, "hu_szeged": 73, "wo_wtb": 73}


def speeds(labeller: ModelLabeller, sentences: list[Sentence]) -> tuple[float, float]:
    """Words a second, with no word cached at the start: of parsing, and of tagging and parsing."""
    fresh = ModelLabeller(labeller.model)
    words = [row.form for sentence in sentences for row in sentence.words]
    ends = list(accumulate(len(sentence.words) for sentence in sentences))
    started = time.process_time()
    columns = {"word": words, **fresh.label_parts(words, ends)}
    tagged = time.process_time()
    dependencies(fresh, columns, ends, divide=False)
    parsed = time.process_time()
    return len(words) / (parsed - tagged), len(words) / (parsed - started)


def measure(name: str) -> None:
    train, dev = (read_gold(TREEBANKS / name / f"{part}.conllu.gz") for part in ("train", "dev"))
    started = time.process_time()
    config = default_config(name.partition("_")[0], analysers=[])
    labeller = replace(config, parse=True).train(train)
    seconds = time.process_time() - started
    scores = score(labeller, dev)
    figures = " ".join(f"{scores.accuracy(layer):6.2f}" for layer in ("upos", "UAS", "LAS"))
    alone, with_tags = speeds(labeller, dev)
    print(
        f"{name:21} {scores.trained_on:6} {seconds:7.0f} {figures} {TARGETS.get(name, ''):6} "
        f"{alone:8.0f} {with_tags:12.0f}",
        flush=True,
    )


def main(*names: str) -> None:
    print(f"{'set':21}  words seconds   UPOS    UAS    LAS target  words/s with tagging")
    for name in names or sorted(path.parent.name for path in TREEBANKS.glob("*/dev.conllu.gz")):
        measure(name)
    print("Targets: 20,000 words a second; training on 40,000 words in under 300 seconds")


if __name__ == "__main__":
    main(*sys.argv[1:])
