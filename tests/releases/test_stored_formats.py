"""What a release wrote, every later one opens whole. freeze.py says how the fixtures were made."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import corpusmith
from corpusmith.storage import store

FIXTURES = sorted(Path(__file__).parent.glob("format-*.zip"))


@pytest.fixture(params=FIXTURES, ids=lambda path: path.stem)
def corpus(request, tmp_path, monkeypatch):
    shutil.unpack_archive(request.param, tmp_path)
    monkeypatch.chdir(tmp_path)
    return corpusmith.Corpus("corpus")


def count(corpus, query, **options):
    return len(corpus.query(query, **options))


def check_contents(corpus):
    assert count(corpus, '[word="köyde" & morphs contains "LOC"]') == 2
    assert count(corpus, '[lemma="şimendifer"]') == 1, "a correction"
    assert count(corpus, '"çarşamba" within <u dialect="Ege"/>') == 1, "a speaker's field"
    assert count(corpus, '"çarşamba"', subcorpus="news") == 1, "an edited field"
    assert count(corpus, '"habercisi"') == 0, "a withdrawn text"
    assert count(corpus, '"kürek"') == 0, "an erased text"
    imported = next(corpus.documents(where={"id": "tagged"}))
    assert imported.text.startswith("Yeni kütüphane açıldı.")
    assert list(imported.columns["lemma"][:3]) == ["yeni", "kütüphane", "aç"]


def test_the_present_store_version_has_a_fixture():
    assert f"format-{store.VERSION}.zip" in [path.name for path in FIXTURES]


def test_a_corpus_answers_as_it_is_and_after_a_build(corpus, cli):
    check_contents(corpus)
    cli("verify", "corpus")
    corpus.build(workers=0)
    check_contents(corpus)


def test_the_index_can_be_made_again_from_the_store(corpus):
    shutil.rmtree(corpus.path / "index")
    corpus.build(workers=0)
    check_contents(corpus)


def test_rights_records_and_history_are_all_there(corpus, cli, request):
    corpus.build(workers=0)
    released = corpus.release("release", "text")
    kept_by_hand = 0 if request.node.callspec.id == "format-1" else 1
    assert released.texts == 5 + kept_by_hand
    assert 0 < released.tokens <= 0.8 * corpus.select(subcorpus="news").tokens
    cli("rights", "papers", "corpus", "Örnek Haber", "--out", "papers")
    assert sorted(path.suffix for path in Path("papers").iterdir()) == [".cha", ".eml"]
    cli("meta", "undo", "corpus")
    assert count(corpus, '"habercisi"') == 1
    assert cli("accounts", "list", "corpus").out == "editor\n"
    assert json.loads(cli("status", "corpus", "--json").out)["crawls"][0]["pages"] == 10
    cli("lexicon", "export", "corpus", "--out", "dictionary.csv")
    assert "maker of tarhana" in Path("dictionary.csv").read_text(encoding="utf-8")


def test_the_crawl_is_still_readable(corpus, cli):
    cli("crawls", "corpus")
    other = corpusmith.Corpus.create("other", "und")
    assert other.add(*(corpus.path / "crawl").glob("*.warc.gz")).new == 9


def test_the_models_give_their_answers(corpus):
    tagged = corpusmith.Tagger("tagger.model").tag("Öğrenciler eski köyde kaldı.")
    assert [word.upos for word in tagged] == ["NOUN", "ADJ", "NOUN", "VERB", "PUNCT"]
    for model in ("words.lexicon", "words.rules"):
        assert corpusmith.Analyser(model).analyse("köyde")[0].lemma == "köy"


SINCE_FORMAT_2 = pytest.mark.parametrize(
    "corpus", FIXTURES[1:], indirect=True, ids=lambda p: p.stem
)


@SINCE_FORMAT_2
def test_labels_saved_queries_and_translations_are_all_there(corpus, cli):
    corpus.build(workers=0)
    assert count(corpus, 'labelled "places"') == count(corpus, "köyde") > 0
    assert cli("query", "corpus", "days", "--saved", "--count").out == "2\n"
    assert count(corpus, '"oynuyor" within en: "garden"') == 1
    assert count(corpus, '"oynuyor" within en: "library"') == 0
    assert count(corpus, '"harbour" %c') > 0, "a page that was kept by hand"


@SINCE_FORMAT_2
def test_the_parser_gives_a_tree(corpus):
    (words,) = corpusmith.Tagger("parser.model").parse("Öğrenciler eski köyde kaldı.")
    assert [word.deprel for word in words].count("root") == 1


@pytest.mark.parametrize("corpus", FIXTURES[2:], indirect=True, ids=lambda path: path.stem)
def test_a_dictionarys_notes_and_etymologies_are_there(corpus):
    corpus.export_dictionary("out.lift")
    written = Path("out.lift").read_text(encoding="utf-8")
    assert "Also said of scaffolding." in written
    assert "scala" in written


def test_a_store_from_a_later_release_is_refused(workspace, cli):
    with closing(sqlite3.connect(workspace.store.path)) as connection:
        connection.execute(f"PRAGMA user_version = {store.VERSION + 1}")
    assert "Upgrade Corpusmith" in cli("status", workspace.folder, expect=1).err


def test_settings_from_a_later_release_are_refused_before_their_keys_are_judged(workspace, cli):
    workspace.settings_path.write_text('version = 99\nlanguage = "tr"\nnovelty = true\n')
    assert "Upgrade Corpusmith" in cli("status", workspace.folder, expect=1).err
