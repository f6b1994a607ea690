"""UPOS accuracy on Hungarian of a tagger that has seen no tagged Hungarian, through the commands.

It learns from the English-Hungarian pairs, whose English is tagged by a model of two treebanks.
Settings were chosen on the first half of the dev set. Then it learns again, with a few sentences of
the Hungarian training set standing in for an editor's corrections.
"""

import tempfile
from pathlib import Path

from common import CORPUSMITH, SHARED, measure

from corpusmith import Corpus
from corpusmith.core.language import Language
from corpusmith.parallel.projection import overruled
from corpusmith.parallel.service.projection import projected_sentences
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.corrections.training_data import with_corrected
from corpusmith.tagging.gold.evaluation import score
from corpusmith.tagging.gold.sentences import read_gold
from corpusmith.tagging.tagger import open_labeller
from corpusmith.tagging.training_config import TrainingConfig
from corpusmith.text.conllu import ConlluRow, Sentence
from corpusmith.text.decoding import read_lines

PARALLEL, HUNGARIAN = SHARED / "data/parallel", SHARED / "data/treebanks/hu_szeged"
ENGLISH = [PARALLEL / f"english-amharic/{name}.conllu.gz" for name in ("en_ewt-dev", "en_pud")]
CORRECTED_SENTENCES = 20


def tags_only(sentence):
    return Sentence(0, [], [ConlluRow(row.id, row.form, upos=row.upos) for row in sentence.words])


def report(label, labeller):
    dev = read_gold(HUNGARIAN / "dev.conllu.gz")
    parts = dev[: len(dev) // 2], dev[len(dev) // 2 :], dev
    figures = (score(labeller, part).accuracy("upos") for part in parts)
    print("{}: tuned on {:.1f}, held out {:.1f}, whole {:.1f}".format(label, *figures), flush=True)


def main(folder):
    rows = [line.split("\t") for line in read_lines(PARALLEL / "word-alignment/en-hu.train.tsv.gz")]
    for side, name in enumerate(("pairs.en", "pairs.hu")):
        (folder / name).write_text("".join(f"{row[side]}\n" for row in rows), encoding="utf-8")
    treebank = (tags_only(each) for file in ENGLISH for each in read_gold(file))
    (folder / "en.conllu").write_text("".join(map(str, treebank)), encoding="utf-8")

    corpus = Corpus.create(folder / "corpus", "hu")
    corpus.add(folder / "pairs.hu", translations={"en": folder / "pairs.en"})
    train = *CORPUSMITH, "tagger", "train"
    measure(*train, folder / "en.conllu", "--corpus", corpus.translations.folder("en"))
    corpus.build(workers=0)
    cost = measure(*train, "--project", "en", "--corpus", corpus.path)
    model = open_labeller(corpus.path / "models/tagger.model")
    report(f"Projected in {cost.cpu_seconds:.0f} CPU seconds (target 72)", model)

    corrected = [*map(tags_only, read_gold(HUNGARIAN / "train.conllu.gz")[:CORRECTED_SENTENCES])]
    projected, _ = projected_sentences(Workspace(corpus.path), "en", cleared=False)
    sentences = with_corrected(overruled(projected, corrected, str.lower), corrected)
    words = sum(len(each.words) for each in corrected)
    report(f"With {words} corrected words", TrainingConfig(Language("hu")).train(sentences))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
