"""Open files and odd names, under the rules of Windows."""

import mmap
import threading
import unicodedata
import zipfile

import pytest

from corpusmith import BusyError, Corpus, InputError
from corpusmith.core import files
from corpusmith.core.errors import explain_os_error
from corpusmith.core.file_names import is_same_file, last_part, portable_name
from corpusmith.core.files import remove, wipe, write_atomically
from corpusmith.core.settings.toml import parse_toml
from corpusmith.query.service import index
from corpusmith.storage.service.backup_archive import unpack_archive

pytestmark = pytest.mark.usefixtures("windows")


@pytest.fixture
def table(tmp_path):
    (tmp_path / "table.csv").write_bytes(b"old")
    return tmp_path / "table.csv"


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(files, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(index, "_PURGE_SECONDS", 0)


@pytest.fixture
def corpus(tmp_path):
    (tmp_path / "in.vrt").write_bytes(b'<text id="a">\nzzgone\n</text>\n<text>\nstays\n</text>\n')
    corpus = Corpus.create(tmp_path / "corpus", "und")
    corpus.add(tmp_path / "in.vrt", columns=["word"])
    corpus.build(workers=0)
    return corpus


def test_the_rules_hold(table):
    with table.open("rb") as file:
        mapping = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        with pytest.raises(PermissionError):
            table.parent.rename(table.parent.with_name("moved"))
    with mapping, pytest.raises(PermissionError):
        table.unlink()
    table.with_name("TABLE.csv").write_text("a\n")
    assert table.read_bytes() == b"a\r\n"
    with pytest.raises(OSError, match="Invalid argument"):
        table.with_name("why?").write_bytes(b"")


def test_a_file_is_replaced_once_its_reader_has_closed_it(table):
    threading.Timer(0.2, table.open("rb").close).start()
    write_atomically(table, "new\n")
    assert table.read_bytes() == b"new\n"


def test_a_file_that_stays_open_is_named_and_kept(table, impatient):
    with table.open("rb"), pytest.raises(PermissionError) as raised:
        write_atomically(table, "new")
    said = explain_os_error(raised.value)
    assert said.startswith(f"{table}: ")
    assert "close it there" in said
    assert [path.read_bytes() for path in table.parent.iterdir()] == [b"old"]


def test_read_only_files_are_removed(table):
    table.chmod(0o444)
    remove(table.parent)
    assert not table.parent.exists()


def test_wiping_empties_an_open_file_and_names_a_mapped_one(table, impatient):
    with table.open("rb") as file:
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ):
            assert wipe(table.parent) == [table]
        assert wipe(table.parent) == []
        assert table.read_bytes() == b""


def test_an_erasure_that_held_hits_obstruct_says_so_and_is_finished_later(corpus, monkeypatch):
    hits = corpus.query("stays")
    with monkeypatch.context() as patch:
        patch.setattr(index, "_PURGE_SECONDS", 0)
        with pytest.raises(BusyError, match="may hold erased text"):
            corpus.erase(where={"id": "a"})
    assert len(hits) == 1
    del hits
    corpus.build(workers=0)
    assert not any(b"zzgone" in path.read_bytes() for path in corpus.path.glob("index/*"))


@pytest.mark.parametrize(
    "name", ["con", "AUX.txt", "nul .x", "com¹", "a:b", "a.", "a ", ".. ", "?"]
)
def test_a_portable_name_can_be_written(tmp_path, name):
    (tmp_path / portable_name(name)).write_bytes(b"x")
    assert [path.name for path in tmp_path.iterdir()] == [portable_name(name)] != [name]


def test_a_backup_from_another_system_is_unpacked_whole_or_refused(tmp_path):
    def unpack(out, *names):
        with zipfile.ZipFile(tmp_path / "backup.zip", "w") as archive:
            for name in ("corpus.toml", "corpus.db", *names):
                archive.writestr(f"c/{name}", name)
        unpack_archive(tmp_path / "backup.zip", tmp_path / out, "backup.zip")
        return {path.name for path in (tmp_path / out / "audio").iterdir()}

    assert unpack("one", "audio/aux.wav", "audio/10:30.wav") == {"_aux.wav", "10%3A30.wav"}
    with pytest.raises(InputError, match="whose name is the same"):
        unpack("two", "audio/a.wav", "audio/A.wav")


def test_a_text_is_named_alike_however_its_file_name_is_composed(corpus, tmp_path):
    path = tmp_path / unicodedata.normalize("NFD", "Göç.vrt")
    path.write_bytes(b"<text>\nnewcomer\n</text>\n")
    corpus.add(path, columns=["word"])
    corpus.build(workers=0)
    assert len(corpus.query('"newcomer" :: match.text_id = "Göç"')) == 1
    assert last_part(r"C:\texts\Göç.vrt") == last_part(str(path))


def test_two_names_of_one_file_are_known(table):
    table.with_name("other").hardlink_to(table)
    assert is_same_file(table, table.with_name("other"))
    assert not is_same_file(table, table.with_name("absent"))


def test_a_path_that_is_too_long_is_said_to_be():
    error = FileNotFoundError(2, "No such file or directory", "C:\\" + "folder\\" * 40)
    assert "too long for Windows" in explain_os_error(error)


@pytest.mark.parametrize("path", [r"C:\Users\me", r"D:\audio"])
def test_backslashes_in_settings_get_advice(tmp_path, path):
    with pytest.raises(InputError, match="single quotes"):
        parse_toml(tmp_path / "corpus.toml", f'audio_folder = "{path}"')
