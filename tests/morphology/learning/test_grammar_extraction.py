import pytest

from corpusmith.morphology.analyser import Analyser

ANALYSES = (
    """\
nenja | na[AdvPre]i[NPrePre9]n[BPre9]ja[NStem]
inkomo | i[NPrePre9]n[BPre9]komo[NStem]
umlomo | u[NPrePre3]mu[BPre3]lomo[NStem]
umthombo | u[NPrePre3]mu[BPre3]thombo[NStem]
umpart | u[NPrePre3]mu[BPre3]part[NStem]
bahamba | ba[SC2]hamb[VRoot]a[VerbTerm]
kuhanjwa | ku[SC15]hamb[VRoot]w[PassExt]a[VerbTerm]
kubunjwa | ku[SC15]bumb[VRoot]w[PassExt]a[VerbTerm]
bakhombisa | ba[SC2]khomb[VRoot]is[CausExt]a[VerbTerm]
1994 | 1994[Num]
"""
    + f"um{'a' * 59} | u[NPrePre3]mu[BPre3]{'a' * 59}[NStem]\n"
)


@pytest.fixture
def grammar(cli, tmp_path):
    (tmp_path / "words.txt").write_text(ANALYSES)
    done = cli("lexicon", "grammar", tmp_path / "words.txt", "--out", tmp_path / "nr.grammar")
    assert "from 9 analyses" in done.err
    assert "2 were left out" in done.err
    return tmp_path / "nr.grammar"


@pytest.mark.parametrize(
    ("word", "lemma", "morphs"),
    [
        ("nenkomo", "komo", "ne/AdvPre.NPrePre9+n/BPre9+komo/NOUN"),
        ("kuhambisa", "hamb", "ku/SC15+hamb/VERB+is/CausExt+a/VerbTerm"),
        ("kukhonjwa", "khomb", "ku/SC15+khonj/VERB+w/PassExt+a/VerbTerm"),
        ("umpart", "part", "u/NPrePre3+m/BPre3+part/NOUN"),
    ],
)
def test_the_engine_analyses_new_combinations(grammar, word, lemma, morphs):
    readings = Analyser(grammar).analyse(word, guess=False)
    assert [(each.lemma, each.morphs) for each in readings] == [(lemma, morphs)]


@pytest.mark.parametrize("word", ["bakhombais", "unkomo", "bakhonja"])
def test_orders_and_shapes_that_were_not_seen_are_refused(grammar, word):
    assert Analyser(grammar).analyse(word, guess=False) == []


def test_the_file_shows_the_alternations(grammar):
    text = grammar.read_text(encoding="utf-8")
    assert "rewrite mb -> nj / _$ before PassExt" in text
    assert "mu -> m" in text
    assert "na + i" in text


def test_a_related_analyser_run_over_a_text_gives_that_texts_stems(cli, grammar, tmp_path):
    (tmp_path / "text.txt").write_text("Babhudanga umrhodlo.")
    out = tmp_path / "new.grammar"
    cli("lexicon", "grammar", tmp_path / "text.txt", "--analyser", grammar, "--out", out)
    assert Analyser(out).analyse("umrhodlo", guess=False)[0].lemma == "rhodlo"
    assert Analyser(out).analyse("umlomo", guess=False) == []


def test_a_line_without_morphs_is_named(cli, tmp_path):
    (tmp_path / "words.txt").write_text(ANALYSES + "plain words\n")
    out = tmp_path / "nr.grammar"
    assert (
        "line 12" in cli("lexicon", "grammar", tmp_path / "words.txt", "--out", out, expect=1).err
    )
