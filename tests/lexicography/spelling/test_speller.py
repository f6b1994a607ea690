import subprocess

import pytest

from corpusmith.core.document import Mark, Paragraph
from corpusmith.core.language import Language
from corpusmith.lexicography.spelling import known_words
from corpusmith.lexicography.spelling.autocorrect import correct_paragraph
from corpusmith.lexicography.spelling.error_model import ErrorModel, error_model_of
from corpusmith.lexicography.spelling.hunspell_export import write_hunspell
from corpusmith.lexicography.spelling.known_words import vocabulary_of
from corpusmith.lexicography.spelling.speller import Speller, SpellerVocabulary
from corpusmith.morphology.lexicons.entries import LexiconEntry
from corpusmith.morphology.lexicons.lexicon import Lexicon
from corpusmith.text.char_ngrams import EDGE, LetterModel

NONE = Language("und")


def speller_for(words, counts=None, error_model=None, abbreviations=()):
    lexicon = Lexicon.of(LexiconEntry(word, word) for word in words.split())
    vocabulary = vocabulary_of([lexicon], NONE, abbreviations)
    return Speller(vocabulary, counts or {}, NONE, error_model or error_model_of(NONE))


def best(speller, word):
    return speller.suggest(word)[0].word


@pytest.mark.parametrize(
    ("words", "typed", "meant"),
    [
        ("dieban dieđán", "diedan", "dieđán"),
        ("ҳар кар", "хар", "ҳар"),
        ("bat cat", "xat", "cat"),
        ("form forma", "fomr", "form"),
        ("leater letter", "leter", "letter"),
        ("cat", "Xat", "Cat"),
        ("Oslo", "oslo", "Oslo"),
    ],
)
def test_the_likelier_slip_is_suggested_first(words, typed, meant):
    assert best(speller_for(words), typed) == meant


def test_frequency_decides_between_equally_likely_typos():
    assert best(speller_for("bat mat", {"mat": 3}), "pat") == "mat"
    assert best(speller_for("bat mat", {"bat": 3}), "pat") == "bat"


def test_a_known_word_goes_before_one_that_is_merely_frequent():
    assert best(speller_for("mat", {"bat": 9, "mat": 5}), "pat") == "mat"


def test_confusions_are_learned_from_typos():
    typos = [(word.replace("ph", "f"), word) for word in ("photo", "phrase", "graph", "phase")]
    assert best(speller_for("bone phone"), "fone") == "bone"
    assert best(speller_for("bone phone", error_model=ErrorModel((), typos)), "fone") == "phone"


def test_an_analyser_that_cannot_be_listed_is_asked_about_spellings():
    vocabulary = SpellerVocabulary({"çöküş", "kel"}.__contains__, ["üç", "şök", "le"])
    speller = Speller(vocabulary, {}, NONE, ErrorModel())
    assert (best(speller, "cokus"), best(speller, "kell")) == ("çöküş", "kel")


def test_a_compound_that_no_text_has_comes_last_or_not_at_all():
    compounds = {"belyorum", "kızarkadaş"}
    words = ["geliyorum", "arkadaş", "kızarkadaşlı", *compounds]
    vocabulary = SpellerVocabulary(words.__contains__, words, True, (), compounds.__contains__)

    def suggested(word, counts):
        return [
            each.word
            for each in Speller(vocabulary, counts, NONE, error_model_of(NONE)).suggest(word)
        ]

    assert suggested("gelyorum", {}) == ["geliyorum"]
    assert suggested("kizarkadaş", {})[-1] == "kızarkadaş"
    assert suggested("kizarkadaş", {"kızarkadaş": 1})[0] == "kızarkadaş"


def test_abbreviations_numbers_and_frequent_forms_are_left_alone():
    speller = speller_for("eye drop", {"pupilla": 5, "pupila": 4}, abbreviations=["inj."])
    assert all(map(speller.accepts, ["inj", "UNHCR", "3rd", "Pupilla", "eye-drop"]))
    assert not any(map(speller.accepts, ["pupila", "eye-dorp"]))


def test_correction_keeps_the_original_and_moves_the_marks():
    text = "Teh hous, of Teh a.hous.org hous"
    marks = (Mark("fragment", 28, 32),)
    corrected = correct_paragraph(Paragraph(text, marks=marks), {"Teh": "The", "hous": "house"}.get)
    assert corrected.text == "The house, of Teh a.hous.org hous"
    assert (corrected.orig, corrected.marks) == (text, (Mark("fragment", 29, 33),))


def test_a_correction_takes_no_apostrophe_out_of_a_word():
    speller = speller_for("victims the a", {"victims": 50, "the": 50})
    speller.sure_suggestion = lambda _word, _novelty: "victims"
    assert (speller.correction("victimms"), speller.correction("victim's")) == ("victims", None)


def test_a_doubtful_choice_is_not_corrected():
    assert speller_for("bâtir bátir", {"bâtir": 50, "bátir": 50}).correction("batir") is None


def test_the_letter_model_is_a_probability_distribution():
    model = LetterModel(["abab", "baa", "ab"], 3)
    assert sum(model.probability("ab" + letter) for letter in f"ab{EDGE}?") == pytest.approx(1)


def test_hunspell_accepts_just_the_exported_forms(tool, tmp_path):
    stems = ("kitap", "hesap", "cevap")
    forms = [(form, stem) for stem in stems for form in (stem, stem + "lar", stem[:-1] + "bı")]
    forms += [("ghooinney", "dooinney"), ("deiney", "dooinney"), ("o'r", "o'r"), ("a/b", "a")]
    assert write_hunspell(tmp_path / "xx", forms, error_model_of(NONE)) == 12
    assert "kitap/1" in (tmp_path / "xx.dic").read_text(encoding="utf-8")
    wrong = ["kitapı", "hesab", "deineylar"]
    answer = subprocess.run(
        [tool("hunspell"), "-i", "utf-8", "-l", "-d", tmp_path / "xx"],
        input="\n".join([*(form for form, _ in forms[:-1]), *wrong]),
        capture_output=True,
        encoding="utf-8",
        env={"LC_ALL": "C.UTF-8"},
    )
    assert (answer.stdout.split(), answer.stderr) == (wrong, "")


def test_a_lexicon_too_large_to_search_is_asked_instead(monkeypatch):
    monkeypatch.setattr(known_words, "MOST_LISTED", 1)
    assert best(speller_for("back tack"), "tacc") == "tack"
