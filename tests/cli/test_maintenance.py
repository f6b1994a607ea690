import gc
import gzip
import json
import shutil
import sqlite3
from contextlib import closing

import pytest

import corpusmith
from corpusmith.core.compression import decompress
from corpusmith.demo.site import render_site, serving
from corpusmith.storage.texts import Stage

STORKS = "leylekler"


@pytest.fixture(scope="module")
def site():
    with serving(render_site()) as port:
        yield f"http://127.0.0.1:{port}/"


@pytest.fixture(scope="module")
def crawled(tmp_path_factory, site):
    corpus = corpusmith.Corpus.create(tmp_path_factory.mktemp("upkeep") / "corpus", "und")
    corpus.crawl(site, delay=0)
    corpus.build(workers=0)
    return corpus


@pytest.fixture
def corpus(crawled, tmp_path, cli):
    cli("backup", crawled.path, "--out", tmp_path / "copy")
    return corpusmith.Corpus(tmp_path / "copy")


def test_a_backup_is_the_same_corpus_with_its_latest_edits(crawled, tmp_path, cli):
    cli("rights", "set", crawled.path, "granted", "--where", "date=2004")
    cli("backup", crawled.path, "--out", tmp_path / "copy")
    copy = corpusmith.Corpus(tmp_path / "copy")
    assert list(copy.documents()) == list(crawled.documents())
    assert copy.select(where={"rights": "granted"}).texts == 1
    assert "sound" in cli("verify", copy.path).err


def test_a_backup_overwrites_nothing(corpus, crawled, cli):
    assert "exists already" in cli("backup", crawled.path, "--out", corpus.path, expect=2).err
    assert "inside" in cli("backup", corpus.path, "--out", corpus.path / "x", expect=2).err


def test_a_damaged_index_is_found_and_rebuilt(corpus, cli):
    expected = cli("query", corpus.path, "bir", "--format", "dump").out
    segment = max((corpus.path / "index").iterdir(), key=lambda path: path.stat().st_size)
    data = bytearray(segment.read_bytes())
    data[len(data) // 2] ^= 0xFF
    # Windows lets nobody write anew a file that the query above still has mapped.
    gc.collect()
    with segment.open("r+b") as file:
        file.write(data)
    assert segment.name in cli("verify", corpus.path, expect=1).out
    cli("verify", corpus.path, "--repair")
    cli("verify", corpus.path)
    assert cli("query", corpus.path, "bir", "--format", "dump").out == expected


def damage(corpus, stage):
    corpus._workspace.store.execute(
        """UPDATE contents SET data = substr(data, 1, 40) WHERE (text, digest) =
        (SELECT text, digest FROM results JOIN texts ON id = text
        WHERE stage = ? AND key LIKE ?)""",
        (stage, f"%{STORKS}"),
    )


def test_damaged_annotation_is_made_again(corpus, crawled, cli):
    damage(corpus, Stage.ANNOTATE)
    assert STORKS in cli("verify", corpus.path, expect=1).out
    cli("verify", corpus.path, "--repair")
    assert list(corpus.documents()) == list(crawled.documents())


def test_a_damaged_page_is_taken_from_the_crawl_again(corpus, crawled, cli):
    damage(corpus, Stage.ORIGINAL)
    cli("verify", corpus.path, "--repair")
    assert list(corpus.documents()) == list(crawled.documents())


def test_a_withdrawn_text_is_listed_as_dropped_without_its_words(corpus, cli):
    def drops():
        lines = cli("dropped", corpus.path, "--text", "--json").out.splitlines()
        return [json.loads(line)["text"] for line in lines]

    before = drops()
    assert any(before)
    cli("rights", "set", corpus.path, "withdrawn", "--all")
    assert drops() == [""] * len(before)


def test_a_damaged_original_is_named_as_lost(corpus, cli):
    shutil.rmtree(corpus.path / "crawl")
    damage(corpus, Stage.ORIGINAL)
    assert "crawl it again" in cli("verify", corpus.path, "--repair", expect=1).out
    assert corpus.status().dropped["damaged"] == 1


def test_erasing_leaves_no_trace_and_the_page_is_not_crawled_again(corpus, site, cli):
    with closing(sqlite3.connect(corpus.path / "corpus.db")) as store:
        sql = "SELECT data FROM contents JOIN texts ON id = text WHERE key LIKE ?"
        packed = [data for (data,) in store.execute(sql, (f"%{STORKS}",))]
    assert b"habercisi" in decompress(packed[-1][1:])
    cli("rights", "set", corpus.path, "withdrawn", "--where", "date=2004")
    cli("erase", corpus.path, "--where", "rights=withdrawn", "--yes")

    for path in filter(lambda path: path.is_file(), corpus.path.rglob("*")):
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        assert b"habercisi" not in data, path
        assert not any(blob[20:60] in data for blob in packed), path
    corpus.crawl(f"{site}arsiv/{STORKS}", site, delay=0)
    corpus.build(workers=0)
    assert len(corpus.query("habercisi")) == 0
    assert len(corpus.query("mozaik")) > 0


def test_erasing_asks_first_and_points_out_copies(corpus, site, cli):
    where = f"url={site}gundem/kutuphane"
    asked = cli("erase", corpus.path, "--where", where, expect=1).err
    assert "gar-kutuphanesi" in asked and "Nothing has been erased" in asked
    assert len(corpus.query("vagon")) == 1
    cli("erase", corpus.path, "--where", where, "--with-duplicates", "--yes")
    corpus.build(workers=0)
    assert len(corpus.query("vagon")) == 0
    assert json.loads(cli("status", corpus.path, "--json").out)["fetched"] == 8


def test_erasing_needs_a_condition(corpus, cli):
    assert "Say which texts" in cli("erase", corpus.path, "--yes", expect=2).err


def test_python_erases_only_what_is_confirmed(corpus, site):
    where, shown = {"url": f"{site}gundem/kutuphane"}, []
    assert corpus.erase(where=where, confirm=shown.append).texts == ()
    assert len(corpus.query("vagon")) == 1
    erased = corpus.erase(where=where)
    assert [erased] == shown
    assert erased.texts == (where["url"],) and "gar-kutuphanesi" in erased.duplicates[0]
    assert len(corpus.query("vagon")) == 0


def test_python_lists_drops_by_a_reason_that_status_names(corpus):
    for reason, count in corpus.status().dropped.items():
        assert sum(drop.paragraph is None for drop in corpus.dropped(reason)) == count
    assert any("vagon" in corpus.dropped_text(drop) for drop in corpus.dropped())
    with pytest.raises(corpusmith.UsageError, match="Nothing was dropped"):
        corpus.dropped("too good")
