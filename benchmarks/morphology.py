"""Coverage, ambiguity and speed of the shipped grammars. Stems never come from a scored file."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import SHARED

from corpusmith import Analyser
from corpusmith.morphology.evaluation import Scores, evaluate, read_sample
from corpusmith.morphology.grammar.stem_import import import_stems
from corpusmith.morphology.load import open_grammar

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


def show(title: str, scores: Scores) -> None:
    print(f"\n{title}")
    print("\n".join(line for line in scores.lines() if not line.startswith("Unknown")))


def turkish_speed() -> None:
    for label in ("first load, which compiles", "later loads (target: under 1 s)"):
        output = subprocess.check_output([sys.executable, "-c", LOAD], text=True)
        print(f"Turkish, {label}: {output.strip()}")
    for path in (TURKISH_DEV, TURKISH_NEWS):
        words = list({word: None for word, _ in read_sample(path)})
        rates = []
        for _ in range(3):
            analyser = Analyser("tr")
            started = time.process_time()
            for word in words:
                analyser.analyse(word)
            rates.append(len(words) / (time.process_time() - started))
        print(
            f"{len(words):,} distinct words of {path.name}, freshly loaded, with guessing: "
            f"{sorted(rates)[1]:,.0f} a second (target: 10,000)"
        )


def turkish_scores() -> None:
    analyser = Analyser("tr")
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
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CORPUSMITH_CACHE"] = folder
        turkish_speed()
        turkish_scores()
        print()
        other_languages(Path(folder))
