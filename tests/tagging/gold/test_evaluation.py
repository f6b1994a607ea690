import json
from xml.etree import ElementTree

from corpusmith.core.language import Language
from corpusmith.tagging.gold.evaluation import BASELINES, make_folds, score
from corpusmith.tagging.training_config import TrainingConfig
from corpusmith.text.conllu import ConlluRow, Sentence
from tests.tagging import toy


def sentence(text):
    pairs = (piece.split("/") for piece in text.split())
    return Sentence(
        0, [], [ConlluRow(str(at), word, xpos=tag) for at, (word, tag) in enumerate(pairs, 1)]
    )


def test_folds_are_every_tenth_of_a_hundred_pieces():
    sentences = [sentence(f"w{number}/N x/V") for number in range(200)]
    folds = make_folds(sentences, 10)
    assert [len(fold) for fold in folds] == [20] * 10
    assert [each.rows[0].form for each in folds[1][:4]] == ["w2", "w3", "w22", "w23"]


def test_the_three_baselines():
    model = TrainingConfig(Language("und")).train(
        [sentence("a/N a/N b/V c/N"), sentence("a/V b/V d/N")]
    )
    scores = score(model, [sentence("a/N b/V b/V new/N")])
    assert scores.words == {"known": 3, "unknown": 1}
    assert [scores.accuracy(name) for name in BASELINES] == [50, 75, 100]


def test_cross_validation_reports_and_plots(cli, tmp_path):
    gold, plot = toy.write(tmp_path / "toy.conllu", 90), tmp_path / "curve.svg"
    report = json.loads(
        cli("tagger", "evaluate", gold, "--folds", 3, "--curve", plot, "--json").out
    )
    words = sum(len(each.words) for each in toy.sentences(90))
    assert (report["folds"], report["words"]) == (3, words)
    assert sum(count for *_, count in report["confusions"]) == words
    assert report["accuracy"]["upos"]["unknown"] > 95 > report["baselines"][BASELINES[2]]["unknown"]
    lines = ElementTree.parse(plot).findall(".//{*}polyline")
    assert [len(line.get("points").split()) for line in lines] == [2, 2, 2]


def test_a_saved_model_is_scored_with_a_confusion_table(cli, toy_model, tmp_path):
    out = cli("tagger", "evaluate", toy.write(tmp_path / "dev", 20, 2), "--model", toy_model).out
    assert ["upos", "100.00", "100.00", "100.00"] in [line.split() for line in out.splitlines()]
    assert "right \\ given" in out
