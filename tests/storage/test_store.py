import shutil
import sqlite3

import pytest

from corpusmith.core.document import Document, Paragraph
from corpusmith.core.serialisation import pack
from corpusmith.storage import store as store_module
from corpusmith.storage.store import VERSION, Store
from corpusmith.storage.workspace import Workspace


@pytest.fixture
def next_version(tmp_path, monkeypatch):
    """An existing store, and the script that a later release would migrate it with."""
    Store(tmp_path / "corpus.db").remember("kept", "yes")
    schema = shutil.copytree(store_module._SCHEMA, tmp_path / "schema")
    (schema / str(VERSION + 1)).mkdir()
    monkeypatch.setattr(store_module, "_SCHEMA", schema)
    monkeypatch.setattr(store_module, "VERSION", VERSION + 1)
    return schema / str(VERSION + 1) / "01-more.sql"


def test_an_older_store_is_migrated_when_it_is_opened(tmp_path, next_version):
    next_version.write_text("CREATE TABLE more AS SELECT value FROM state WHERE name = 'kept';\n")
    assert Store(tmp_path / "corpus.db").scalar("SELECT value FROM more") == "yes"


def test_python_steps_follow_the_scripts_and_spare_a_new_store(tmp_path, next_version):
    next_version.write_text("CREATE TABLE more (value);\n")
    next_version.with_name("00-fill.py").write_text(
        "def migrate(store):\n"
        "    store.execute('INSERT INTO more VALUES (?)', (store.recall('kept').upper(),))\n"
    )
    assert Store(tmp_path / "corpus.db").scalar("SELECT value FROM more") == "YES"
    assert Store(tmp_path / "new.db").scalar("SELECT count(*) FROM more") == 0


def test_a_migration_that_fails_changes_nothing(tmp_path, next_version):
    next_version.write_text("DELETE FROM state WHERE name = 'kept';\nDROP TABLE absent;\n")
    with pytest.raises(sqlite3.OperationalError):
        Store(tmp_path / "corpus.db")
    next_version.write_text("")
    assert Store(tmp_path / "corpus.db").recall("kept") == "yes"


def test_a_snapshot_does_not_see_later_writes(tmp_path):
    reader, writer = Store(tmp_path / "corpus.db"), Store(tmp_path / "corpus.db")
    with reader.snapshot():
        before = reader.revision
        writer.remember("new", 1)
        assert (reader.revision, reader.recall("new")) == (before, None)
    assert reader.revision == before + 1


def test_table_work_is_part_of_the_transaction_around_it(tmp_path):
    store = Store(tmp_path / "corpus.db")
    state, before = store.tables.table("state"), store.revision

    def write():
        state.insert_all([{"name": name, "value": 1} for name in "abc"])
        state.upsert({"name": "a", "value": 2}, pk="name")
        state.update("b", {"value": 3})
        state.delete_where("name = ?", ["c"])

    with pytest.raises(KeyError), store.transaction():
        write()
        raise KeyError
    assert [*map(store.recall, "abc"), store.revision] == [None, None, None, before]
    with store.transaction():
        write()
    assert [*map(store.recall, "abc"), store.revision] == [2, 3, None, before + 1]


def test_a_copy_found_by_version_2_still_loses_the_name_of_an_erased_original(
    tmp_path, monkeypatch
):
    with monkeypatch.context() as patch:
        patch.setattr("corpusmith.storage.store.VERSION", 2)
        old = Store(tmp_path / "corpus.db", is_new=True)
    old.connection.executescript(
        """INSERT INTO texts VALUES (1, 'a', 'file', '', 28, ''), (2, 'b', 'file', '', 28, '');
        INSERT INTO signatures VALUES (-7, 1, '', ''), (9, 2, '', '');
        INSERT INTO signature_hashes VALUES (-7, x'01', x'02', x'03', x'04', x'05');
        INSERT INTO originals VALUES (-7);
        INSERT INTO copies VALUES (9, -7, TRUE);
        INSERT INTO witnesses VALUES (9, -7);
        INSERT INTO results VALUES (3, 2, 'settings', 'input', NULL, 0);
        INSERT INTO drops VALUES (2, 3, 'duplicate', 'of a', NULL);"""
    )
    old.close()
    new = Store(old.path)
    assert new.execute("SELECT * FROM signature_hashes").fetchall() == [(1, b"\1", b"\2", b"\4")]
    outcome = "SELECT detail, settings FROM drops JOIN results USING (text, stage)"
    assert new.execute(outcome).fetchall() == [("of a", "settings")]
    new.execute("DELETE FROM texts WHERE id = 1")
    assert new.execute(outcome).fetchall() == [("", "")]
    assert not new.scalar("SELECT count(*) FROM signature_hashes")


def test_contents_are_read_in_the_order_asked_while_the_reader_writes(tmp_path, monkeypatch):
    monkeypatch.setattr("corpusmith.storage.texts._READ_BYTES", 100)
    texts = Workspace.create(tmp_path / "corpus", "tr").texts
    contents = [pack(Document(paragraphs=[Paragraph(f"metin {n}")])) for n in range(30)]
    with texts.store.transaction():
        ids = [texts.add(own.digest, own, "file", ())[0] for own in contents]
    asked = [(text, own.digest) for text, own in zip(ids, contents, strict=True)][::-1]
    found = []
    for data in texts.each_packed([(ids[0], "removed"), *asked]):
        with texts.store.transaction():
            texts.store.remember("read", len(found))
        found.append(data)
    assert found == [b"", *(own.data for own in contents[::-1])]


def test_rows_of_any_number_are_inserted_by_a_few_statements(tmp_path, monkeypatch):
    """Each distinct statement keeps a copy of its values, which may be many megabytes of texts."""
    store, statements = Store(tmp_path / "corpus.db"), set()
    store.execute("CREATE TEMP TABLE numbers (value)")
    execute, counts = store.execute, [*range(40), 1500]
    monkeypatch.setattr(store, "execute", lambda sql, row: statements.add(sql) or execute(sql, row))
    for count in counts:
        store.insert("INSERT INTO numbers", [(number,) for number in range(count)])
    found = [number for (number,) in execute("SELECT value FROM numbers ORDER BY rowid")]
    assert found == [number for count in counts for number in range(count)]
    assert len(statements) <= 10
