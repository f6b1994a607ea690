"""The share of unseen words that 50,000 generated words cover, in Turkish and Zulu.

The text is all that there is of each language: news and the sentences of the treebanks. Of every
ten blocks of 40 sentences, seven are learned from, one is for tuning and two give the figures.
With --tuning, the figures are for the tuning part. It takes about two minutes for each language;
name one, tr or zu, to run only that.
"""

import sys
import time
from collections import Counter
from itertools import islice

from common import SHARED

from corpusmith.core.language import Language
from corpusmith.lexicography.expansion.graphs import Recogniser
from corpusmith.lexicography.expansion.options import ExpansionModel, Ranking
from corpusmith.lexicography.expansion.vocabulary import POOL, Expander
from corpusmith.text.decoding import read_lines
from corpusmith.text.words import WORD

SIZE = 50_000
PAPERS = {"tr": "17.8%", "zu": "15.7%"}
PAPERS_RANKINGS = (Ranking.NONE, Ranking.REWEIGHTED, Ranking.TRIGRAPHS, Ranking.BOUNDARIES)
RANKINGS = {
    ExpansionModel.TRIGRAPHS: (Ranking.NONE,),
    ExpansionModel.FIXED: PAPERS_RANKINGS,
    ExpansionModel.BIGRAM: PAPERS_RANKINGS,
    ExpansionModel.CLASSES: (Ranking.NONE, Ranking.MIXED),
}


def sentences_of(code):
    running = {"tr": "tur", "zu": "zul"}[code]
    yield from read_lines(SHARED / f"data/languages/running/{running}.txt.gz")
    for part in ("train", "dev"):
        if code == "tr":
            lines = read_lines(SHARED / f"data/treebanks/tr_imst/{part}.conllu.gz")
            yield from (line[9:] for line in lines if line.startswith("# text = "))
        else:
            lines = read_lines(SHARED / f"data/treebanks/zu_masakhapos/{part}.txt.gz")
            yield from "".join(f"{line.split()[0]} " if line else "\n" for line in lines).split(
                "\n"
            )


def parts_of(code):
    language = Language(code)
    parts = {"training": Counter(), "tuning": Counter(), "test": Counter()}
    for number, sentence in enumerate(sentences_of(code)):
        part = {2: "test", 5: "tuning", 8: "test"}.get(number // 40 % 10, "training")
        parts[part].update(WORD.findall(language.lower(sentence).replace("’", "'")))
    return parts


def report(name, words, unseen):
    covered = [unseen[word] for word in words if word in unseen]
    by_type, by_token = len(covered) / len(unseen), sum(covered) / unseen.total()
    print(f"  {name:<26} by type {by_type:6.1%}   by token {by_token:6.1%}", flush=True)


def report_model(expander, model, unseen):
    graph, started = expander.graph(model), time.process_time()
    pool = list(
        islice(expander.candidates(graph), SIZE if model is ExpansionModel.TRIGRAPHS else POOL)
    )
    seconds = time.process_time() - started
    for ranking in RANKINGS[model]:
        if ranking is Ranking.REWEIGHTED:
            words = expander.expand(SIZE, model, ranking)
        else:
            words = expander.best(pool, SIZE, ranking)
        report(f"{model}, {ranking}", words, unseen)
    if model is not ExpansionModel.TRIGRAPHS:
        report(f"{model}, upper bound", filter(Recogniser(graph).__contains__, unseen), unseen)
        print(f"  {model}: the best {len(pool):,} words in {seconds:.0f} s (target: 120 s)")


def main():
    for code in [code for code in PAPERS if code in sys.argv] or PAPERS:
        parts = parts_of(code)
        known, tested = parts["training"], parts["tuning" if "--tuning" in sys.argv else "test"]
        unseen = Counter({word: count for word, count in tested.items() if word not in known})
        print(
            f"{Language(code).name}: {known.total():,} words learned, {len(known):,} distinct; "
            f"{unseen.total() / tested.total():.1%} of {tested.total():,} others are unseen. "
            f"The paper's best by token, on other data: {PAPERS[code]}."
        )
        expander = Expander(known)
        for model in RANKINGS:
            report_model(expander, model, unseen)


if __name__ == "__main__":
    main()
