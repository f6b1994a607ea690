"""Times tree queries and word sketches on 50M tokens: python benchmarks/trees.py [FOLDER]

The corpus is made in FOLDER, unless it is there; that takes minutes and about 4 GB. Its sentences
are drawn from the Turkish IMST treebank, so the trees are real. To give it the vocabulary of a
large corpus, a Zipfian number is added to each word and lemma of an open class.
"""

import gzip
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from common import CORPUSMITH, SHARED, measure
from synthetic import TOKENS

from corpusmith import Corpus
from corpusmith.text.conllu import parse_conllu

RUNS = 5
SENTENCES_IN_A_TEXT = 500
OPEN_CLASSES = ("NOUN", "PROPN", "VERB", "ADJ")
QUERIES = (
    '[upos="VERB"] -obj-> [lemma="kitap"]',
    '[lemma="ol"] -nsubj-> _',
    '[upos="VERB"] -obj-> _',
    '[upos="NOUN"] -amod-> [upos="ADJ"]',
    '[upos="VERB"] -obj-> [feats contains "Case=Acc"]',
    '[upos="VERB"] -obl.*-> [upos="NOUN"]',
    '[upos="VERB"] --> [upos="NOUN"]',
    '[upos="VERB"] -->> [upos="NUM"]',
    "_ --> _",
    '[upos="VERB"] -nsubj-> _ ; -obl.*-> _ -nmod:poss-> _',
    'a:[upos="VERB"] -nsubj-> b:[] ; !-obj-> _ :: a < b',
)
LEMMAS = ("kitap", "ol", "bir")


def write_vertical(path: Path) -> None:
    with gzip.open(
        SHARED / "data/treebanks/tr_imst/train.conllu.gz", "rt", encoding="utf-8"
    ) as file:
        sentences = [each.words for each in parse_conllu(file.read().splitlines(), "tr_imst")]
    templates = ["<s>\n" + "".join(map(token_line, words)) + "</s>\n" for words in sentences]
    chance, written = np.random.RandomState(1), 0
    with path.open("w", encoding="utf-8") as out:
        while written < TOKENS:
            out.write(f'<text id="t{written}" genre="{chance.choice(["news", "fiction"])}">\n')
            for number in chance.randint(len(sentences), size=SENTENCES_IN_A_TEXT).tolist():
                size = len(sentences[number])
                drawn = (chance.zipf(1.8, size) - 1).tolist()
                out.write(templates[number].format(*(own or "" for own in drawn)))
                written += size
            out.write("</text>\n")


def token_line(row) -> str:
    """With a place for the number."""
    number = f"{{{int(row.id) - 1}}}" if row.upos in OPEN_CLASSES else ""
    word, lemma = (text.translate(str.maketrans("{}<", "(((")) for text in (row.form, row.lemma))
    cells = word + number, lemma + number, row.upos, row.feats, row.head, row.deprel
    return "\t".join(cells) + "\n"


def make_corpus(folder: Path) -> None:
    vertical = folder.with_suffix(".vrt")
    write_vertical(vertical)
    measure(*CORPUSMITH, "new", folder, "--lang", "tr")
    measure(*CORPUSMITH, "add", folder, vertical, "--columns", "word,lemma,upos,feats,head,deprel")
    vertical.unlink()
    measure(*CORPUSMITH, "build", folder)


def show(name: str, job: Callable[[], int]) -> None:
    """The medians, after a run that warms the pages."""
    count, walls, cpus = job(), [], []
    for _ in range(RUNS):
        wall, cpu = time.perf_counter(), time.process_time()
        job()
        walls.append(time.perf_counter() - wall)
        cpus.append(time.process_time() - cpu)
    wall, cpu = statistics.median(walls), statistics.median(cpus)
    print(f"{name:56}{count:12,}{wall * 1e3:8.0f}{cpu * 1e3:8.0f}", flush=True)


def report(folder: Path) -> None:
    if not folder.exists():
        make_corpus(folder)
    corpus = Corpus(folder)
    whole, news = corpus.select(), corpus.select(where={"genre": "news"})
    print(f"{whole.tokens:,} tokens")
    print(f"{'':56}{'count':>12}{'ms':>8}{'CPU ms':>8}")
    for query in QUERIES:
        show(query, partial(lambda query: len(whole.query(query)), query))
    for lemma in LEMMAS:
        show(f"sketch of {lemma}", partial(lambda lemma: whole.sketch(lemma).count, lemma))
    show("ol versus yap", lambda: whole.sketch_difference("ol", "yap").count)
    show("ol in two halves", lambda: news.sketch_difference("ol", reference=news.rest()).count)
    process = measure(*CORPUSMITH, "sketch", folder, LEMMAS[1])
    print(f"whole process, sketch: {process.seconds:.2f} s, {process.cpu_seconds:.2f} s of CPU")


def main() -> None:
    if sys.argv[1:]:
        report(Path(sys.argv[1]))
        return
    with tempfile.TemporaryDirectory() as name:
        report(Path(name) / "corpus")


if __name__ == "__main__":
    main()
