"""Suggestions and corrections for real North Sami typos, beside plain edit distance.

The lexicon is simplemma's North Sami word forms and those of the treebank's training part, which
also gives the frequencies. Nothing is added to either from the typos. These are divided by their
right word: three fifths to learn confusions from, a fifth for tuning, and a fifth for the figures.
With --tuning, the figures are for the tuning part.
"""

import sys
import time
import zlib
from collections import Counter

from common import SHARED
from rapidfuzz import process
from rapidfuzz.distance import OSA
from simplemma.strategies.dictionaries import DefaultDictionaryFactory

from corpusmith.core.language import Language
from corpusmith.lexicography.spelling.error_model import ErrorModel, error_model_of, read_typos
from corpusmith.lexicography.spelling.speller import Speller, SpellerVocabulary
from corpusmith.text.conllu import parse_conllu
from corpusmith.text.decoding import read_lines
from corpusmith.text.words import WORD

SAMI = Language("se")


def treebank_words():
    path = SHARED / "data/treebanks/sme_giella/train.conllu.gz"
    sentences = parse_conllu(read_lines(path), str(path))
    return Counter(row.form for each in sentences for row in each.words if WORD.fullmatch(row.form))


def vocabulary_of(counts):
    listed = {*DefaultDictionaryFactory().get_dictionary("se"), *counts}
    return SpellerVocabulary(
        lambda word: word in listed or word.lower() in listed, sorted(listed), True
    )


def typo_parts():
    pairs = dict.fromkeys(read_typos(SHARED / "data/morphology/typos_sme/typos.tsv.gz"))
    parts = {"learning": [], "tuning": [], "test": []}
    for typed, meant in pairs:
        if WORD.fullmatch(typed) and WORD.fullmatch(meant) and typed != meant:
            fifth = zlib.crc32(meant.lower().encode()) % 5
            parts[{3: "tuning", 4: "test"}.get(fifth, "learning")].append((typed, meant))
    return parts


def report(name, typos, suggest):
    started = time.process_time()
    found = [(meant, suggest(typed)) for typed, meant in typos]
    each = 1000 * (time.process_time() - started) / len(typos)
    first = sum(words[:1] == [meant] for meant, words in found) / len(typos)
    five = sum(meant in words for meant, words in found) / len(typos)
    print(f"{name:<38} first {first:6.1%}   among five {five:6.1%}   {each:.0f} ms a word")


def by_edit_distance(listed):
    def suggest(typed):
        query = typed.lower()
        nearest = process.extract(query, listed, scorer=OSA.distance, score_cutoff=3, limit=5)
        return [SAMI.capitalise(word) if typed[0].isupper() else word for word, _, _ in nearest]

    return suggest


def report_corrections(speller, typos, unlisted):
    made = [(meant, right) for typed, meant in typos if (right := speller.correction(typed))]
    right = sum(meant == correction for meant, correction in made)
    print(f"Correction changes {len(made) / len(typos):.1%} of these typos, ", end="")
    print(f"{right / len(made):.1%} of them rightly.")
    harmed = sum(bool(speller.correction(word)) for word in unlisted) / len(unlisted)
    print(f"It also changes {harmed:.1%} of {len(unlisted):,} right words that the lexicon lacks.")


def main():
    counts, parts = treebank_words(), typo_parts()
    vocabulary = vocabulary_of(counts)
    part = parts["tuning" if "--tuning" in sys.argv else "test"]
    typos = [(typed, meant) for typed, meant in part if vocabulary.knows(meant)]
    print(f"{len(vocabulary.listed):,} words in the lexicon. ", end="")
    print(f"It has the right word for {len(typos):,} of {len(part):,} typos.")
    print("Targets: first 75%, among five 95%.")
    report("plain edit distance", typos, by_edit_distance(vocabulary.listed))
    untaught = error_model_of(SAMI)
    learning = [(typed.lower(), meant.lower()) for typed, meant in parts["learning"]]
    for name, error_model in (
        ("keyboard, diacritics and frequencies", untaught),
        ("with learned confusions", ErrorModel(untaught.keyboard, learning)),
    ):
        speller = Speller(vocabulary, counts, SAMI, error_model)
        report(name, typos, lambda typed, it=speller: [each.word for each in it.suggest(typed)])
    report_corrections(speller, typos, {meant for _, meant in part if not vocabulary.knows(meant)})


if __name__ == "__main__":
    main()
