import json
from types import SimpleNamespace

import pytest

from corpusmith.core.errors import InputError, LimitError
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.analysis import Analysis
from corpusmith.tagging.constraints import vislcg
from corpusmith.tagging.constraints.disambiguation import ConstrainedLabeller
from corpusmith.tagging.labellers import PreferredReadings

READINGS = {"bala": [Analysis("bala", "NOUN"), Analysis("bal", "VERB", "Tense=Pres", "bal+a")]}
SAMI = [
    ("sii", "son", "PRON", "Case=Nom|Number=Plur"),
    ("bidje", "bidjat", "VERB", "Tense=Past"),
    ("gorži", "gorži", "NOUN", "Case=Nom|Number=Sing"),
    ("goržži", "gorži", "NOUN", "Case=Gen|Number=Sing"),
    ("birra", "birra", "ADP", "_"),
    ("lea", "leat", "AUX", "Tense=Pres"),
    ("vuolde", "vuolde", "ADV", "_"),
]


@pytest.fixture(autouse=True)
def _needs_vislcg3(tool):
    tool("vislcg3")


def constrained(tmp_path, rules):
    (tmp_path / "rules.cg3").write_text(rules)
    readings = lambda word: READINGS.get(word, [])  # noqa: E731
    analyser = Analyser(SimpleNamespace(lookup=readings, guess=lambda word: []))
    return ConstrainedLabeller(PreferredReadings(analyser), readings, tmp_path / "rules.cg3")


def test_a_rule_overrules_the_preferred_reading_within_its_sentence(tmp_path):
    labeller = constrained(tmp_path, 'DELIMITERS = "<.>" ; SELECT (Tense=Pres) IF (-1 ("<mi>")) ;')
    words = ['a"b', "\\", "<x>", '"', "mi", "bala", "mi", "bala"]
    found = labeller.label(words, [7, 8])
    assert (found["upos"][5], found["morphs"][5], found["confidence"][5]) == (
        "VERB",
        "bal+a",
        "1.00",
    )
    assert (found["upos"][7], found["confidence"][7]) == ("NOUN", "0.50")


def test_a_faulty_grammar_is_reported_with_its_line(tmp_path):
    with pytest.raises(InputError, match=r"rules\.cg3.*line 2"):
        constrained(tmp_path, 'DELIMITERS = "<.>" ;\nSELECT NOSUCHSET ;').label(["bala"], [1])


def test_a_grammar_that_takes_too_long_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(vislcg, "_SECONDS", 1e-6)
    with pytest.raises(LimitError, match="did not finish"):
        constrained(tmp_path, 'DELIMITERS = "<.>" ;').label(["bala"] * 2000, [2000])


def conllu(entries):
    return "".join(
        f"{at}\t{form}\t{lemma}\t{upos}\t_\t{feats}\t_\t_\t_\t_\n"
        for at, (form, lemma, upos, feats) in enumerate(entries, 1)
    )


def test_a_case_error_has_its_place_message_and_correction(cli, tmp_path):
    (tmp_path / "words.conllu").write_text(conllu(SAMI), encoding="utf-8")
    text = "Sii bidje goržži birra. Lea gorži vuolde.\nSii  bidje gorži birra.\n"
    arguments = ("check", "--lang", "sme", "--analyser", tmp_path / "words.conllu")
    assert json.loads(cli(*arguments, "--json", stdin=text).out) == {
        "line": 2,
        "column": 12,
        "word": "gorži",
        "error": "msyn-gen-before-postp",
        "message": "A postposition takes the genitive before it.",
        "suggestions": ["goržži"],
    }


def test_tagged_conllu_is_checked_by_its_own_tags(cli):
    out = cli("check", "--lang", "se", stdin="# text\n" + conllu([SAMI[1], SAMI[2], SAMI[4]])).out
    assert out.startswith("standard input:3:3: gorži: A postposition")


def test_checking_needs_rules_and_readings(cli):
    assert "no rules" in cli("check", "--lang", "wo", stdin="Ab.", expect=2).err
    assert "--model" in cli("check", "--lang", "se", stdin="Gorži birra.", expect=2).err
