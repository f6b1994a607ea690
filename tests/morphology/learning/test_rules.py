import json

import pytest

from corpusmith.core.errors import InputError, VersionError
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.learning.templates import templates_for

EXAMPLES = """word,lemma,root,pos,features
seberku,sebere,sbr,VERB,Aspect=Perf|Person=1
gedelku,gedele,gdl,VERB,Aspect=Perf|Person=1
motku,mote,mwt,VERB,Aspect=Perf|Person=1
ysebral,sebere,sbr,VERB,Aspect=Imp|Person=3
ygedlal,gedele,gdl,VERB,Aspect=Imp|Person=3
tsebralex,sebere,sbr,VERB,Aspect=Imp|Person=2
tgedyalex,gedele,gdl,VERB,Aspect=Imp|Person=2
tlebsalex,lebese,lbs,VERB,Aspect=Imp|Person=2
"""


@pytest.fixture
def rules(cli, tmp_path):
    (tmp_path / "verbs.csv").write_text(EXAMPLES)
    cli("lexicon", "rules", tmp_path / "verbs.csv", "--out", tmp_path / "verbs.rules")
    return tmp_path / "verbs.rules"


def test_a_template_has_an_exact_and_a_general_shape():
    assert list(templates_for("sebr", "sebere", "e")) == [("1e23", "1e2e3e"), ("*1", "*e1e")]


@pytest.mark.parametrize(
    ("word", "lemma", "feats", "morphs"),
    [
        ("ykeflal", "kefele", "Aspect=Imp|Person=3", "y/PREFIX+kefl/VERB+kfl/ROOT+al/SUFFIX"),
        ("tkefyalex", "kefele", "Aspect=Imp|Person=2", "t/PREFIX+kefl/VERB+kfl/ROOT+alex/SUFFIX"),
        ("zorku", "zore", "Aspect=Perf|Person=1", "zor/VERB+zwr/ROOT+ku/SUFFIX"),
    ],
)
def test_the_papers_unseen_verbs_are_analysed_as_guesses(rules, word, lemma, feats, morphs):
    assert (lemma, "VERB", feats, morphs, True, ()) in Analyser(rules).analyse(word)


def test_an_examples_lemma_is_known_in_forms_that_were_not_shown(rules):
    assert Analyser(rules).analyse("lebesku", guess=False)[0].lemma == "lebese"


def test_the_rules_generate_with_their_alternations(rules):
    assert Analyser(rules).generate("kefele", feats="Aspect=Imp|Person=2") == ["tkefyalex"]


def test_a_stem_may_stand_in_for_the_lemma(cli, tmp_path):
    (tmp_path / "in.tsv").write_text("word\tstem\tfeats\nseberku\tseber\tPerson=1\n")
    cli("lexicon", "rules", tmp_path / "in.tsv", "--out", tmp_path / "out.rules")
    assert Analyser(tmp_path / "out.rules").analyse("gedelku")[0].lemma == "gedel"


def test_a_syllabary_is_learned_through_its_transliteration(cli, tmp_path):
    table = "ሰበረ\tይሰብራል\tV;IPFV;3\nገደለ\tይገድላል\tV;IPFV;3\n"
    (tmp_path / "amh").write_text(table, encoding="utf-8")
    out = tmp_path / "amh.rules"
    cli("lexicon", "rules", tmp_path / "amh", "--through", "ethiopic-sera", "--out", out)
    answer = json.loads(cli("morph", "analyse", out, "ይከፍላል", "--format", "jsonl").out)
    assert answer["analyses"][0]["lemma"] == "ከፈለ"


def test_examples_that_cannot_be_used_are_counted(cli, tmp_path):
    (tmp_path / "in.csv").write_text(f"{EXAMPLES}b2b,b2b,,NOUN,\n{'a' * 101},a,,NOUN,\n")
    done = cli("lexicon", "rules", tmp_path / "in.csv", "--out", tmp_path / "out.rules")
    assert "2 examples were left out" in done.err


def test_an_edited_template_must_keep_its_digits(rules):
    rules.write_text(rules.read_text().replace('lemma = "1o2e"', 'lemma = "1o3e"'))
    with pytest.raises(InputError, match='template "1o2"'):
        Analyser(rules)


def test_newer_rules_are_refused(rules):
    rules.write_text(rules.read_text().replace("version = 1", "version = 2"))
    with pytest.raises(VersionError):
        Analyser(rules)
