"""How many morphemes of held-out text get the linguist's gloss, beside two baselines.

    python benchmarks/glossing.py TRAIN:TEST ... FILE ...

A pair is two files. A single file is split: its last fifth is held out. Files are interlinear texts
that ``add`` reads, or the "track2-uncovered" files of the SIGMORPHON 2023 glossing task.

The glosser gets only the words, and the translation unless the column says otherwise. A morpheme is
right if the same place in its word has the same gloss. Punctuation is not counted. "by word" gives
each word its most frequent glossing. "by morph" is handed the linguist's own segmentation, which
the glosser is not, and gives each morph its most frequent gloss.
"""

import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

from corpusmith.tagging.glossing.glosser import Glosser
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


def commonest(pairs):
    counts = defaultdict(Counter)
    for key, value in pairs:
        counts[key][value] += 1
    return {key: own.most_common(1)[0][0] for key, own in counts.items()}


def measure(train, test):
    started = time.process_time()
    model = train_glosser(train, str.lower)
    seconds, glosser = time.process_time() - started, Glosser(model, str.lower)
    seen = [
        (word.lower(), own)
        for sentence in train
        for word, own in zip(sentence.words, sentence.glossings, strict=True)
        if own != UNGLOSSED
    ]
    by_word = commonest(seen)
    by_morph = commonest(pair for _, own in seen for pair in zip(*map(pieces, own), strict=True))
    right, counts, started = Counter(), Counter(), time.process_time()
    for words, glossings, translation in test:
        found = glosser.gloss(words, translation), glosser.gloss(words)
        for word, gold, own, blind in zip(words, glossings, *found, strict=True):
            if gold == UNGLOSSED or not any(map(str.isalnum, word)):
                continue
            usual, wanted = by_word.get(word.lower(), UNGLOSSED), pieces(gold.gloss)
            for name, given in {
                "by word": pieces(usual.gloss),
                "glosser": pieces(own.gloss),
                "no translation": pieces(blind.gloss),
                "by morph": [by_morph.get(morph) for morph in pieces(gold.morphs)],
            }.items():
                right[name] += sum(map(str.__eq__, wanted, map(str, given)))
                counts[name] += len(wanted)
            for name, given in (("words divided, by word", usual), ("words divided", own)):
                morphs = word if given == UNGLOSSED else given.morphs
                right[name] += pieces(morphs.lower()) == pieces(gold.morphs.lower())
                counts[name] += 1
    figures = ", ".join(f"{name} {100 * right[name] / counts[name]:.1f}" for name in counts)
    sizes = f"{model.size:,} words in {seconds:.0f} CPU s; {counts['glosser']:,} morphemes"
    return f"{sizes} in {time.process_time() - started:.1f} s: {figures}"


def main():
    for argument in sys.argv[1:]:
        train, *test = (read(Path(name)) for name in argument.split(":"))
        cut = len(train) if test else len(train) * 4 // 5
        print(
            Path(argument).name, measure(train[:cut], test[0] if test else train[cut:]), flush=True
        )


if __name__ == "__main__":
    main()
