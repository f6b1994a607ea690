import pytest

from corpusmith.core.errors import InputError
from corpusmith.morphology.analyser import Analyser


@pytest.mark.parametrize(
    ("bundle", "feats"),
    [
        ("N;LOC;PL", "Case=Loc|Number=Plur"),
        ("N;LOC(PL)", "Case=Loc|Number=Plur"),
        ("V;IND;PST;NOM(1,SG)", "Mood=Ind|Number=Sing|Person=1|Tense=Past"),
        ("V;NOM(2;SG)", "Number=Sing|Person=2"),
        ("N;NOM(SG);PSS(1,PL)", "Case=Nom|Number=Sing|Number[psor]=Plur|Person[psor]=1"),
        ("N;ACC(SG;PSSD;PSS(1,PL))", "Case=Acc|Number=Sing|Number[psor]=Plur|Person[psor]=1"),
        ("V;NOM(3,SG);ACC(2,PL)", "Number=Sing|Number[obj]=Plur|Person=3|Person[obj]=2"),
        (
            "V;ABS(3,DU);ERG(1,INCL)",
            "Clusivity[erg]=In|Number[abs]=Dual|Person[abs]=3|Person[erg]=1",
        ),
        ("V;V.PTCP;GEN(FEM,SG)", "Case=Gen|Gender=Fem|Number=Sing|VerbForm=Part"),
        ("PRO;DAT(1,SG)", "Case=Dat|Number=Sing|Person=1"),
        ("N;ALL(COM(SG))", "Case=All|Number=Sing"),
    ],
)
@pytest.mark.parametrize("row", ["a\tb\t{}\n", "a\t{}\tb\n", 'a,b,"{}"\n'])
def test_nested_features_become_universal_ones(tmp_path, row, bundle, feats):
    (tmp_path / "forms").write_text(row.format(bundle))
    assert [(a.lemma, a.feats) for a in Analyser(tmp_path / "forms").analyse("b")] == [("a", feats)]


@pytest.mark.parametrize("bundle", ["N;LOC(PL", "N;PL)", "N;" + "GEN(" * 9 + "SG" + ")" * 9])
def test_unpaired_brackets_are_named_with_their_line(tmp_path, bundle):
    (tmp_path / "forms").write_text(f"ev\tev\tN;NOM(SG)\nev\tevde\t{bundle}\n")
    with pytest.raises(InputError, match=r"line 2: the brackets in .* do not pair"):
        Analyser(tmp_path / "forms")
