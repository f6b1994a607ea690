import shutil
import sqlite3

import pytest

from corpusmith.storage import store as store_module
from corpusmith.storage.store import VERSION, Store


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
