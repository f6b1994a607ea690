"""chrF of English-Amharic drafts, from a corpus of the training pairs, and the verbs' inflection.

The figures are for dev.tsv. With --tuning, every fourth NTREX article of the training pairs is left
out of the corpus and translated instead. Verb forms are compared with UniMorph's, of whose lemmas
every other one is for tuning. With --keep DIR, the corpus and the drafts are written there.
"""

import argparse
import tempfile
import time
import warnings
from collections import Counter, defaultdict
from pathlib import Path

from common import SHARED

from corpusmith import Corpus
from corpusmith.core.language import Language
from corpusmith.parallel.translation.chrf import chrf
from corpusmith.parallel.translation.lexicon.load import open_lexicons
from corpusmith.text.decoding import read_lines

DATA = SHARED / "data/parallel/english-amharic"


def rows_of(path):
    return [line.split("\t") for line in read_lines(path) if line.count("\t") == 2]


def split(is_tuning):
    training = rows_of(DATA / "train.tsv.gz")
    if not is_tuning:
        return training, rows_of(DATA / "dev.tsv.gz")
    articles = sorted({row[0] for row in training if row[0].startswith("ntrex")})[::4]
    return (
        [row for row in training if row[0] not in articles],
        [row for row in training if row[0] in articles],
    )


def build(folder, rows):
    for column, code in ((1, "en"), (2, "am")):
        lines = "".join(f"{row[column]}\n" for row in rows)
        (folder / f"train.{code}").write_text(lines, encoding="utf-8")
    corpus = Corpus.create(folder / "corpus", "am")
    corpus.add(folder / "train.am", translations={"en": folder / "train.en"})
    corpus.build(workers=0)
    return corpus


def report_drafts(corpus, rows, folder):
    print(f"{sum(1 for _ in corpus.translations.pairs('en')):,} pairs; {len(rows)} lines")
    for source, target, given, wanted in (("en", "am", 1, 2), ("am", "en", 2, 1)):
        for name, lexicons in (("shipped", []), ("imported", [DATA / "lexicon.tsv.gz"])):
            started = time.process_time()
            translator = corpus.translations.translator(source, target, lexicons=lexicons)
            drafts = [translator.translate(row[given]) for row in rows]
            lines = [" ".join(draft.text for draft in line) for line in drafts]
            (folder / f"{name}.{target}").write_text("\n".join(lines) + "\n", encoding="utf-8")
            methods = Counter(draft.method for line in drafts for draft in line)
            print(
                f"{source} to {target}, {name} lexicon: "
                f"chrF {chrf(lines, [row[wanted] for row in rows]):.2f}, {dict(methods)}, "
                f"{time.process_time() - started:.1f} CPU s"
            )


def report_verbs(folder, is_tuning):
    listed = defaultdict(set)
    for lemma, form, tags in rows_of(SHARED / "data/morphology/unimorph_amh/amh.gz"):
        kind, aspect, *rest = [tag for tag in f"{tags};".split(";") if "LGSPEC" not in tag]
        if kind == "V" and aspect in ("PFV", "IPFV") and not {"NFIN", "FORM"} & set(rest):
            png = rest[0] + "".join(tag[:1].lower() for tag in rest[1:])
            listed[lemma, "Perf" if aspect == "PFV" else "Imp", png].add(form)
    lemmas = sorted({lemma for lemma, _, _ in listed})[0 if is_tuning else 1 :: 2]
    table = folder / "verbs.tsv"
    rows = "".join(f"{lemma}\tintransitive\t{lemma}\n" for lemma in lemmas)
    table.write_text(f"am\tclass\tmeaning\n{rows}", encoding="utf-8")
    (lexicon,) = open_lexicons([Language("am")], [table])
    made = {
        (lemma, min(reading.features["Aspect"]), min(reading.features["Png"])): reading.text
        for lemma in lemmas
        for reading in lexicon.expressing([lemma])
        if "Pos" in reading.features["Polarity"]
    }
    cells = [cell for cell in listed if cell[0] in lemmas]
    right = sum(
        not listed[cell].isdisjoint(lexicon.spellings(made.get(cell, ""))) for cell in cells
    )
    print(f"{len(lemmas)} verbs, {len(cells):,} forms: {right / len(cells):.1%} as in UniMorph")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tuning", action="store_true")
    parser.add_argument("--keep", type=Path, metavar="DIR")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        training, tested = split(options.tuning)
        report_verbs(folder, options.tuning)
        report_drafts(build(folder, training), tested, folder)
