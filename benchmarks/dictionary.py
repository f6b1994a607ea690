"""How many of 500 frequent Turkish stems come back as candidates once they are removed.

The text is the news text and the treebank's training sentences, with no annotation. Nouns,
adjectives and verbs are ranked by how often they are the preferred lemma, and the thousand most
frequent are dealt in turn to a tuning set and a test set. A stem is back if its lemma and part of
speech are among the first three candidates for its most frequent form that has become unknown.
With --tuning, the figures are for the tuning set.
"""

import sys
from collections import Counter

from common import SHARED

from corpusmith.core.language import Language
from corpusmith.lexicography.dictionary.usage import WordUsage
from corpusmith.lexicography.service.coverage import LexiconTools
from corpusmith.morphology.load import open_grammar
from corpusmith.text.decoding import read_lines
from corpusmith.text.tokens.tokeniser import Tokeniser

TURKISH = Language("tr")
REMOVED = 500


def turkish_usage():
    treebank = read_lines(SHARED / "data/treebanks/tr_imst/train.conllu.gz")
    lines = [line[9:] for line in treebank if line.startswith("# text = ")]
    lines += read_lines(SHARED / "data/languages/running/tur.txt.gz")
    tokeniser = Tokeniser(TURKISH)
    sentences = (each.words for line in lines for each in tokeniser.sentences(line))
    return WordUsage.of(("", words, words[:1]) for words in sentences)


def forms_by_stem(grammar, usage):
    listed = {(stem.lemma, stem.upos) for stem in grammar.stems()}
    forms = {}
    for word, count in usage.counts.items():
        for reading in grammar.lookup(word)[:1]:
            if reading.upos in ("NOUN", "ADJ", "VERB") and reading[:2] in listed:
                forms.setdefault(reading[:2], Counter())[TURKISH.lower(word)] += count
    return dict(sorted(forms.items(), key=lambda item: (-item[1].total(), item[0])))


def main():
    grammar, usage = open_grammar(TURKISH.code), turkish_usage()
    forms = forms_by_stem(grammar, usage)
    removed = list(forms)[0 if "--tuning" in sys.argv else 1 : 2 * REMOVED : 2]
    poorer = grammar.edited(remove=[lemma for lemma, _ in removed])
    tools = LexiconTools(usage, [poorer], TURKISH)
    tally = Counter()
    for lemma, upos in removed:
        lost = [form for form, _ in forms[lemma, upos].most_common() if not poorer.lookup(form)]
        found = tools.candidates_for(lost[0], 3) if lost else []
        stems = [(each.lemma, each.word_class.partition(".")[0]) for each in found]
        tally["with no unknown form, since other stems explain them all"] += not lost
        tally["back in the top three, lemma and class"] += (lemma, upos) in stems
        tally["back first, lemma and class"] += (lemma, upos) in stems[:1]
        tally["back in the top three, lemma alone"] += lemma in dict(stems)
    print(f"Of {len(removed)} stems removed, with {usage.counts.total():,} words of text:")
    for outcome, count in tally.items():
        print(f"{count:>6} {outcome}")


if __name__ == "__main__":
    main()
