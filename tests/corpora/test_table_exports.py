"""The SQLite and Parquet exports, read with the standard library and with Arrow."""

import io
import os
import shutil
import sqlite3
import zipfile
from contextlib import closing

import pytest

from corpusmith import Corpus
from corpusmith.core.errors import CorpusmithError
from corpusmith.corpora.writers import parquet, sqlite

TEXTS = """\
<text id="a" title="First" Tokens="many" text_id="x&quot;; DROP TABLE texts">
<div type="chapter">
<div type="poem">
<s translation="The cats slept.">
Kediler\tkedi\t2
uyudu\tuyu\t0
<g/>
.\t_\t2
</s>
</div>
<s>
हिन्दी\t_\t0
भाषा\t_\t1
</s>
</div>
</text>
<text id="b" genre="talk">
<u who="A" start="0.5" end="soon">
<s start="0.75">
กิน\t_\t0
<g/>
ข้าว\t_\t1
</s>
</u>
</text>
"""


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")
    (folder / "texts.vrt").write_text(TEXTS, encoding="utf-8")
    corpus = Corpus.create(folder / "corpus", "und")
    corpus.add(folder / "texts.vrt", columns=["word", "lemma", "head"])
    corpus.build(workers=0)
    corpus.rights.set("open", where={"id": "a"}, licence="CC0")
    return corpus


@pytest.fixture(scope="module")
def ask(corpus):
    path = corpus.path.with_name("out.sqlite")
    corpus.export(path, "sqlite")
    with closing(sqlite3.connect(path)) as connection:
        yield lambda sql, *values: connection.execute(sql, values).fetchall()


def test_tokens_lead_to_their_sentences_and_texts(ask):
    assert ask(
        """SELECT id, sentences.position, tokens.position, word, lemma, head, space_after
        FROM tokens JOIN sentences USING (sentence_id) JOIN texts ON texts.text_id = tokens.text_id
        WHERE token_id IN (2, 3, 5, 6)"""
    ) == [
        ("a", 1, 2, "uyudu", "uyu", 0, 0),
        ("a", 1, 3, ".", None, 2, 1),
        ("a", 2, 2, "भाषा", None, 1, 1),
        ("b", 1, 1, "กิน", None, 0, 0),
    ]
    keys = ask("""SELECT "from", "table" FROM pragma_foreign_key_list('tokens')""")
    assert sorted(keys) == [("sentence_id", "sentences"), ("text_id", "texts")]
    assert ask("PRAGMA foreign_key_check") == []


def test_a_sentence_has_the_attributes_of_what_is_around_it(ask):
    assert ask("SELECT text, s_translation, div_type, u_who, u_start FROM sentences") == [
        ("Kediler uyudu.", "The cats slept.", "poem", None, None),
        ("हिन्दी भाषा", None, "chapter", None, None),
        ("กินข้าว", None, None, "A", 0.5),
    ]
    spans = ask("SELECT name, first_token, length, json_extract(attributes, '$.type') FROM spans")
    assert sorted(spans) == [("div", 1, 3, "poem"), ("div", 1, 5, "chapter"), ("u", 6, 2, None)]


def test_a_sentences_own_time_is_a_number(ask):
    assert ask("SELECT s_start FROM sentences WHERE s_start < 0.8") == [(0.75,)]


def test_a_field_that_is_called_like_a_column_keeps_its_value(ask):
    assert ask("SELECT tokens, tokens_, text_id_, rights_status, rights_licence FROM texts") == [
        (5, "many", 'x"; DROP TABLE texts', "open", "CC0"),
        (2, None, None, "unknown", None),
    ]


@pytest.mark.parametrize(
    ("words", "sentences"),
    [("KEDILER", [1]), ("kedi", [1]), ("slept", [1]), ("भाषा", [2]), ("भ", []), ("ข้าว", [3])],
)
def test_full_text_search_finds_whole_words_in_any_script(ask, words, sentences):
    found = ask("SELECT rowid FROM sentences_fts WHERE sentences_fts MATCH ?", words)
    assert [number for (number,) in found] == sentences


