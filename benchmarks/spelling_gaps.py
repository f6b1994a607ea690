"""How many right words ``spell correct`` would spoil as a lexicon shrinks, and when it declines.

The texts are edited news (NTREX), and the lexicons simplemma's. Lemmas are taken out of a lexicon
with all their forms, by chance but the rare ones first. A word is right if the whole lexicon has
it, so each change to such a word spoils it. These texts had no part in choosing the threshold.
"""

import sys
from collections import Counter
from functools import cache
from random import Random

from common import SHARED
from simplemma.strategies.dictionaries import DefaultDictionaryFactory

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.language import Language
from corpusmith.lexicography.spelling.error_model import error_model_of
from corpusmith.lexicography.spelling.lexicon_gaps import check_gaps
from corpusmith.lexicography.spelling.speller import Speller, SpellerVocabulary
from corpusmith.text.decoding import read_lines
from corpusmith.text.words import WORD

TEXTS = {"en": "eng", "ga": "gle"}
REMOVED_SHARES = (0, 0.01, 0.02, 0.05, 0.1)


def measure(code):
    language, lemmas = Language(code), dict(DefaultDictionaryFactory().get_dictionary(code))
    lines = list(read_lines(SHARED / f"data/languages/running/{TEXTS[code]}.txt.gz"))[:1500]
    counts = Counter(word for line in lines for word in WORD.findall(line))
    small = Counter({word: count for word, count in counts.items() if word == word.lower()})
    uses, chance = Counter(), Random(0)
    for word in small.keys() & lemmas.keys():
        uses[lemmas[word]] += small[word]
    waiting, removed = (
        sorted(sorted(uses), key=lambda each: -uses[each] * chance.random()),
        Counter(),
    )
    for share in REMOVED_SHARES:
        while removed.total() < share * small.total():
            lemma = waiting.pop()
            removed[lemma] = uses[lemma]
        known = {form for form, lemma in lemmas.items() if lemma not in removed}
        vocabulary = SpellerVocabulary(known.__contains__, sorted(known), True)
        correction = cache(
            Speller(vocabulary, counts, language, error_model_of(language)).correction
        )
        changed = Counter({word: count for word, count in small.items() if correction(word)})
        gaps = sum(small[word] for word in small.keys() - known - changed.keys())
        spoilt = sum(changed[word] for word in changed.keys() & lemmas.keys())
        try:
            check_gaps(counts, known.__contains__, correction)
            verdict = "corrects"
        except CorpusmithError:
            verdict = "declines"
        others = ", ".join(f"{word} > {correction(word)}" for word in changed if not share)
        print(
            f"{code}: {small.total():,} words, {gaps / small.total():.1%} lacking, {verdict}; "
            f"spoilt {spoilt}, other changes {changed.total() - spoilt} {others}",
            flush=True,
        )


if __name__ == "__main__":
    for code in sys.argv[1:] or TEXTS:
        measure(code)
