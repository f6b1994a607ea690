from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest

from corpusmith import Analyser, LimitError
from corpusmith.morphology.grammar.explanation import explanation
from corpusmith.morphology.grammar.stems import Stem


def morphs(readings):
    return [reading.morphs for reading in readings]


def test_exactly_the_forms_that_the_grammar_describes_are_analysed(grammar, nouns):
    pieces = [
        ["ev", "kitap", "kitab", "sanat", "sanad"],
        ["", "ler", "lar"],
        ["", "a", "e", "da", "de"],
    ]
    lookup = grammar(nouns).lookup
    accepted = {word for word in map("".join, product(*pieces)) if lookup(word)}
    assert accepted == {
        *("ev", "eve", "evde", "evler", "evlere", "evlerde"),
        *("kitap", "kitaba", "kitapda", "kitaplar", "kitaplara", "kitaplarda"),
        *("sanat", "sanata", "sanatda", "sanatlar", "sanatlara", "sanatlarda"),
    }


def test_a_loop_may_be_gone_round_many_times(grammar, nouns):
    (reading,) = grammar(nouns).lookup("ev" + "deki" * 20 + "ler")
    assert reading.morphs == "ev/NOUN" + "+de/LOC+ki/KI" * 20 + "+ler/PL"
    assert (reading.lemma, reading.feats) == ("ev" + "deki" * 20, "Number=Plur")


def test_a_guess_undoes_the_alternation_and_is_marked(grammar, nouns):
    readings = grammar(nouns).guess("dolaba")
    assert {each.lemma for each in readings} == {"dolap", "dolab", "dolaba"}
    assert all(each.guessed for each in readings)
    assert readings[-1].lemma == "dolaba"


def test_a_grammar_works_with_no_lexicon(grammar, nouns):
    bare = grammar(nouns.replace("stems NOUN\n  ev kitap\n  sanat +hard\n", ""))
    assert not bare.lookup("evlerde")
    assert bare.guess("evlerde")[0].morphs == "ev/NOUN+ler/PL+de/LOC"


def test_compounds_are_tried_only_when_no_single_stem_fits(grammar, nouns):
    compounding = grammar(nouns + "compound NOUN + NOUN\n")
    (reading,) = compounding.lookup("sanatkitaba")
    assert reading[:2] == ("sanatkitap", "NOUN")
    assert reading.morphs == "sanat/NOUN+kitab/NOUN+a/DAT"
    listed = compounding.edited([Stem("sanatkitap", "NOUN")])
    assert morphs(listed.lookup("sanatkitaba")) == ["sanatkitab/NOUN+a/DAT"]
    assert not compounding.lookup("kitabsanat")


def test_the_halves_of_a_circumfix_need_each_other(grammar):
    german = grammar("""
        hide Circumfix
        state Start
          PTCP:ge -> Root Circumfix=Yes
          -> Root Circumfix=No
        state Root; <VERB> -> Ending
        state Ending
          PTCP:t -> End Circumfix=Yes VerbForm=Part
          INF:en -> End Circumfix=No VerbForm=Inf
        state End final
        citation VERB en
        stems VERB; sagen
    """)
    assert german.lookup("gesagt")[0][:4] == (
        "sagen",
        "VERB",
        "VerbForm=Part",
        "ge/PTCP+sag/VERB+t/PTCP",
    )
    assert not german.lookup("gesagen") and not german.lookup("sagt")
    assert {form for form, _ in german.forms("sagen", "", "")} == {"gesagt", "sagen"}


def test_prefixes_and_stems_change_each_other(grammar):
    bantu = grammar("""
        rewrite u -> w / _$ before [aeio] if affix
        rewrite l -> d / ^_ after n if stem
        state Start; CL1:mu -> Root; CL9:n -> Root
        state Root; <NOUN> -> End
        state End final
        stems NOUN; ana limi
    """)
    forms = {form for lemma in ("ana", "limi") for form, _ in bantu.forms(lemma, "", "")}
    assert forms == {"mwana", "nana", "mulimi", "ndimi"}
    assert all(map(bantu.lookup, forms))
    assert not any(map(bantu.lookup, ["muana", "mwlimi", "nlimi", "mudimi"]))


def test_the_first_rule_that_fits_makes_a_marked_alternant(grammar):
    verbs = grammar("""
        rewrite kard -> kun / _$ +present
        rewrite d -> 0 / _$ +present
        state Start; <VERB> -> Past if !present; <VERB> -> Present if present
        state Past final
        state Present; 3SG:ad -> Past
        stems VERB; kard xond
    """)
    assert [bool(verbs.lookup(word)) for word in ("kunad", "karad", "xonad", "kun")] == [1, 0, 1, 0]


def test_editing_leaves_the_original_as_it_was(grammar, nouns):
    original = grammar(nouns)
    edited = original.edited([Stem("top", "NOUN", ("+hard",))], remove=["kitap"])
    assert edited.lookup("topa") and not edited.lookup("kitaba")
    assert original.lookup("kitaba") and not original.lookup("topa")
    assert Stem("kitap", "NOUN") in edited.candidates("kitaba")


def test_a_frequency_list_decides_between_stems(grammar, nouns, tmp_path):
    both = nouns + "stems NOUN; eve\nfrequencies words.txt\n"
    for frequent, lemma in [("evler", "ev"), ("eveler", "eve")]:
        (tmp_path / "words.txt").write_text(f"12 {frequent}\n")
        assert grammar(both).lookup("eve")[0].lemma == lemma


def test_an_explosively_ambiguous_grammar_is_cut_short_alike_in_every_thread(grammar):
    explosive = grammar("""
        state Start; P:a -> Start; Q:aa -> Start; <NOUN> -> Loop
        state Loop final; A:a -> Loop N:=1; B:a -> Loop N:=2; C:aa -> Loop
        stems NOUN; a aa
    """)
    with ThreadPoolExecutor(2) as pool:
        first, *others = pool.map(explosive.lookup, ["a" * 100] * 2)
    assert 0 < len(first) <= 200
    assert others == [first]


def test_an_endless_paradigm_is_refused_but_its_plainest_forms_are_given(grammar, monkeypatch):
    monkeypatch.setattr("corpusmith.morphology.grammar.generation.MOST_STEPS", 2_000)
    loops = "".join(f"; G{letter}:{letter} -> Loop N=1" for letter in "bcdfghjk")
    free = Analyser(grammar(f"state Start; <X> -> Loop\nstate Loop final{loops}\nstems X; a"))
    assert free.generate("a") == ["a"]
    with pytest.raises(LimitError, match="too many forms"):
        free.paradigm("a")


def test_only_the_likeliest_guesses_are_kept(grammar):
    greedy = grammar("state Start; <X> -> Loop\nstate Loop final; A:a -> Loop\nguess X .+")
    assert [each.lemma for each in greedy.guess("a" * 20)] == ["a" * n for n in range(1, 9)]


@pytest.mark.parametrize(
    ("word", "reason"),
    [
        ("evlar", 'PL is "ler" here, not "lar" (vowel=front; test.grammar, line 12)'),
        ("kitapa", '"kitap" never stands before <V>'),
        ("kitab", '"kitab" only stands before <V>'),
        ("evx", 'the state "Number" goes on with ler/PL, e/DAT, de/LOC'),
        ("okullar", "No known stem starts it."),
        ("okullar", "one of the stems: okul NOUN"),
        ("evde", "ev/NOUN+de/LOC"),
    ],
)
def test_an_explanation_names_the_cause(grammar, nouns, word, reason):
    assert reason in "\n".join(explanation(grammar(nouns), word))
