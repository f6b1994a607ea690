"""What is erased or forgotten is in no file of the folder. All of it has "zqz" in it."""

import gzip
import re
import sqlite3
import time
from contextlib import closing
from dataclasses import replace
from email import message_from_bytes

import pytest

from corpusmith import Corpus
from corpusmith.core.serialisation import unpack
from corpusmith.lexicography.dictionary.entries import DictionaryEntry
from corpusmith.lexicography.service import dictionary
from corpusmith.query.service.searcher import definitions
from corpusmith.rights.service import registrations
from corpusmith.storage.removed_blocks import removed_blocks
from corpusmith.storage.workspace import Workspace
from corpusmith.web.releases import Archives

TABLE = """\
id,title,author,text
zqzid,Zqztitle é,Ann Zqzauthor,The zqzword was written down in one long sentence here.
kept,Kepttitle,Bo Other,Another piece stays where it is.
"""


def traces(folder):
    """The files with the marker: as they are, unzipped, or in the store's packed texts."""
    contents = {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
    contents |= {
        name: gzip.decompress(data) for name, data in contents.items() if name[-3:] == ".gz"
    }
    with closing(sqlite3.connect(folder / "corpus.db")) as store:
        packed = [unpack(data) for (data,) in store.execute("SELECT data FROM contents")]
    contents["packed"] = repr(packed).encode()
    return sorted(name for name, data in contents.items() if re.search(b"(?i)zqz", data))


@pytest.fixture
def corpus(tmp_path):
    (tmp_path / "texts.csv").write_text(TABLE, encoding="utf-8")
    corpus = Corpus.create(tmp_path / "corpus", "und")
    corpus.add(tmp_path / "texts.csv")
    corpus.build(workers=0)
    return corpus


def test_nothing_that_quotes_an_erased_text_keeps_it(corpus, cli, tmp_path):
    workspace, rights = Workspace(corpus.path), corpus.rights
    covers = {"author": ["ann zqzauthor", "Bo Other"]}
    rights.save_holder("Press", {"email": "a@press.test", "notes": "on Zqztitle é"}, cover=covers)
    rights.letters()
    corpus.metadata.set({"title": "Zqzrenamed"}, where={"id": "zqzid"})
    corpus.define_subcorpus("hers", {"author": "Ann Zqzauthor"})
    corpus.define_subcorpus("both", {"id": ["zqzid", "kept"]})
    examples = ("The zqzword was written down in one long sentence here.", "It is written.")
    dictionary.accept(workspace, [replace(DictionaryEntry("written"), examples=examples)])
    dictionary.dismiss(workspace, ["zqzword", "piece"])
    rights.set("withdrawn", holder="Press")
    assert {"packed", "corpus.db-wal"} <= set(traces(corpus.path))

    said = cli("erase", corpus.path, "--where", "id=zqzid", "--yes").err
    assert traces(corpus.path) == []
    assert "and go too: 1\n  hers" in said
    assert "words in the dictionary that no other text has: written" in said
    assert definitions(workspace) == {"both": {"id": ["kept"]}}
    assert dictionary.dictionary_entries(workspace)[0].examples == ("It is written.",)
    assert dictionary.dismissed_words(workspace) == {"piece"}
    letter = rights.attachment(rights.holder("Press").contacts[0].letter)
    body = message_from_bytes(letter).get_payload(decode=True).decode()
    assert re.search(r"\[erased\]\s+Kepttitle", body)

    (tmp_path / "later.txt").write_text("Quite new words by the same hand.", encoding="utf-8")
    corpus.add(tmp_path / "later.txt", fields={"author": "Ann ZQZauthor"})
    corpus.build(workers=0)
    assert len(corpus.query("hand")) == 0, "the cover goes on barring"


def test_an_erased_page_leaves_no_removed_block_and_no_address_with_its_duplicate(tmp_path):
    story = "<p>The ferry left before dawn, and nobody had thought to wake the cook.</p>" * 2
    (tmp_path / "a-zqz.html").write_text(f"<nav>Zqzmenu</nav><article>{story}</article>")
    (tmp_path / "b.html").write_text(f"<article>{story}</article>")
    corpus = Corpus.create(tmp_path / "corpus", "und")
    corpus.add(tmp_path / "a-zqz.html", tmp_path / "b.html")
    corpus.build(workers=0)
    store = Workspace(corpus.path).store
    assert "Zqzmenu" in [block.paragraph for block in removed_blocks(store, 1)]
    corpus.erase(where={"text": "1"})
    assert (removed_blocks(store, 1), traces(corpus.path)) == ([], [])


def test_saved_queries_that_stay_and_tell_of_an_erased_text_are_named(corpus):
    corpus.queries.save("goes", "zqzword")
    corpus.queries.save("by word", '"zqzword|piece"')
    corpus.queries.save("by value", "[]", where={"id": ["zqzid", "kept"]})
    corpus.queries.save("harmless", "[]")
    assert corpus.erase(where={"id": "zqzid"}).remains == (
        "saved queries with a word or value that no other text has: by value, by word",
    )


def test_a_forgotten_registration_is_in_no_file_while_the_store_is_open(corpus, cli):
    server = Workspace(corpus.path)
    terms = registrations.Terms.of(server)
    for email in ("Ézqz@example.org", "other@example.org"):
        registrations.register(server, terms, email.partition("@")[0], email, "", "")
    assert traces(corpus.path).count("corpus.db-wal")
    corpus.erase(where={"id": "zqzid"})
    cli("registrations", corpus.path, "--forget", "ézqz@example.org")
    assert traces(corpus.path) == []
    assert [one.name for one in registrations.list_registrations(server)] == ["other"]


def test_a_server_deletes_its_prepared_release_after_an_erasure(corpus, monkeypatch):
    monkeypatch.setattr("corpusmith.web.releases._CHECK_SECONDS", 0.02)
    corpus.rights.set("granted", where={})
    with closing(Archives(Workspace(corpus.path))) as archives:
        archive = archives.archive("text")
        assert archive.exists()
        corpus.erase(where={"id": "zqzid"})
        deadline = time.monotonic() + 30
        while archive.exists() and time.monotonic() < deadline:
            time.sleep(0.02)
        assert not archive.exists()
