"""The kernel must give what the Python engine gives. Grammars here are model-written."""

import gzip
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import islice, product

import pytest

from corpusmith import Analyser, InputError
from corpusmith.core.language import SHIPPED
from corpusmith.morphology import bulk
from corpusmith.morphology.bulk import BulkAnalyser
from corpusmith.morphology.flat import flat_grammar, flat_network, walker
from corpusmith.morphology.grammar import ending_tables
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.load import open_grammar
from tests.docs.manual import ROOT, steps
from tests.morphology.grammar.random_grammars import random_grammar, random_words

ODD_WORDS = [
    "",
    "a" * 101,
    "e\u0301v",
    "ev\n",
    "e v",
    "\ud800",
    "𠀀",
    "ßa",
    "İ",
    "ΟΣ",
    "\0",
    "12'si",
]
GRAMMARS = sorted(SHIPPED.rglob("morphology.grammar"))


def compared(analyser, words, guess=True):
    """Gives the readings, and how many words the kernel left to the Python engine."""
    in_bulk = BulkAnalyser(analyser)
    in_bulk.prepare()
    found = in_bulk.analyse(words, guess=guess).by_word()
    for word, readings in zip(words, found, strict=True):
        assert readings == analyser.analyse(word, guess=guess), word
    return found, in_bulk.left_to_python


