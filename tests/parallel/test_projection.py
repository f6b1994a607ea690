"""A tagger learned from the tags of translations."""

import shutil

import pytest

from corpusmith import Corpus, Tagger
from corpusmith.core.errors import CorpusmithWarning
from corpusmith.core.progress import SILENT
from corpusmith.corpus import workspace_of
from corpusmith.jobs.steps import Train, Work
from corpusmith.parallel.projection import TaggedPair, project_tags
from tests.parallel.bitext import PAIRS, add_pairs, empty_corpus, write

ENGLISH_TAGS = ["DET", "NOUN", "AUX", "VERB", "ADV", "PUNCT"]


def projected(*pairs):
    sentences = project_tags([TaggedPair(*map(str.split, p[:3]), p[3]) for p in pairs], str.lower)
    return {" ".join(f"{row.form}/{row.upos}" for row in each.rows) for each in sentences}


def test_a_stray_or_missing_link_yields_to_the_words_other_links():
    usual = "Kutya fut", "dog runs", "NOUN VERB", [(0, 0), (1, 1)]
    stray = "Kutya fut 3 !", "dog runs", "NOUN VERB", [(0, 1)]
    assert projected(*[usual] * 6, stray) == {
        "Kutya/NOUN fut/VERB",
        "Kutya/NOUN fut/VERB 3/NUM !/PUNCT",
    }


def test_the_content_word_among_several_gives_the_tag_and_an_unlinked_word_gets_none():
    pair = "Házban is", "in the house", "ADP DET NOUN", [(0, 0), (0, 1), (0, 2)]
    assert projected(pair) == {"Házban/NOUN is/_"}


def test_text_in_lower_case_gets_capitals_for_its_names():
    pair = "ma londonban", "today in london", "ADV ADP NOUN", [(0, 0), (1, 2)]
    assert projected(pair) == {"Ma/ADV Londonban/PROPN"}


@pytest.fixture(scope="module")
def untagged(tmp_path_factory):
    folder = tmp_path_factory.mktemp("projection")
    corpus = empty_corpus(folder / "corpus")
    add_pairs(corpus, folder, "animals", PAIRS)
    corpus.build(workers=0)
    return corpus.path


def test_what_is_missing_is_named(cli, untagged, tmp_path):
    def refusal(*arguments):
        return cli("tagger", "train", "--project", *arguments, expect=2).err

    assert "--corpus DIR" in refusal("en", "--out", tmp_path / "model")
    assert 'no translation "fr"' in refusal("fr", "--corpus", untagged)
    assert "have no parts of speech" in refusal("en", "--corpus", untagged)
    assert "Clear both sides" in refusal("en", "--corpus", untagged, "--cleared")
    assert "takes no files" in refusal("en", "--corpus", untagged, tmp_path / "en.conllu")


def test_a_projected_tagger_says_so_keeps_no_text_and_learns_corrections(cli, untagged, tmp_path):
    corpus = Corpus(shutil.copytree(untagged, tmp_path / "corpus"))
    tokens = (english.replace(".", " .").split() for _, english in PAIRS)
    lines = (" ".join(map("/".join, zip(each, ENGLISH_TAGS, strict=True))) for each in tokens)
    english = write(tmp_path / "english.txt", lines)
    cli("tagger", "train", english, "--corpus", corpus.translations.folder("en"))
    corpus.build(workers=0)
    assert "uncleared" in cli("tagger", "train", "--project", "en", "--corpus", corpus.path).err
    model = corpus.path / "models/tagger.model"

    def tags():
        return {each.word: each.upos for each in Tagger(model).tag("Mae'r ci yn aros heddiw.")}

    assert [tags()[word] for word in ("ci", "aros", "heddiw")] == ["NOUN", "VERB", "ADV"]
    assert 'projected from "en"' in cli("tagger", "info", model).out
    assert list(model.parent.glob("*training*")) == []

    corpus.build(workers=0)
    first = next(corpus.translations.pairs("en")).original
    place = corpus.metadata.table().rows[0].fields["id"], 1, first.words.index("yn") + 1
    assert tags()["yn"] != "PART"
    cli("corrections", "set", corpus.path, *place, "--upos", "PART")
    with pytest.warns(CorpusmithWarning, match="uncleared"):
        corpus.translations.train_tagger("en")
    assert tags()["yn"] == "PART"
    cli("tagger", "train", "--corpus", corpus.path)
    assert tags()["yn"] == "PART"
    corpus.build(workers=0)
    work = Work(workspace_of(corpus), SILENT, tmp_path, is_public=False)
    with pytest.warns(CorpusmithWarning, match="uncleared"):
        assert Train().run(work)["projected_from"] == "en"
    assert 'projected from "en"' in cli("tagger", "info", model).out
