import json

import pytest


def test_words_come_from_standard_input_and_go_out_as_json_lines(cli):
    out = cli("morph", "analyse", "uz", "--format", "jsonl", stdin="\ufeffmenga\r\n\r\n§§\n").out
    known, unknown = map(json.loads, out.splitlines())
    assert known["analyses"][0] == {
        "lemma": "men",
        "upos": "PRON",
        "feats": "Case=Dat|Number=Sing|Person=1|PronType=Prs",
        "morphs": "men/PRON+ga/DAT",
        "guessed": False,
    }
    assert unknown["word"] == "§§"


def test_stems_forms_and_paradigms_are_printed(cli):
    assert cli("morph", "stem", "uz", "Menga").out == "Menga\tmen\n"
    assert cli("morph", "generate", "uz", "u", "Case=Dat").out == "unga\n"
    assert len(cli("morph", "paradigm", "koq", "w", "Person=1").out.splitlines()) == 8


def test_a_failing_example_is_reported_with_its_line(cli, tmp_path):
    path = tmp_path / "mine.grammar"
    path.write_text(
        "include uz\nexamples\n  menga men Case=Abl\n  *senga\nstate Idle\nclassify q$ +sfot\n"
    )
    finished = cli("morph", "check", path, expect=1)
    assert 'line 3: "menga" should be men Case=Abl' in finished.out
    assert 'line 4: "senga" should fail' in finished.out
    assert 'line 5: no arc leads to the state "Idle"' in finished.err
    assert 'line 6: no condition tests the mark "sfot"' in finished.err


def test_the_examples_of_a_grammar_without_stems_may_be_guessed(cli, tmp_path):
    path = tmp_path / "bare.grammar"
    path.write_text("state S; <X> -> E\nstate E final; PL:s -> E\nguess X .+\nexamples; dogs dog")
    assert cli("morph", "check", path).out == "1 of 1 examples pass.\n"


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("analyse xx word", 2, "No analyser is installed"),
        ("analyse missing.grammar word", 1, "missing.grammar"),
        ("generate uz men Dative", 2, "not a feature"),
        ("generate uz men Case=Voc", 1, "There is no form"),
        ("paradigm uz men --upos NOM", 2, "not a universal part of speech"),
        ("import uz words.tsv", 2, "--out stems.tsv"),
        ("import uz words.tsv --out words.tsv", 2, "is being read"),
        ("draw own.drawio --out own.drawio", 2, "is being read"),
    ],
)
def test_a_bad_request_gets_a_message(cli, arguments, code, message):
    assert message in cli("morph", *arguments.split(), expect=code).err
