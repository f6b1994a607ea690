import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from corpusmith.core.errors import CorpusmithError, InputError
from corpusmith.morphology.analyser import Analyser

LEXC = """Multichar_Symbols +N +Pl +Sg
LEXICON Root
köy Noun ;
LEXICON Noun
+N+Sg:0 # ;
+N+Pl:ler # ;
"""


def run(*command, data=None):
    return subprocess.run(command, input=data, check=True, capture_output=True).stdout


@pytest.fixture(params=["foma", "hfst"])
def transducer(request, tool, tmp_path):
    source, compiled = tmp_path / "nouns.lexc", tmp_path / "nouns.bin"
    source.write_text(LEXC, encoding="utf-8")
    if request.param == "foma":
        run(tool("foma"), "-e", f"read lexc {source}", "-e", f"save stack {compiled}", "-s")
    else:
        analyser = run(tool("hfst-invert"), data=run(tool("hfst-lexc"), source))
        compiled.write_bytes(run(tool("hfst-fst2fst"), "-O", data=analyser))
    return compiled


def test_a_compiled_transducer_answers_several_threads(transducer):
    words = ["köyler", "ev", "a\nb", "Köy", " "] * 10
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(Analyser(transducer).analyse, words))
    plural, singular = ("köy", "NOUN", "Number=Plur"), ("köy", "NOUN", "Number=Sing")
    expected = [[plural], [], [], [singular], []] * 10
    assert [[each[:3] for each in answer] for answer in answers] == expected


def test_a_word_that_hfst_cannot_finish_does_not_stop_the_others(tool, tmp_path):
    """Each of the 60 letters is read in two ways, and all fail at the last one."""
    ambiguous = run(tool("hfst-regexp2fst"), data=b"[a:x | a:y]* b;")
    (tmp_path / "x.hfst").write_bytes(run(tool("hfst-fst2fst"), "-O", data=ambiguous))
    analyser = Analyser(tmp_path / "x.hfst")
    assert not analyser.analyse("a" * 60)
    assert {each.lemma for each in analyser.analyse("ab")} == {"xb", "yb"}


def test_a_damaged_transducer_is_an_error(tool, tmp_path):
    tool("hfst-lookup")
    (tmp_path / "x.hfst").write_bytes(b"HFST\0broken")
    with pytest.raises(InputError, match="hfst-lookup stopped"):
        Analyser(tmp_path / "x.hfst").analyse("a")


def test_a_missing_program_is_named(tmp_path, monkeypatch):
    (tmp_path / "x.bin").write_bytes(b"LTTB\0")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(CorpusmithError, match='Install "lttoolbox"'):
        Analyser(tmp_path / "x.bin")


def test_a_hunspell_dictionary_analyses_and_generates(tmp_path):
    pytest.importorskip("spylls")
    (tmp_path / "en.aff").write_text("SET UTF-8\nSFX S Y 2\nSFX S y ies y\nSFX S 0 s [^y]\n")
    (tmp_path / "en.dic").write_text("2\ncity/S po:noun\nmice st:mouse\n")
    analyser = Analyser(tmp_path / "en.dic")
    assert analyser.analyse("Cities")[0][:4] == ("city", "NOUN", "_", "city/NOUN+ies/S")
    assert analyser.analyse("mice")[0].lemma == "mouse"
    assert analyser.analyse("citys") == []
    assert [form for form, _ in analyser.paradigm("city")] == ["city", "cities"]


@pytest.fixture(scope="module")
def icelandic():
    pytest.importorskip("islenska")
    return Analyser("is")


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("ökrunum", ("akur", "NOUN", "Case=Dat|Definite=Def|Gender=Masc|Number=Plur")),
        ("Hún", ("hún", "PRON", "Case=Nom|Number=Sing|PronType=Prs")),
        ("á", ("á", "ADP", "_")),
        ("og", ("og", "CCONJ", "_")),
        ("Reykjavíkur", ("Reykjavík", "PROPN", "Case=Gen|Gender=Fem|Number=Sing")),
    ],
)
def test_islenska_prefers_the_everyday_reading(icelandic, word, expected):
    assert icelandic.analyse(word)[0][:3] == expected


def test_islenska_guesses_compounds_and_generates(icelandic):
    compound = icelandic.analyse("síamskattarkjólum")[0]
    assert (compound.lemma, compound.guessed) == ("síamskattarkjóll", True)
    assert icelandic.generate("akur", "NOUN", "Case=Dat|Definite=Ind|Number=Plur") == ["ökrum"]
    assert icelandic.analyse("слово") == []
