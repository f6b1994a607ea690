"""How many morphemes of held-out text get the linguist's gloss, beside two baselines.

    python benchmarks/glossing.py TRAIN:TEST ... FILE ...

A pair is two files. A single file is split: its last fifth is held out. Files are interlinear texts
that ``add`` reads, or the "track2-uncovered" files of the SIGMORPHON 2023 glossing task.

The measures are those of ``tagger evaluate``; see ``tagging/glossing/evaluation.py``.
"""

import sys
import time
from pathlib import Path

from corpusmith.tagging.glossing.evaluation import (
    BY_MORPH,
    BY_WORD,
    DIVIDED,
    GLOSSES,
    score_glosser,
)
from corpusmith.tagging.glossing.sentences import UNGLOSSED, GlossedSentence, Glossing
from corpusmith.tagging.glossing.train import train_glosser
from corpusmith.text.morphemes import split_morphemes


def pieces(value):
    return [piece.text for piece in split_morphemes(value)]


def read(path):
    if "uncovered" not in path.name:
        from corpusmith.tagging.service.glossing import read_glossed

        return read_glossed(path)
    sentences = []
    for block in path.read_text(encoding="utf-8").strip().split("\n\n"):
        lines = {line[1]: line[3:] for line in block.splitlines() if line.startswith("\\")}
        words, morphs, glosses = (lines.get(marker, "").split() for marker in "tmg")
        if len(words) == len(morphs) == len(glosses):
            glossings = [
                own if len(pieces(own.morphs)) == len(pieces(own.gloss)) > 0 else UNGLOSSED
                for own in map(Glossing, morphs, glosses)
            ]
            words = [word.strip('.,;:!?"«»“”') or word for word in words]
            sentences.append(GlossedSentence(words, glossings, lines.get("l", "")))
    return sentences


def measure(train, test):
    started = time.process_time()
    model = train_glosser(train, str.lower)
    seconds = time.process_time() - started
    scores = score_glosser(model, test, str.lower)
    blind = score_glosser(model, [each._replace(translation="") for each in test], str.lower)
    figures = {name: scores.accuracies(name) for name in (GLOSSES, BY_WORD, BY_MORPH, DIVIDED)}
    figures["no translation"] = blind.accuracies(GLOSSES)
    sizes = f"{model.size:,} words in {seconds:.0f} CPU s; {scores.count(GLOSSES):,} morphemes"
    return f"{sizes}: " + "; ".join(f"{name} {own['all']:.1f}" for name, own in figures.items())


def main():
    for argument in sys.argv[1:]:
        train, *test = (read(Path(name)) for name in argument.split(":"))
        cut = len(train) if test else len(train) * 4 // 5
        print(
            Path(argument).name, measure(train[:cut], test[0] if test else train[cut:]), flush=True
        )


if __name__ == "__main__":
    main()
