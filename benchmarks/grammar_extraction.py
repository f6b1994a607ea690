"""Grammars extracted from analysed words, tried on the Southern Ndebele dev words.

A reading is right if its stem, its part of speech and the labels of all its affixes are those of
one of the data's analyses of the word. Precision is the mean, over the analysed words, of the share
of their readings that are right. Nothing is guessed.
With --tuning, a tenth of the training words stands in for dev.
"""

import re
import sys
import tempfile
from pathlib import Path
from statistics import mean

from common import SHARED

from corpusmith.core.language import Language
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.learning.grammar_text import grammar_text
from corpusmith.morphology.learning.morphotactics import analysed_words, observe
from corpusmith.morphology.lexicons.formats.nchlt import parse_morphs, read_segmented

NDEBELE = Language("nr")


def words_of(language, part):
    path = SHARED / f"data/morphology/seg_nchlt/{language}.clean.{part}.conll.gz"
    return list(read_segmented(path))


def extracted(words, path):
    path.write_text(grammar_text(observe(words, NDEBELE), NDEBELE), encoding="utf-8")
    return Analyser(path)


def expected(word):
    stem = word.morphs[word.stem_position]
    labels = [morph.label for morph in word.morphs]
    labels[word.stem_position] = "X" if stem.upos == "_" else stem.upos
    return stem.text.lower(), ".".join(labels)


def given(analysis):
    return analysis.lemma.lower(), ".".join(morph.label for morph in parse_morphs(analysis.morphs))


def classless(readings):
    return list(dict.fromkeys((stem, re.sub(r"\d\w*", "", labels)) for stem, labels in readings))


def scores(pairs):
    found = [[reading in gold for reading in readings] for readings, gold in pairs if readings]
    precision, among = mean(map(mean, found)), mean(map(any, found))
    first, readings = mean(each[0] for each in found), mean(map(len, found))
    return f"{precision:>10.1%}{first:>7.1%}{among:>7.1%}{readings:>6.1f}"


def report(name, analyser, words):
    gold = {}
    for word in words:
        gold.setdefault(word.word, []).append(expected(word))
    pairs = [(list(map(given, analyser.analyse(word, guess=False))), gold[word]) for word in gold]
    coverage = mean(bool(readings) for readings, _ in pairs)
    loose = [(classless(readings), classless(right)) for readings, right in pairs]
    print(f"{name:<34}{coverage:>8.1%}{scores(pairs)}  {scores(loose)}")


def main():
    training, dev = words_of("ndebele", "train"), words_of("ndebele", "dev")
    if "--tuning" in sys.argv:
        cut = len(training) // 10
        training, dev = training[cut:], training[:cut]
    known = {word.word.lower() for word in training}
    unseen = [word for word in dev if word.word.lower() not in known]
    sizes = [len({word.word for word in words}) for words in (dev, unseen)]
    print("{:,} distinct words, of which {:,} are not among the training words.".format(*sizes))
    print(f"{'':<43}{'with noun classes':<32}without them")
    print(f"{'':<34}coverage" + " precision  first  among  each  " * 2)
    with tempfile.TemporaryDirectory() as folder:
        own = extracted(training, Path(folder, "ndebele.grammar"))
        report("Ndebele data", own, dev)
        report("Ndebele data, unseen words", own, unseen)
        zulu = extracted(words_of("zulu", "train"), Path(folder, "zulu.grammar"))
        report("Zulu alone", zulu, dev)
        analysed = analysed_words(sorted(known), zulu)
        borrowed = extracted(analysed, Path(folder, "borrowed.grammar"))
        report("Zulu analyser over Ndebele words", borrowed, dev)


if __name__ == "__main__":
    main()
