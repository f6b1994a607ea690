"""Coverage, ambiguity and speed of the shipped grammars. Stems never come from a scored file.

    python benchmarks/morphology.py [--beside CHECKOUT]

With --beside, the code in another folder analyses the same words in the same run.
"""

import argparse
import json
import operator
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from common import SHARED

from corpusmith import Analyser
from corpusmith.morphology.bulk import BulkAnalyser
from corpusmith.morphology.evaluation import Scores, evaluate, read_sample
from corpusmith.morphology.grammar.stem_import import import_stems
from corpusmith.morphology.load import open_grammar

HERE = Path(__file__).resolve().parents[1]
DATA = SHARED / "data"
TURKISH_DEV = DATA / "treebanks/tr_imst/dev.conllu.gz"
TURKISH_NEWS = DATA / "languages/running/tur.txt.gz"
STEMS = {
    "tg": [
        "morphology/tg_pos_lexicon/tajik_pos.jsonl.gz",
        "morphology/apertium_tgk/apertium-tgk.tgk.dix.gz",
    ],
    "uz": ["treebanks/uz_ut/train.conllu.gz", "morphology/uz_pos_lexicon/word.xml.gz"],
    "ha": [
        "treebanks/ha_northernautogramm/train.conllu.gz",
        "treebanks/ha_masakhapos/train.txt.gz",
    ],
    "bxr": ["treebanks/bxr_bdt/train.conllu.gz"],
}
RUNNING = {"tg": "tgk", "uz": "uzb", "ha": "hau", "bxr": "bxr"}
TARGETS = [
    ("tg", "morphology/tg_frequency/tg.hitparade.txt.gz", 0.872),
    ("uz", "treebanks/uz_ut/dev.conllu.gz", 0.86),
    ("ha", "treebanks/ha_northernautogramm/dev.conllu.gz", 0.771),
    ("ha", "treebanks/ha_masakhapos/dev.txt.gz", 0.771),
]
LOAD = """
import time
started, used = time.perf_counter(), time.process_time()
import corpusmith
corpusmith.Analyser("tr").analyse("evde")
print(f"{time.perf_counter() - started:.2f} s, {time.process_time() - used:.2f} s of CPU")
"""
PREPARE = """
import time
from corpusmith import Analyser
from corpusmith.morphology.bulk import BulkAnalyser
in_bulk, used = BulkAnalyser(Analyser("tr")), time.process_time()
in_bulk.prepare()
print(f"{time.process_time() - used:.2f} s of CPU")
"""
ANALYSE = """
import json, sys, time
from corpusmith import Analyser
way, words, analyser = sys.argv[1], json.load(sys.stdin), Analyser("tr")
if way != "single":
    from corpusmith.morphology.bulk import BulkAnalyser
    in_bulk = BulkAnalyser(analyser)
    in_bulk.prepare()
used = time.process_time()
if way == "single":
    for word in words:
        analyser.analyse(word)
else:
    table = in_bulk.analyse(words)
    readings = table.by_word() if way == "objects" else None
print(time.process_time() - used)
"""


def show(title: str, scores: Scores) -> None:
    print(f"\n{title}")
    print("\n".join(line for line in scores.lines() if not line.startswith("Unknown")))


def run(script: str, *arguments: object, checkout: Path = HERE, words: Sequence[str] = ()) -> str:
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.check_output(
        command, input=json.dumps(words), text=True, cwd=checkout
    ).strip()


def distinct_words(path: Path) -> list[str]:
    return list({word: None for word, _ in read_sample(path)})


def turkish_speed(beside: Path | None) -> None:
    """Each way runs in a new process, and the ways take turns. The figure is the median."""
    for label in ("first load, which compiles", "later loads (target: under 1 s)"):
        print(f"Turkish, {label}: {run(LOAD)}")
    for label in ("first load, which flattens and compiles", "later loads"):
        print(f"The kernel for Turkish, {label}: {run(PREPARE)}")
    ways = {
        "by the kernel, as a table (target: 100,000)": ("table", HERE),
        "by the kernel, as objects": ("objects", HERE),
        "one by one": ("single", HERE),
    }
    if beside:
        ways[f"one by one, in {beside}"] = "single", beside
    for path in (TURKISH_DEV, TURKISH_NEWS):
        words = distinct_words(path)
        print(f"{len(words):,} distinct words of {path.name}, freshly loaded, with guessing:")
        rates: dict[str, list[float]] = {label: [] for label in ways}
        for _ in range(3):
            for label, (way, checkout) in ways.items():
                rates[label].append(
                    len(words) / float(run(ANALYSE, way, checkout=checkout, words=words))
                )
        for label, found in rates.items():
            print(f"{statistics.median(found):9,.0f} a CPU second {label}")


def compare_engines(code: str, analyser: Analyser, words: list[str]) -> None:
    in_bulk = BulkAnalyser(analyser)
    in_bulk.prepare()
    started = time.process_time()
    table = in_bulk.analyse(words)
    between = time.process_time()
    expected = list(map(analyser.analyse, words))
    ratio = (time.process_time() - between) / (between - started)
    differing = sum(map(operator.ne, table.by_word(), expected))
    print(
        f"{code}, {len(words):,} distinct words: the kernel is {ratio:.1f} times as fast, leaves "
        f"{in_bulk.left_to_python} to Python, and differs on {differing}"
    )


def turkish_scores() -> None:
    analyser = Analyser("tr")
    compare_engines("tr", analyser, distinct_words(TURKISH_NEWS))
    title = "Turkish, tr_imst dev (targets: coverage 97%, right lemma 95%, at most 4 readings)"
    show(title, evaluate(analyser, read_sample(TURKISH_DEV)))
    show("Turkish, running text", evaluate(analyser, read_sample(TURKISH_NEWS)))


def other_languages(scratch: Path) -> None:
    analysers = {}
    for code, files in STEMS.items():
        out = scratch / f"{code}.tsv"
        # The Tajik dictionary's forms are made by its own rules, not attested.
        found = import_stems(
            open_grammar(code), [DATA / file for file in files], out, code != "tg", None
        )
        print(f"{code}: {len(found.stems) - found.listed:,} stems, {found.listed:,} listed forms")
        analysers[code] = Analyser(code, out)
        words = distinct_words(DATA / f"languages/running/{RUNNING[code]}.txt.gz")
        compare_engines(code, analysers[code], words[:10_000])
    for code, file, target in TARGETS:
        show(
            f"{code}, {file} (target: coverage {target:.1%})",
            evaluate(analysers[code], read_sample(DATA / file)),
        )
    sample = read_sample(DATA / "treebanks/bxr_bdt/dev.conllu.gz")
    show(
        "bxr, the nouns of bxr_bdt dev, lemma and case",
        evaluate(analysers["bxr"], sample, "NOUN", ["Case"]),
    )
    # Affixes or stems that fit anything would show as coverage of a language that has neither.
    english = read_sample(DATA / "languages/running/eng.txt.gz")
    russian = read_sample(DATA / "languages/running/rus.txt.gz")
    print("\nDistinct words of an unrelated language that are analysed without guessing:")
    for code, analyser in {"tr": Analyser("tr"), **analysers}.items():
        foreign = russian if code in ("tg", "bxr") else english
        words = sorted({word for word, _ in foreign if word.islower()})[::3]
        share = sum(bool(analyser.analyse(word, guess=False)) for word in words) / len(words)
        print(f"{share:7.1%}  {code}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT")
    beside = parser.parse_args().beside
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CORPUSMITH_CACHE"] = folder
        turkish_speed(beside)
        turkish_scores()
        print()
        other_languages(Path(folder))
