"""Affixes that copy. The grammars are the manual's, or model-written from textbook patterns."""

import random
import unicodedata

import pytest

from corpusmith import Analyser
from corpusmith.morphology.grammar.drawio import draw
from corpusmith.morphology.grammar.engine import load_grammar
from corpusmith.morphology.grammar.explanation import explanation
from corpusmith.morphology.grammar.stems import Stem
from tests.docs.manual import ROOT, steps

MANUAL = {step.file: step.text for step in steps(ROOT / "docs/reduplication.md") if step.file}
VOWELS = "letters V a e i o u\nletters C b f k l m n p s t v\n"
END = "state End final\n"


def morphs(grammar, word):
    return [reading.morphs for reading in grammar.lookup(word)]


def forms(grammar, lemma):
    return {form for form, _ in grammar.forms(lemma, "", "")}


@pytest.mark.parametrize(
    ("name", "word", "lemma"),
    [
        ("id", "kucing-kucingnya", "kucing"),
        ("id", "membawa-bawa", "bawa"),
        ("id", "tolong-menolong", "tolong"),
        ("id", "Anak-Anak", "anak"),
        ("tl", "tumatakbo", "takbo"),
        ("tl", "iinom", "inom"),
        ("tl", "daraan", "daan"),
    ],
)
def test_the_first_guess_undoes_a_copy_and_its_sound_changes(grammar, name, word, lemma):
    loaded = grammar(MANUAL[f"{name}.grammar"])
    assert not loaded.lookup(word)
    assert loaded.guess(word)[0].lemma == lemma


@pytest.mark.parametrize("name", ["id", "tl"])
def test_analysis_and_guessing_find_every_generated_form(grammar, name):
    plain, chance = grammar(MANUAL[f"{name}.grammar"]), random.Random(1)
    for _ in range(25):
        lemma = "".join(chance.choice("bdkpst") + chance.choice("aiu") for _ in range(3))
        stem = Stem(lemma[chance.randrange(2) :], "VERB")
        listed, paradigm = plain.edited([stem]), list(plain.inflect(stem))
        assert len(paradigm) >= 3
        for form, reading in paradigm:
            assert reading in listed.lookup(form)
            assert stem in plain.candidates(form)


def test_a_copy_is_a_word_only_with_its_own_stem(grammar):
    indonesian = grammar(MANUAL["id.grammar"])
    assert forms(indonesian, "tulis") == {
        *("tulis", "tulis-tulis", "menulis", "menulis-nulis", "tulis-menulis")
    }
    for word in ("menulis-tulis", "nulis-nulis", "buku-", "buku-buku-buku", "tulisan-bacaan"):
        assert not indonesian.lookup(word)


def test_harmony_and_neighbours_see_the_letters_of_a_copy(grammar):
    loaded = grammar(
        VOWELS + "property vowel; back a o u; front e i\narchiphoneme A; a if vowel=back; e\n"
        "reduplicant R ^<C>?<V>\nmorpheme P; m before <V>; mo\n"
        "state Start; P -> Copy\nstate Copy; RED:R -> Root\nstate Root; <VERB> -> Echo\n"
        "state Echo; ECHO:R -> Last\nstate Last; S:lA -> End\nstems VERB; kita alis\n" + END
    )
    assert forms(loaded, "kita") == {"mokikitakile"}
    assert forms(loaded, "alis") == {"maalisala"}
    assert morphs(loaded, "maalisala") == ["m/P+a/RED+alis/VERB+a/ECHO+la/S"]
    assert not loaded.lookup("mokikitakila")


def test_a_morpheme_may_copy_in_one_line_and_not_in_another(grammar):
    loaded = grammar(
        VOWELS + "reduplicant R <V>.*\nmorpheme ECHO; -mR if !m; -filan\nclassify ^m +m\n"
        "state Start; <NOUN> -> Echo\nstate Echo; ECHO -> End\nstems NOUN; kitap masa pst\n" + END
    )
    assert forms(loaded, "kitap") == {"kitap-mitap"}
    assert morphs(loaded, "masa-filan") == ["masa/NOUN+-filan/ECHO"]
    assert not forms(loaded, "pst")


def test_a_rule_puts_a_copy_inside_the_stem(grammar):
    samoan = grammar(
        VOWELS + "reduplicant R <C><V>(?=<C><V>$)\nrewrite 0 -> R / _<C><V><C><V>$ +plural\n"
        "state Start; <VERB> -> End Number=Plur if plural; <VERB> -> End if !plural\n"
        "stems VERB; alofa\nguess VERB .{4,}\n" + END
    )
    assert forms(samoan, "alofa") == {"alofa", "alolofa"}
    assert samoan.lookup("alolofa")[0].feats == "Number=Plur"
    assert ("savali", "VERB", "Number=Plur") in [each[:3] for each in samoan.guess("savavali")]


def test_a_loop_of_copies_ends(grammar):
    loaded = grammar(
        "reduplicant R .\nstate Start; A:R -> Start; B:R -> Start; <NOUN> -> End\n"
        "stems NOUN; a\n" + END
    )
    assert len(loaded.lookup("aaa")) == 1
    assert len(loaded.lookup("a" * 100)) <= 1


def test_a_copy_inside_a_stem_is_guessed_up_to_the_limit(grammar):
    loaded = grammar(
        "reduplicant R ^..\nrewrite 0 -> R / ^_ +red\nstate Start; <NOUN> -> End if red\n"
        "guess NOUN .+\n" + END
    )
    assert loaded.guess("baba" + "k" * 20)
    assert not loaded.guess("baba" + "k" * 21)


def test_a_diagram_keeps_its_reduplicants(grammar, tmp_path):
    (tmp_path / "id.drawio").write_bytes(draw(grammar(MANUAL["id.grammar"]).description))
    assert load_grammar(tmp_path / "id.drawio").lookup("menulis-nulis")[0].lemma == "tulis"


def test_an_explanation_names_the_sound_change_that_is_missing(grammar):
    lines = "\n".join(explanation(grammar(MANUAL["id.grammar"]), "metulis"))
    assert '"me" never stands before c|d|j|t|z' in lines
    lines = list(explanation(grammar(MANUAL["tl.grammar"]), "dadating"))
    assert lines[1:3] == ['  da/PROSP, then "dating":', '    "dating" never stands after <V>']


def test_tone_marks_may_be_typed_apart_from_their_letters(grammar):
    analyser = Analyser(grammar(MANUAL["yo.grammar"]))
    for word in ("fẹ́-ẹ", "rà-á"):
        assert analyser.analyse(unicodedata.normalize("NFD", word))[0].feats == "Person[obj]=3"
