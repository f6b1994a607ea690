from dataclasses import replace

from corpusmith.core.language import Language
from corpusmith.morphology.analysis import Analysis
from corpusmith.tagging.model.labeller import ModelLabeller
from corpusmith.tagging.model.train import train_model
from corpusmith.text.conllu import ConlluRow, Sentence
from tests.tagging import toy

DUAL, NEW = f"{toy.UNSEEN[0]}ol", toy.UNSEEN[1]


def labeller(citation=""):
    """Nouns take -ol in the plural. The analyser reads one as a dual, and misses one ending."""

    def readings(word):
        stem = word.removesuffix("ol")
        if word == DUAL:
            return [Analysis(stem + citation, "NOUN", "Number=Dual", f"{stem}/NOUN+ol/DU")]
        if word == f"{NEW}ol":
            return [Analysis(stem + citation, "X", morphs=f"{word}/X")]
        return [Analysis(stem + citation, "NOUN", number(word), word)]

    def number(word):
        return "Number=Plur" if word.endswith("ol") else "Number=Sing"

    rows = [
        ConlluRow("2", stem + ending, stem, "NOUN", feats=number(stem + ending))
        for stem in toy.STEMS[:60]
        for ending in ("", "ol")
    ]
    sentences = [Sentence(0, [], [row._replace(id="1"), row]) for row in rows]
    model = train_model(sentences, Language("und"), readings)
    return ModelLabeller(replace(model, analysers=["toy"]), readings)


def analysis(model, word):
    found = model.label([word], [1])
    return [found[name][0] for name in ("lemma", "feats", "morphs")]


def test_a_new_word_takes_the_analysers_reading_where_none_agrees():
    stem = toy.UNSEEN[0]
    assert analysis(labeller(), DUAL) == [stem, "Number=Dual", f"{stem}/NOUN+ol/DU"]


def test_an_analyser_with_other_lemmas_than_the_training_data_does_not_overrule_it():
    assert analysis(labeller(citation="mak"), DUAL) == [toy.UNSEEN[0], "Number=Plur", "_"]


def test_a_reading_without_the_affix_of_a_feature_gives_no_morphs():
    assert analysis(labeller(), f"{NEW}ol") == [NEW, "Number=Plur", "_"]
