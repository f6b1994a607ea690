"""Size and speed of compiled lexicons, and how good islenska's preferred reading is.

The Tajik lexicon is made as the paper's was, from lemmas and a description of their endings: each
noun, adjective and verb of a word list is given the forms of a model word of the Apertium
dictionary. The Icelandic one is every tenth paradigm of the Database of Icelandic Morphology.
"""

import random
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import mean

from common import SHARED
from islenska import Bin

from corpusmith.core.language import Language
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.lexicons import automaton
from corpusmith.morphology.lexicons.compiler import RuleIndex, compile_entries, save_compiled
from corpusmith.morphology.lexicons.entries import LexiconEntry
from corpusmith.morphology.lexicons.formats.detect import read_entries
from corpusmith.morphology.load import open_lexicon
from corpusmith.text.conllu import parse_conllu
from corpusmith.text.decoding import read_lines

DATA = SHARED / "data/morphology"
MODEL_WORDS = {
    "NOUN": ("китоб", ""),
    "PROPN": ("Тоҷикистон", ""),
    "ADJ": ("калон", ""),
    "VERB": ("кардан", "дан"),
}
LOOKED_UP = 200_000


def tajik_entries():
    dictionary = list(read_entries(DATA / "apertium_tgk/apertium-tgk.tgk.dix.gz"))
    paradigms = {
        upos: [e for e in dictionary if e.lemma == model]
        for upos, (model, _) in MODEL_WORDS.items()
    }
    words = read_entries(DATA / "tg_pos_lexicon/tajik_pos.jsonl.gz", Language("tg"))
    for lemma, upos in dict.fromkeys(word[1:3] for word in words):
        model, ending = MODEL_WORDS.get(upos, ("", "-"))
        old, new = model.removesuffix(ending), lemma.removesuffix(ending)
        for entry in paradigms.get(upos, ()) if lemma.endswith(ending) else ():
            yield LexiconEntry(
                entry.form.replace(old, new, 1), lemma, upos, entry.feats, entry.gloss
            )


def icelandic_entries():
    database = Bin(only_bin=True)
    for number in range(0, 560_000, 10):
        for row in database.lookup_id(number):
            yield LexiconEntry(row.bmynd, row.ord, gloss=f"{row.ofl}.{row.mark}")


def words_a_second(function, words):
    started = time.process_time()
    for word in words:
        function(word)
    return len(words) / (time.process_time() - started)


def report(name, entries, folder):
    started = time.process_time()
    compiled = compile_entries(entries)
    path, half = Path(folder, "both"), Path(folder, "analysis")
    save_compiled(compiled, path)
    print(
        f"{name}: {compiled.entries:,} entries, compiled in {time.process_time() - started:.0f} s"
    )
    save_compiled(replace(compiled, generation=RuleIndex(automaton.build([]), [()])), half)
    sizes = [file.stat().st_size / compiled.entries for file in (half, path)]
    print(
        "  bytes an entry: {:.3f} to analyse (paper: 0.13), {:.3f} to generate too".format(*sizes)
    )
    started = time.process_time()
    lexicon = open_lexicon(path)
    print(f"  opens in {time.process_time() - started:.2f} s")
    draw, share = random.Random(0), LOOKED_UP / lexicon.count_forms()
    words = [word for word in lexicon.words() if draw.random() < share]
    draw.shuffle(words)
    walk = automaton.Automaton(compiled.analysis.tables).__getitem__
    print("  distinct words a second, in random order (paper: 1,000,000), first and second time:")
    for label, function in (
        ("the automaton", walk),
        ("with lemmas and tags", lexicon.lookup),
        ("through Analyser", Analyser(open_lexicon(path)).analyse),
    ):
        first, second = (words_a_second(function, words) for _ in range(2))
        print(f"    {label:<22}{first:>12,.0f}{second:>12,.0f}")


def report_islenska():
    path, analyser = SHARED / "data/treebanks/is_modern/dev.conllu.gz", Analyser("is")
    rows = [row for each in parse_conllu(read_lines(path), str(path)) for row in each.words]
    found = [(row, analyser.analyse(row.form)) for row in rows if row.form.isalpha()]
    analysed = [(row, readings) for row, readings in found if readings]
    lemma = mean(row.lemma.lower() == readings[0].lemma.lower() for row, readings in analysed)
    upos = mean(row.upos == readings[0].upos for row, readings in analysed)
    print(
        f"islenska on is_modern dev: {len(analysed) / len(found):.1%} of the words analysed; "
        f"the preferred reading has the lemma for {lemma:.1%} and the UPOS for {upos:.1%}"
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        report("Tajik", tajik_entries(), folder)
        report("Icelandic", icelandic_entries(), folder)
    report_islenska()


if __name__ == "__main__":
    main()
