"""Glosses that are learned, proposed and corrected."""

import json
import re
import shutil

import pytest

from corpusmith import Corpus, Tagger
from corpusmith.core.errors import UsageError
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.glossing.allomorphs import allomorphs
from corpusmith.tagging.model.model_file import load_model
from corpusmith.tagging.service.corrections.editor import save_correction, show_sentence
from tests.glossed_texts import flextext

NOUNS = {"kalu": "dog", "ripa": "fish", "tomi": "child", "wesu": "bird", "nupa": "ant"}
SENTENCES = [
    (f"{a}nta:{a}-nta:{NOUNS[a]}-ERG {b}:{b}:{NOUNS[b]} sopek:sopi-ek:see-PST .", "It saw it.")
    for a in list(NOUNS)[:4]
    for b in NOUNS
] + [("bo:bo:river", "A river."), ("bo:bo:stone", "A stone.")] * 2
PARTLY_GLOSSED = [("kalunta:kalun-ta:wolf-LOC ripanta .", "At the wolf")]
PLAIN, PARTLY = 2, 3


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("glossing")
    (folder / "plain.txt").write_text("Nupanta kalu sopek. Zorbanta xyzzy sopek.")
    corpus = Corpus.create(folder / "corpus", "und")
    corpus.add(flextext(folder / "glossed.flextext", {"glossed": SENTENCES}))
    corpus.add(folder / "plain.txt")
    corpus.add(flextext(folder / "partly.flextext", {"partly": PARTLY_GLOSSED}))
    corpus.build(workers=0)
    corpus.rights.set("granted", where={"title": "glossed"})
    with pytest.warns(UserWarning, match="uncleared"):
        assert corpus.train_glosser() == 65
    corpus.build(workers=0)
    return corpus.path


@pytest.fixture
def corpus(original, tmp_path):
    return Corpus(shutil.copytree(original, tmp_path / "corpus"))


def glossing(corpus, word, text=PLAIN):
    [line] = [line for line in corpus.query(f'"{word}"') if line.text == text]
    return tuple(line.node.columns[name][0] for name in ("morphs", "gloss", "analysis"))


def learned(corpus):
    return {word[:3] for word in load_model(corpus.path / "models/tagger.model").glosser.words}


def test_underlying_morphs_are_found_in_the_word():
    assert allomorphs("babies", ["baby", "es"]) == ("babi", "es")
    assert allomorphs("sheep", ["sheep", "0"]) == ("sheep", "")


def test_unglossed_words_get_marked_proposals(corpus):
    assert glossing(corpus, "Nupanta") == ("nupa-nta", "ant-ERG", "proposed")
    assert glossing(corpus, "Zorbanta") == ("zorba-nta", "_-ERG", "proposed")
    assert Tagger(corpus.path / "models/tagger.model").gloss(["z" * 58 + "nta"])[0].gloss == "_"
    assert glossing(corpus, "xyzzy") == ("_", "_", "_")
    shown = str(corpus.query("Zorbanta").interlinear())
    assert "?***-ERG" in shown
    assert "? marks a proposed gloss" in shown


def test_a_linguists_glosses_stay_and_only_they_are_learned(corpus):
    assert glossing(corpus, "kalunta", PARTLY) == ("kalun-ta", "wolf-LOC", "_")
    assert glossing(corpus, "ripanta", PARTLY) == ("ripa-nta", "fish-ERG", "proposed")
    with pytest.warns(UserWarning, match="uncleared"):
        assert corpus.train_glosser() == 65
    assert corpus.train_glosser(cleared=True) == 64
    assert ("kalunta", "kalun-ta", "wolf-LOC") not in learned(corpus)


def test_the_translation_chooses_between_glosses(corpus):
    tagger = Tagger(corpus.path / "models/tagger.model")
    for gloss in ("river", "stone"):
        assert tagger.gloss("Bo", f"The {gloss}s.") == [("Bo", "bo", gloss)]


def test_a_correction_at_the_desk_is_approved_and_learned(corpus, client_of):
    with client_of(Workspace(corpus.path)) as owner:
        page = owner.get(f"/desk/tags/{PLAIN}", params={"at": 4}).text
        assert 'value="_-ERG"' in page
        form = {"at": 4, "then": 5, "stamp": re.search(r'"stamp" value="(\w+)"', page)[1]}
        path, form["morphs"] = f"/desk/tags/{PLAIN}/gloss", "zorba=nta"
        assert "has glosses for 1" in owner.submit(path, form | {"gloss": "lion"}).text
        assert owner.submit(path, form | {"gloss": "lion-ERG"}).status_code == 200
        assert "Words learned from: 65." in owner.get("/desk/tagger").text
    corpus.build(workers=0)
    assert glossing(corpus, "Zorbanta") == ("zorba=nta", "lion=ERG", "_")
    with pytest.warns(UserWarning, match="uncleared"):
        corpus.train_glosser()
    assert ("zorbanta", "zorba=nta", "lion=ERG") in learned(corpus)


