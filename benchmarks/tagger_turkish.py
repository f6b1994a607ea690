"""The tagger's speed on unseen Turkish text, and accuracy on raw text through a whole build."""

import tempfile
import time
from itertools import accumulate
from pathlib import Path

from common import SHARED
from rapidfuzz.distance import Indel

from corpusmith import Corpus
from corpusmith.core.language import Language
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.gold.sentences import read_gold
from corpusmith.tagging.model.model_file import load_model, save_model
from corpusmith.tagging.service.training import use_tagger
from corpusmith.tagging.tagger import open_labeller
from corpusmith.tagging.training_config import default_config, raw_sentences
from corpusmith.text.tokens.tokeniser import Tokeniser

TREEBANKS = SHARED / "data/treebanks"
RUNNING = SHARED / "data/languages/running/tur.txt.gz"
LAYERS = ("upos", "feats", "lemma")
TEXT = 40
"""Sentences a text, as in a newspaper article."""
BATCH = 2_000
"""Sentences that a build tags together, roughly."""


def speed(model: Path, at_once: int) -> None:
    """Each sentence is tagged once, so many at a time, by a tagger that has met no word yet."""
    sentences = list(raw_sentences(RUNNING, Tokeniser(Language("tr"))))
    texts = [sentences[start : start + at_once] for start in range(0, len(sentences), at_once)]
    labeller = open_labeller(model)
    labeller.readings.prepare()
    labeller.label(["Yükleniyordu"], [1])
    seconds, tokens = [], []
    for text in texts:
        words = [word for sentence in text for word in sentence]
        started = time.process_time()
        labeller.label(words, list(accumulate(map(len, text))))
        seconds.append(time.process_time() - started)
        tokens.append(len(words))
    print(
        f"{model.stem}, {sum(tokens) // len(texts):,} tokens at a time: "
        f"{sum(tokens) / sum(seconds):,.0f} tokens a second over {sum(tokens):,} (target: 60,000)"
    )


def through_build(folder: Path, treebank: str, model: Path | None) -> None:
    """F1 over written words; one that the treebank divides is scored by its first part."""
    sentences = [
        list(each.written_tokens()) for each in read_gold(TREEBANKS / treebank / "dev.conllu.gz")
    ]
    written = [
        "".join(t.row.form + " " * t.space_after for t in each).strip() for each in sentences
    ]
    paragraphs = (" ".join(written[start : start + 5]) for start in range(0, len(written), 5))
    corpus = Corpus.create(folder, treebank.partition("_")[0])
    (folder / "dev.txt").write_text("\n\n".join(paragraphs), encoding="utf-8")
    if model:
        use_tagger(Workspace(folder), load_model(model))
    corpus.add(folder / "dev.txt")
    corpus.build(workers=0)
    [document] = corpus.documents()
    gold = [token for sentence in sentences for token in sentence]
    blocks = Indel.opcodes([token.row.form for token in gold], document.words).as_matching_blocks()
    pairs = [(gold[a + step], b + step) for a, b, size in blocks for step in range(size)]
    right = {"tokens": len(pairs)}
    for layer in LAYERS:
        found = document.columns[layer]
        right[layer] = sum(getattr(token.parts[0], layer) == found[at] for token, at in pairs)
    size = len(gold) + len(document.words)
    figures = ", ".join(f"{name} {200 * count / size:.2f}" for name, count in right.items())
    print(f"Raw {treebank}, {model.stem if model else 'analyser alone'}: F1 of {figures}")


def main() -> None:
    train = read_gold(TREEBANKS / "tr_imst/train.conllu.gz")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for title, analysers in (("tagger alone", []), ("tagger and analyser", ["tr"])):
            model = folder / f"{title}.model"
            save_model(default_config("tr", analysers=analysers).train(train).model, model)
            speed(model, TEXT)
            speed(model, BATCH)
        through_build(folder / "tagged", "tr_imst", model)
        through_build(folder / "turkish", "tr_imst", None)
        through_build(folder / "icelandic", "is_modern", None)


if __name__ == "__main__":
    main()
