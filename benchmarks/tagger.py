"""Accuracy on the treebanks' dev sets, beside the peers'. Name sets to score only those."""

import csv
import statistics
import sys
import time

from common import SHARED

from corpusmith.tagging.gold.evaluation import score
from corpusmith.tagging.gold.sentences import read_gold
from corpusmith.tagging.training_config import default_config, raw_sentences

TREEBANKS = SHARED / "data/treebanks"
RAW_TEXT = {"ht_autogramm": "hat", "uz_ut": "uzb", "xh_masakhapos": "xho"}
LAYERS = ("upos", "feats", "lemma")


def peers() -> dict[tuple[str, str], dict[str, str]]:
    with (SHARED / "bench/tagger-peers.tsv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t")
        return {(row["set"], row["system"].partition("-")[0]): row for row in rows}


def measure(name: str, analysers: list[str], raw: str = "") -> float:
    train, dev = (
        read_gold(next((TREEBANKS / name).glob(f"{each}.*"))) for each in ("train", "dev")
    )
    started = time.process_time()
    config = default_config(name.partition("_")[0], analysers=analysers)
    if raw:
        path = SHARED / f"data/languages/running/{raw}.txt.gz"
        config = config.with_raw_text(raw_sentences(path, config.tokeniser(train)))
    labeller = config.train(train)
    seconds = time.process_time() - started
    scores, others = score(labeller, dev), peers()
    figures = [scores.accuracy("upos", "unknown"), *map(scores.accuracy, LAYERS)]
    ours = " ".join("      -" if figure is None else f"{figure:7.2f}" for figure in figures)
    udpipe = " / ".join(
        others[name, "udpipe"][layer] for layer in LAYERS if (name, "udpipe") in others
    )
    label = name + " + analyser" * bool(analysers) + " + raw" * bool(raw)
    words, plain = scores.trained_on, others[name, "plain"]["upos"]
    print(f"{label:21} {words:6} {seconds:7.1f} {ours} {plain:>9}  {udpipe}", flush=True)
    return scores.accuracy("upos")


def main(*names: str) -> None:
    print(f"{'set':21}  words seconds unknown    UPOS   feats   lemma plain CRF  UDPipe 1")
    sets = names or sorted(path.name for path in TREEBANKS.iterdir())
    mean = statistics.mean(measure(name, []) for name in sets)
    print(f"Mean UPOS with no analyser: {mean:.2f} (target over all 17 sets: 91.0)")
    if "tr_imst" in sets:
        measure("tr_imst", ["tr"])
        print("Targets for Turkish with its analyser: 93.0, 89, 94; training in under 120 seconds")
    for name, raw in RAW_TEXT.items():
        if name in sets:
            measure(name, [], raw)


if __name__ == "__main__":
    main(*sys.argv[1:])