def test_a_correction_of_tags_neither_approves_nor_removes_glosses(corpus):
    workspace = Workspace(corpus.path)
    for text in (PLAIN, PARTLY):
        save_correction(workspace, text, 0, {"lemma": "x", "upos": "NOUN", "morphs": "_"}, "ed")
    save_correction(workspace, PLAIN, 1, {"gloss": "hound"}, "ed")
    save_correction(workspace, PLAIN, 1, {"lemma": "kalu"}, "ed")
    assert show_sentence(workspace, PLAIN, 0).tokens[0].is_proposed
    corpus.build(workers=0)
    assert glossing(corpus, "Nupanta") == ("nupa-nta", "ant-ERG", "proposed")
    assert glossing(corpus, "kalunta", PARTLY) == ("kalun-ta", "wolf-LOC", "_")
    assert glossing(corpus, "kalu") == ("kalu", "hound", "_")


def test_flex_is_told_which_glosses_are_proposed(corpus, tmp_path):
    corpus.export(tmp_path / "out.flextext", "flextext", where={"title": "partly"})
    written = (tmp_path / "out.flextext").read_text(encoding="utf-8")
    assert (written.count("<morphemes"), written.count('analysisStatus="guess"')) == (2, 1)


def test_files_teach_a_model_and_are_kept_for_the_next_training(original, cli, tmp_path):
    file, model = original.parent / "glossed.flextext", tmp_path / "glosser.model"
    corpus = Corpus.create(tmp_path / "corpus", "und")
    with pytest.raises(UsageError, match="No built text"):
        corpus.train_glosser()
    assert "64 words" in cli("tagger", "train", file, "--out", model, "--corpus", corpus.path).err
    assert "64 words" in cli("tagger", "train", "--corpus", corpus.path).err
    assert "64 words" in cli("tagger", "info", model).out
    printed = cli("tagger", "run", model, stdin="nupanta").out
    assert "MSeg=nupa-nta|MGloss=ant-ERG|Analysis=proposed" in printed
    bare = flextext(tmp_path / "bare.flextext", {"bare": [("kalu", "dog")]})
    assert "no approved glosses" in cli("tagger", "train", bare, "--out", model, expect=1).err


def test_python_trains_on_glossed_files_alone_or_with_tagged_ones(original, tmp_path):
    file, model, tagged = original.parent / "glossed.flextext", tmp_path / "m", tmp_path / "t.txt"
    assert Tagger.train(file, out=model).gloss("nupanta") == [("nupanta", "nupa-nta", "ant-ERG")]
    tagged.write_text("kalu/NOUN sopek/VERB ./PUNCT\n" * 3)
    both = Tagger.train(file, tagged, out=model)
    assert (both.tag("kalu sopek.")[1].upos, both.gloss("sopek")[0].gloss) == ("VERB", "see-PST")


def test_glosses_are_scored_beside_the_most_frequent_gloss(original, cli, tmp_path):
    model = original / "models/tagger.model"
    held_out = [("nupanta:nupa-nta:ant-ERG kalu:kalu:hound sopek:sopi-ek:see-PST .", "")]
    file = flextext(tmp_path / "test.flextext", {"test": held_out})
    scores = json.loads(cli("tagger", "evaluate", file, "--model", model, "--json").out)
    assert scores["accuracy"]["morpheme glosses"] == {"all": 80, "known": 66.67, "unknown": 100}
    assert scores["baselines"]["most frequent gloss by word"]["all"] == 40
    assert "106 morphemes in 65 words" in cli("tagger", "evaluate", original, "--folds", "2").out
    assert "by itself" in cli("tagger", "evaluate", file, "--parse", expect=2).err


def test_a_tagger_and_a_glosser_outlast_each_others_training(corpus, cli, tmp_path):
    (tmp_path / "tagged.txt").write_text("kalu/NOUN sopek/VERB ./PUNCT\n" * 3)
    cli("tagger", "train", tmp_path / "tagged.txt", "--corpus", corpus.path)
    assert learned(corpus)
    corpus.train_glosser(cleared=True)
    corpus.build(workers=0)
    assert len(corpus.query('[upos="VERB" & gloss="see-PST" & analysis="proposed"]')) == 2
