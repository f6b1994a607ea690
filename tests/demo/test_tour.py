import json

import pytest
from lxml import etree

import corpusmith
from corpusmith.cli.main import main


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo") / "corpus"
    with pytest.raises(SystemExit, match="0"):
        main(["demo", str(folder), "--no-serve"])
    return folder


def test_the_copy_the_english_page_and_the_front_page_are_dropped(folder, cli):
    drops = map(json.loads, cli("dropped", folder, "--json").out.splitlines())
    reasons = {drop["source"].split("/", 3)[3]: drop["reason"] for drop in drops}
    assert reasons == {
        "": "no main text",
        "ajans/gar-kutuphanesi": "near duplicate",
        "en/harbour": "other language",
    }


def test_menus_stay_out_and_the_windows_page_is_decoded(folder):
    corpus = corpusmith.Corpus(folder)
    assert len(corpus.query('"Gündem" | "Son" "haberler"')) == 0
    assert len(corpus.query('"çalı" "çırpı" "taşımaya"')) == 1


def test_morphs_can_be_searched(folder):
    hits = corpusmith.Corpus(folder).query('[lemma="kütüphane" & morphs contains "LOC"]')
    assert [str(line.node) for line in hits] == ["kütüphanede"]


def test_the_export_is_valid_tei(folder, tei_schema):
    tei_schema.assertValid(etree.parse(folder / "demo.tei.xml"))


def test_a_second_run_adds_nothing_and_shows_a_concordance(folder, cli):
    before = corpusmith.Corpus(folder).status()
    assert "Yeni kütüphanede" in cli("demo", folder, "--no-serve").out
    assert corpusmith.Corpus(folder).status() == before


def test_a_users_corpus_is_left_alone(tmp_path, cli):
    (tmp_path / "mine.txt").write_text("My own text.")
    cli("new", tmp_path / "corpus", "--lang", "und")
    cli("add", tmp_path / "corpus", tmp_path / "mine.txt")
    assert "holds another corpus" in cli("demo", tmp_path / "corpus", expect=1).err
