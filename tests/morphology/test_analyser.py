import pytest

from corpusmith import Analyser, InputError, UsageError
from corpusmith.morphology.evaluation import evaluate, read_sample
from corpusmith.morphology.grammar.stems import Stem, write_stems


@pytest.fixture
def lexicon(tmp_path):
    path = tmp_path / "forms.tsv"
    path.write_text("kitob\tkutub\tN;PL\nmen\tmen\tN;SG\nmen\tmenlar\tN;PL\n")
    return path


def test_the_first_source_that_knows_a_word_answers_and_guessing_comes_last(lexicon):
    assert Analyser("uz", lexicon).analyse("men")[0].upos == "PRON"
    assert Analyser(lexicon, "uz").analyse("men")[0].upos == "NOUN"
    (reading,) = Analyser("uz", lexicon).analyse("Kutub")
    assert (reading.lemma, reading.guessed) == ("kitob", False)
    assert Analyser(lexicon, "uz").analyse("daftarlar")[0].guessed
    assert Analyser(lexicon, "uz").analyse("daftarlar", guess=False) == []


def test_a_listed_form_is_generated_rather_than_a_guessed_one(lexicon):
    assert Analyser("uz", lexicon).generate("kitob", "NOUN", "Number=Plur") == ["kutub"]
    assert Analyser("uz").generate("kitob", "NOUN", "Number=Plur") == ["kitoblar"]


def test_a_stem_list_joins_the_grammar_before_it_or_stands_uninflected(tmp_path):
    write_stems(tmp_path / "stems.tsv", [Stem("daftar", "NOUN")])
    assert Analyser("uzb", tmp_path / "stems.tsv").analyse("daftarlar", guess=False)
    alone = Analyser(tmp_path / "stems.tsv")
    assert alone.analyse("daftar") and not alone.analyse("daftarlar")


def test_a_word_past_the_limit_has_no_readings():
    assert Analyser("uz").analyse("a" * 100)
    assert Analyser("uz").analyse("a" * 101) == []


def test_a_missing_analyser_says_what_there_is():
    with pytest.raises(UsageError, match=r"There are grammars for .*tr"):
        Analyser("fi")
    with pytest.raises(InputError, match="no such file"):
        Analyser("missing/words.dix")


def test_precision_and_recall_are_means_over_words(tmp_path):
    (tmp_path / "forms.tsv").write_text("see\tsaw\tV;PST\nsaw\tsaw\tN;SG\ndog\tdog\tN;SG\n")
    tokens = [
        ("saw", "see", "VERB"),
        *[("dog", "dog", "NOUN")] * 2,
        ("cat", "cat", "NOUN"),
        (".", ".", "PUNCT"),
    ]
    rows = ("\t".join([str(at), *token, *"______"]) for at, token in enumerate(tokens, 1))
    (tmp_path / "gold.conllu").write_text("\n".join(rows))
    scores = evaluate(Analyser(tmp_path / "forms.tsv"), read_sample(tmp_path / "gold.conllu"))
    assert (scores.tokens, scores.coverage, scores.ambiguity) == (4, 3 / 4, 4 / 3)
    assert (scores.precision, scores.recall) == ((1 / 2 + 1) / 2, 2 / 3)
    assert scores.unknown == [("cat", 1)]
