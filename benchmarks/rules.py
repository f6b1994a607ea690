"""Rules learned from a few hundred Amharic verb forms, tried on verbs that they never saw.

UniMorph's lemmas are divided in three: half to draw examples from, a quarter for tuning, and a
quarter for the figures. An analysis is right if its lemma and all its features are. Each figure is
the mean of three random draws. With --tuning, the figures are for the tuning part.
"""

import random
import sys
import zlib
from statistics import mean

from common import SHARED

from corpusmith.cleaning.respelling.transliteration import load_scheme
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.learning.affixes import Example
from corpusmith.morphology.learning.induction import learn_rules
from corpusmith.morphology.learning.rule_analyser import RuleAnalyser
from corpusmith.morphology.lexicons.formats.detect import read_entries

TESTED = 1500


def verb_parts():
    parts = {"learning": [], "tuning": [], "test": []}
    for entry in read_entries(SHARED / "data/morphology/unimorph_amh/amh.gz"):
        if entry.upos == "VERB":
            quarter = zlib.crc32(entry.lemma.encode()) % 4
            parts[{2: "tuning", 3: "test"}.get(quarter, "learning")].append(Example(*entry[:4]))
    return parts


def score(examples, tested):
    rules = learn_rules(examples, transliterate=load_scheme("ethiopic-sera"))
    analyser = Analyser(RuleAnalyser(rules))
    found = [[each[:3] for each in analyser.analyse(example.word)] for example in tested]
    pairs = [(example[1:4], readings) for example, readings in zip(tested, found, strict=True)]
    among = mean(right in readings for right, readings in pairs)
    first = mean(right in readings[:1] for right, readings in pairs)
    return among, first, mean(map(len, found))


def main():
    parts = verb_parts()
    part = parts["tuning" if "--tuning" in sys.argv else "test"]
    print(f"{TESTED:,} forms of {len({each.lemma for each in part})} unseen verbs. Target: 87%.")
    for size in (216, 500, 800):
        draws = map(random.Random, range(3))
        scores = [
            score(it.sample(parts["learning"], size), it.sample(part, TESTED)) for it in draws
        ]
        among, first, returned = map(mean, zip(*scores, strict=True))
        print(
            f"{size} examples: right analysis among those returned {among:.1%}, "
            f"first {first:.1%}; {returned:.1f} returned a word"
        )


if __name__ == "__main__":
    main()
