from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpusmith import Analyser
from corpusmith.morphology.evaluation import evaluate, read_sample
from corpusmith.morphology.load import open_grammar


@pytest.fixture(scope="module")
def grammar():
    return open_grammar("tr")


@pytest.fixture(scope="module")
def turkish(grammar):
    return Analyser(grammar)


@pytest.fixture(scope="module")
def stems(grammar):
    return [
        stem for stem in grammar.stems() if stem.upos in ("NOUN", "VERB", "ADJ", "PROPN", "PRON")
    ]


# Kulick and Bies; Özenç and Solak; Ermolaeva.
PAPERS = """
    millet/NOUN+ler/PL  millet/NOUN+ler/3PL  kitab/NOUN+ı/ACC  millet/NOUN+ler/PL+im/P1SG
    gel/VERB+me/NEG+di/PST+m/1SG  gel/VERB+me/NEG+yen/PTCP  gel/VERB+ecek/FUT+sin/2SG
    dolar/NOUN+dır/GNR  yavaş/ADJ+ı/ACC  vur/VERB+du/PST+m/1SG  bilet/NOUN+i/P3SG
    kapı/NOUN+sı/P3SG  devlet/NOUN+i/P3SG  kanad/NOUN+ı/P3SG  boyn/NOUN+um/P1SG
    hakk/NOUN+ım/P1SG  alkol/NOUN+ü/ACC  bul/VERB+un/PASS  bul/VERB+dur/CAUS  ağrı/VERB+t/CAUS
    bil/VERB+e/OPT  bile/VERB  bile/ADV  mı/AUX+ydı/COP.PST  sarı/ADJ+mtrak/ADJZ
    ev/NOUN+ler/PL+imiz/P1PL+de/LOC+ymiş/COP.EVID+ler/3PL
    ev/NOUN+de/LOC+ki/KI+ler/PL+in/GEN+ki/KI  adam/NOUN+dı/COP.PST  ada/NOUN+m/P1SG+dı/COP.PST
    kız/NOUN+arkadaş/NOUN  ev/NOUN+in/GEN  ev/NOUN+in/P2SG  hiss/NOUN+i/ACC
    adam/NOUN+lar/PL+ın/GEN+ki/KI+ler/PL
"""


@pytest.mark.parametrize("morphs", PAPERS.split())
def test_the_papers_examples_are_analysed(turkish, morphs):
    word = "".join(morph.partition("/")[0] for morph in morphs.split("+"))
    assert morphs in [each.morphs for each in turkish.analyse(word, guess=False)]


def test_an_unknown_stem_gets_both_of_ermolaevas_divisions(turkish):
    readings = turkish.analyse("fefe")
    assert {"fef/NOUN+e/DAT", "fefe/NOUN"} <= {each.morphs for each in readings}
    assert all(each.guessed for each in readings)


@pytest.mark.parametrize(
    "word",
    ["kanatı", "kitabda", "okulde", "gelıyor", "gitiyor", "5'de", "saatlar", "alar", "lerin"],
)
def test_ill_formed_words_are_not_analysed(turkish, word):
    assert not turkish.analyse(word, guess=False)


def test_a_word_is_divided_as_the_treebank_divides_it(turkish):
    parts = turkish.analyse("İzmir’dekiydi")[0].parts
    assert [(form, each.lemma, each.upos) for form, each in parts] == [
        ("İzmir’de", "İzmir", "PROPN"),
        ("ki", "ki", "ADP"),
        ("ydi", "i", "AUX"),
    ]
    assert parts[2][1].feats == "Aspect=Perf|Mood=Ind|Number=Sing|Person=3|Tense=Past"


@pytest.mark.parametrize("word", ["A", "E", "B", "A'ya", "B'nin"])
def test_a_capital_letter_is_a_name_and_no_suffix(turkish, word):
    assert turkish.analyse(word, guess=False)[0][:2] == (word[0], "PROPN")
    assert turkish.analyse("O")[0].lemma == "o"


def test_capitals_follow_turkish_casing(turkish):
    assert turkish.analyse("IŞIKLAR")[0].lemma == "ışık"
    assert {turkish.stem(word) for word in ("Kitabım", "kitaplarda", "KİTAP")} == {"kitap"}


@pytest.mark.parametrize(
    ("lemma", "feats", "form"),
    [
        ("kitap", "Case=Dat", "kitaba"),
        ("Ankara", "Case=Abl", "Ankara'dan"),
        ("sen", "Case=Dat", "sana"),
        ("1923", "Case=Loc", "1923'te"),
        ("git", "Number=Sing|Person=1|Tense=Fut", "gideceğim"),
    ],
)
def test_generation_gives_the_plainest_form(turkish, lemma, feats, form):
    assert turkish.generate(lemma, feats=feats) == [form]


@settings(max_examples=120)
@given(data=st.data())
def test_what_is_generated_is_analysed_back(grammar, stems, data):
    stem = stems[data.draw(st.integers(0, len(stems) - 1))]
    forms = list(islice(grammar.inflect(stem), 300))
    for form, reading in forms[data.draw(st.integers(0, 9)) :: 10]:
        assert reading[:3] in [each[:3] for each in grammar.lookup(form)], form


def test_the_deepest_verb_forms_are_analysed_back(turkish):
    forms = turkish.paradigm("oku", "VERB", "Polarity=Neg|Person=2")
    assert "okutturamayacakmışsınız" in dict(
        turkish.paradigm("okut", "VERB", "Aspect=Prosp|Person=2")
    )
    for form, reading in forms[::10]:
        assert reading[:3] in [each[:3] for each in turkish.analyse(form)], form


@given(word=st.text(st.sampled_from("aeıiklmnrsdy'İI1.-") | st.characters(), max_size=120))
def test_any_text_gets_glossed_readings_or_none(turkish, word):
    for reading in turkish.analyse(word):
        assert reading.lemma and "/" in reading.morphs


def test_the_treebank_is_covered_with_little_ambiguity(turkish, shared):
    scores = evaluate(turkish, read_sample(shared / "data/treebanks/tr_imst/dev.conllu.gz"))
    assert scores.coverage >= 0.97
    assert scores.lemma_recall >= 0.95
    assert scores.ambiguity <= 4