def test_the_ending_names_the_format_and_the_bytes_repeat(cli, corpus, tmp_path):
    cli("export", corpus.path, "--out", tmp_path / "one.sqlite")
    cli("export", corpus.path, "--format", "sqlite", "--out", tmp_path / "folder", "--split")
    stream = io.BytesIO()
    corpus.export(stream, "sqlite")
    assert stream.getvalue().startswith(b"SQLite format 3")
    assert stream.getvalue() == (tmp_path / "one.sqlite").read_bytes()
    assert stream.getvalue() == (tmp_path / "folder/corpus.sqlite").read_bytes()


def test_an_ending_that_is_no_formats_own_still_gives_tei_and_says_so(cli, corpus, tmp_path):
    assert "--format sqlite" in cli("export", corpus.path, "--out", tmp_path / "a.db").err
    assert b"<teiCorpus" in (tmp_path / "a.db").read_bytes()


def test_a_released_database_has_no_byte_of_an_uncleared_text(corpus):
    archive = io.BytesIO()
    corpus.release(archive, "sqlite")
    data = zipfile.ZipFile(archive).read("corpus.sqlite")
    assert b"Kediler" in data
    assert not any(word.encode() in data for word in ("ข้าว", "talk", "u_who"))


@pytest.fixture
def copy(corpus, tmp_path):
    return Corpus(shutil.copytree(corpus.path, tmp_path / "copy"))


def test_the_tables_are_made_where_an_erasure_reaches_them(cli, copy, tmp_path, monkeypatch):
    blocks_of = sqlite.blocks_of

    def erase_meanwhile(path):
        assert b"Kediler" in path.read_bytes()
        blocks = list(blocks_of(path))
        cli("erase", copy.path, "--where", "id=a", "--yes")
        assert not path.exists()
        return blocks

    monkeypatch.setattr(sqlite, "blocks_of", erase_meanwhile)
    with pytest.raises(CorpusmithError, match="erased while"):
        copy.export(tmp_path / "out.sqlite", "sqlite")
    assert not (tmp_path / "out.sqlite").exists()


def test_what_a_killed_export_left_goes_a_day_later(copy):
    for name in ("old", "new"):
        (copy.path / f".jobs/corpusmith-export-{name}").mkdir(parents=True)
    os.utime(copy.path / ".jobs/corpusmith-export-old", (0, 0))
    copy.export(io.BytesIO(), "sqlite")
    assert [path.name for path in copy.path.glob(".jobs/*")] == ["corpusmith-export-new"]


def test_too_many_columns_are_refused(cli, corpus, tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite, "MOST_COLUMNS", 2)
    refusal = cli("export", corpus.path, "--out", tmp_path / "a.sqlite", expect=1)
    assert "over 2 columns" in refusal.err
    assert not list(tmp_path.iterdir())


def test_parquet_has_a_row_for_each_token(cli, corpus, tmp_path, monkeypatch):
    arrow = pytest.importorskip("pyarrow.parquet")
    monkeypatch.setattr(parquet, "_TOKENS_IN_A_GROUP", 2)
    cli("export", corpus.path, "--out", tmp_path / "out.parquet")
    table = arrow.read_table(tmp_path / "out.parquet").to_pydict()
    assert table["word"] == [word for text in corpus.documents() for word in text.words]
    assert table["sentence"] == [1, 1, 1, 2, 2, 3, 3]
    assert table["head"] == [2, 0, 2, 0, 1, 0, 1]
    assert table["text_id"] == list("aaaaabb")
    assert table["div_type"] == ["poem"] * 3 + ["chapter"] * 2 + [None] * 2
    assert (table["u_start"][-1], table["u_end"][-1]) == (0.5, "soon")


def test_parquet_names_its_extra(cli, corpus, tmp_path, monkeypatch):
    monkeypatch.setattr(parquet, "find_spec", lambda name: None)
    assert "[parquet]" in cli("export", corpus.path, "--out", tmp_path / "a.parquet", expect=1).err
    assert not list(tmp_path.iterdir())