def misspelt(words, chance):
    letters = sorted(set("".join(words)))
    for word in words:
        at, other = chance.randrange(len(word)), chance.choice(words)
        yield chance.choice(
            [
                word[:at] + chance.choice(letters) + word[at + chance.randrange(2) :],
                word[:at] + word[at + 1 :],
                word[:at] + other[len(other) // 2 :],
                other + word,
                word.upper(),
                word.capitalize(),
            ]
        )


def spellings_over(letters, longest):
    return [
        "".join(each) for size in range(1, longest + 1) for each in product(letters, repeat=size)
    ]


@cache
def with_stems(path):
    """A grammar that ships without stems gets some that are made of its affixes."""
    grammar, chance = open_grammar(path), random.Random(1)
    if grammar.index.entries:
        return grammar
    affixes, classes = sorted(grammar.network.tables.arcs), sorted(grammar.alternator.classes)
    lemmas = ["".join(chance.choices(affixes, k=3)) for _ in range(10)]
    return grammar.edited(Stem(lemma, chance.choice(classes)) for lemma in lemmas)


@pytest.mark.parametrize("path", GRAMMARS, ids=lambda path: path.relative_to(SHIPPED).parts[0])
def test_generated_and_misspelt_words_of_each_shipped_grammar(path):
    grammar, chance = with_stems(path), random.Random(1)
    stems = list(grammar.stems())
    words = [example.word for example in grammar.description.examples]
    for stem in chance.sample(stems, min(len(stems), 15)):
        words += [form for form, _ in islice(grammar.inflect(stem), 0, 60, 4) if form]
    words += list(misspelt(words * 2, chance))
    found, left = compared(Analyser(grammar), words)
    assert sum(map(bool, found)) > len(words) / 4
    assert left <= len(words) / 50
    compared(Analyser(grammar), ODD_WORDS)


@pytest.mark.parametrize(
    ("source", "text"),
    [
        *[("tr", "tur"), ("tg", "tgk"), ("uz", "uzb"), ("ha", "hau"), ("bxr", "bxr")],
        *[("am/translation", "amh"), ("en/translation", "eng")],
    ],
)
def test_real_words(shared, source, text):
    with gzip.open(
        shared / f"data/languages/running/{text}.txt.gz", "rt", encoding="utf-8"
    ) as file:
        words = list(dict.fromkeys(word.strip(".,") for word in file.read(6_000).split()))
    grammar = with_stems(SHIPPED / source / "morphology.grammar")
    if not grammar.description.guessed:
        classes = sorted(grammar.alternator.classes)
        beginnings = {word[:cut] for word in words[:60] for cut in (4, 20) if word.isalpha()}
        grammar = grammar.edited(Stem(*each) for each in product(sorted(beginnings), classes))
    found, left = compared(Analyser(grammar), words)
    assert any(found)
    assert left <= len(words) / 100


@pytest.mark.parametrize("seed", range(12))
def test_random_grammars(grammar, seed, monkeypatch):
    monkeypatch.setattr(flat_network, "_MOST_PREFIX_PATHS", 200)
    chance = random.Random(seed)
    loaded = grammar(random_grammar(chance))
    found, _ = compared(Analyser(loaded), random_words(loaded, chance))
    assert any(found)


@pytest.mark.parametrize(
    "pattern",
    [
        *(r"a*b+a?", r"(a|ab)(b|ba)*", r"[^a]{2}.{1,2}", r"a{,2}b{2,}", r"(ab)+?a??", r"a|b|-"),
        *(r"(?=.*b)(?!ab).+", r".+(?<=ab|^b)", r".+(?<!a+b)", r"(?=a(?<!^.)|b).*", r"(a|)b|a$b"),
        *(r"\p{Ll}\P{L}\w", r"[\p{P}a]+\-", r"\x61\u0062", r"(^a|b$|-)+"),
        *(r"a*ab*b", r".*(?<=^a*b+)a*"),
    ],
)
def test_a_pattern_matches_what_the_regex_package_matches(grammar, pattern):
    loaded = grammar(f"""
        state Start; <X> -> End; <NOUN> -> End
        state End final
        classify {pattern} Found=Yes
        guess X {pattern}
        guess NOUN .+
    """)
    found, left = compared(Analyser(loaded), spellings_over("ab-", 5))
    assert {len(readings) for readings in found} == {1, 2}
    assert left == 0


@pytest.mark.parametrize("pattern", [r"(.)\1", r"a\b.*", r"a++b", r"(a*)*b", r"[[:alpha:]]{2}"])
def test_only_words_that_need_an_unusual_pattern_are_left_to_python(grammar, pattern):
    loaded = grammar(f"state Start; <X> -> End\nstate End final\nstems X; c\nguess X {pattern}")
    assert compared(Analyser(loaded), ["c"])[1] == 0
    found, left = compared(Analyser(loaded), spellings_over("ab", 3))
    assert any(found) and left


def test_a_pattern_that_backtracks_without_end_is_still_reported(grammar, monkeypatch):
    monkeypatch.setattr("corpusmith.morphology.grammar.patterns._SECONDS", 0.05)
    loaded = grammar("state Start; <X> -> End\nstate End final\nguess X a(a|aa|.)+(?<=x.)(a|aa)+")
    with pytest.raises(InputError, match="takes too long"):
        compared(Analyser(loaded), ["a" * 90])


@pytest.mark.parametrize(
    "text",
    [step.text for step in steps(ROOT / "docs/reduplication.md") if step.file],
    ids=lambda text: str(len(text)),
)
def test_reduplication_falls_to_python(grammar, text):
    loaded = grammar(text)
    unlisted = [Stem("takbo", "VERB"), Stem("bawa", "VERB")]
    words = [form for stem in (*loaded.stems(), *unlisted) for form, _ in loaded.inflect(stem)]
    found, _ = compared(Analyser(loaded), words)
    assert sum(map(bool, found)) > len(list(loaded.stems()))


def test_an_explosive_grammar_is_cut_short_as_in_python(grammar, monkeypatch):
    monkeypatch.setattr(flat_network, "_MOST_PREFIX_PATHS", 20)
    monkeypatch.setattr(ending_tables, "STEPS_FOR_AN_ENDING", 100)
    explosive = grammar("""
        state Start; P:a -> Start; Q:aa -> Start; R:b -> Start; <NOUN> -> Loop
        state Loop final; A:a -> Loop N:=1; B:a -> Loop N:=2; C:aa -> Loop
        stems NOUN; a aa c
    """)
    words = [start * n + "c" + "a" * m for start in "ab" for n in (0, 1, 8) for m in range(7)]
    found, left = compared(Analyser(explosive), words)
    assert any(found) and 0 < left < len(words)


def test_a_grammar_with_hundreds_of_states(grammar):
    chain = "".join(
        f"state S{n} final; G{n}:{'ab'[n % 2]} -> S{n + 2}; -> S{n + 1}\n" for n in range(0, 300, 2)
    )
    ends = "".join(f"state S{n}; H:c -> S{min(n + 71, 300)}\n" for n in range(1, 300, 2))
    loaded = grammar(f"state Start; <X> -> S0\n{chain}{ends}state S300 final\nstems X; x")
    found, left = compared(Analyser(loaded), ["x" + each for each in spellings_over("ac", 6)])
    assert any(found) and not all(found) and left == 0


def test_a_grammar_that_is_too_large_to_flatten_falls_to_python(grammar, nouns, monkeypatch):
    monkeypatch.setattr(flat_network, "_MOST_MOVES", 3)
    assert compared(Analyser(grammar(nouns).edited()), ["kitaba", "dolaba"])[0][1][0].guessed


def test_a_rewrite_of_a_letter_beyond_the_kernels_table_falls_to_python(grammar):
    loaded = grammar("""
        rewrite \U000f0000 -> b / _$ before a
        state Start; <X> -> End
        state End final; A:a -> End
        guess X .+
    """)
    [readings], _ = compared(Analyser(loaded), ["cba"])
    assert "c\U000f0000" in [reading.lemma for reading in readings]


def test_words_whose_readings_overflow_a_batch_are_tried_again(grammar, nouns, monkeypatch):
    monkeypatch.setattr(walker, "_ROWS_A_WORD", 0)
    monkeypatch.setattr(walker, "_CELLS_A_ROW", 1)
    words = ["ev" + "deki" * n for n in (*range(10), 24)] + spellings_over("abt", 4)
    assert compared(Analyser(grammar(nouns)), words)[1] == 1


def test_chained_sources_are_tried_in_their_order(grammar, nouns, tmp_path):
    (tmp_path / "forms.txt").write_text("dolap\tdolaba\tN;DAT\nev\tevde\tN;PL\n", encoding="utf-8")
    other = grammar(nouns.replace("ev kitap", "kol"), "other.grammar")
    analyser = Analyser(grammar(nouns), tmp_path / "forms.txt", other)
    words = ["Dolaba", "kola", "okula", "evde", "x", "evde"]
    found, _ = compared(analyser, words)
    assert [each[0].guessed for each in found if each] == [False, False, True, False, False]
    assert not compared(analyser, words, guess=False)[0][2]
    assert compared(analyser, [])[0] == []


def test_an_edited_grammar_does_not_get_the_originals_array(grammar, nouns):
    original = grammar(nouns)
    compared(Analyser(original), ["kitaba"])
    edited = original.edited([Stem("top", "NOUN")], remove=["kitap"])
    assert list(map(bool, compared(Analyser(edited), ["kitaba", "toba"], False)[0])) == [0, 1]


def test_the_columns_agree_with_the_readings_in_every_thread():
    analyser = Analyser(with_stems(SHIPPED / "tr/morphology.grammar"))
    in_bulk, words = BulkAnalyser(analyser), ["Evdekiler", "zırtapozdur", "", "GELDİYSE", "12'dir"]
    in_bulk.prepare()
    rows = [reading for word in words for reading in analyser.analyse(word)]
    with ThreadPoolExecutor(3) as pool:
        tables = list(pool.map(in_bulk.analyse, [words] * 3))
    for table in tables:
        assert [each for own in table.by_word() for each in own] == rows
        assert table.lemmas() == [row.lemma for row in rows]
        assert table.morphs() == [row.morphs for row in rows]
        for number, row in enumerate(rows):
            tags = row.upos, row.feats, row.guessed, bool(row.parts)
            assert table.tags[table.tag_numbers[number]] == tags
            lengths = table.numbers.divisions[table.division_numbers[number]]
            assert lengths == tuple(len(form) for form, _ in row.parts)


def test_the_array_is_at_hand_and_made_again_if_damaged(grammar, nouns, tmp_path, monkeypatch):
    monkeypatch.setenv("CORPUSMITH_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(flat_grammar, "_FEW_CELLS", 0)
    monkeypatch.setattr(flat_grammar, "_FEW_SPELLINGS", 0)
    words = ["kitaba", "dolaba", "evdekiler"]
    compared(Analyser(grammar(nouns)), words)
    (file,) = tmp_path.rglob("*.flat-cache")
    whole = file.read_bytes()
    file.write_bytes(whole[:-50])
    compared(Analyser(grammar(nouns)), words)
    assert len(file.read_bytes()) == len(whole)
    monkeypatch.setattr(flat_grammar.FlatGrammar, "_flatten", None)
    assert compared(Analyser(grammar(nouns)), words)[1] == 0
    assert flat_grammar.is_at_hand(grammar(nouns))
    monkeypatch.setattr(flat_grammar, "REVISION", flat_grammar.REVISION + 1)
    assert not flat_grammar.is_at_hand(grammar(nouns))


def test_the_kernel_takes_over_when_enough_words_have_come(grammar, nouns, monkeypatch):
    monkeypatch.setattr(bulk, "WORDS_BEFORE_COMPILING", 3)
    monkeypatch.setattr(bulk, "WORDS_BEFORE_LOADING", 3)
    loaded = grammar(nouns).edited()
    in_bulk = BulkAnalyser(Analyser(loaded))
    before = in_bulk.analyse(["kitaba", "evde"])
    monkeypatch.setattr(loaded.matcher, "known", None)
    after = in_bulk.analyse(["kitaba", "evde"])
    assert after.by_word() == before.by_word()
    assert list(after.tag_numbers) == list(before.tag_numbers)


def test_a_file_of_words_is_answered_up_to_a_bad_line(cli):
    result = cli("morph", "analyse", "uz", stdin=b"menga\n12\nmenga\n\xff\n", expect=1)
    assert result.out == cli("morph", "analyse", "uz", "menga", "12", "menga").out != ""
    assert "line 4" in result.err


def test_a_handful_of_words_loads_no_compiler():
    script = (
        "import sys; from corpusmith import Analyser;"
        "from corpusmith.morphology.bulk import BulkAnalyser;"
        "print(*BulkAnalyser(Analyser('ha')).analyse(['12']).lemmas(), 'numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).split() == [b"12", b"False"]
