"""A store that is damaged, read-only or on a network mount."""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path, PurePosixPath

import pytest

from corpusmith import Corpus
from corpusmith.storage import mounts
from corpusmith.storage import workspace as workspace_module

FORMAT_1 = Path(__file__).parents[1] / "releases" / "format-1.zip"
READER = """
import sys
from fastapi.testclient import TestClient
from corpusmith.cli.main import main
from corpusmith.storage.workspace import Workspace
from corpusmith.web.app import create_app

folder, out, word = sys.argv[1:]
for arguments in (
    ["query", folder, word], ["status", folder], ["verify", folder], ["rights", "status", folder],
    ["export", folder, "--out", f"{out}/corpus.xml"], ["backup", folder, "--out", f"{out}/copy"],
    ["release", folder, "--out", f"{out}/release"], ["build", folder],
    ["meta", "set", folder, "title=New", "--all"], ["erase", folder, "--where", "text=1", "--yes"],
    ["verify", folder, "--repair"], ["registrations", folder, "--forget", "a@example.org"],
):
    try:
        main(arguments)
    except SystemExit as exit:
        print("exit", exit.code or 0)
with TestClient(create_app(Workspace(folder)), "http://localhost") as client:
    print("pages", *(client.get(path).status_code for path in (f"/?q={word}", "/overview")))
    print("hits", client.get("/api/query", params={"q": word}).json()["total"])
"""


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path: path.read_bytes() for path in files if not path.name.endswith("-shm")}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    (folder / "text.txt").write_text("One small text.", encoding="utf-8")
    corpus = Corpus.create(folder / "corpus", "und")
    corpus.add(folder / "text.txt")
    corpus.build(workers=0)
    corpus.backup(folder / "closed")
    return folder / "closed"


def with_leftover_log(built, folder):
    """As a killed process leaves it: the grant is only in the log."""
    source = Corpus(shutil.copytree(built, folder.with_name("open")))
    source.rights.set("granted", where={})
    shutil.copytree(source.path, folder)
    assert (folder / "corpus.db-wal").stat().st_size
    return folder


def other_database(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE notes (line)")


DAMAGE = {
    "empty": lambda path: os.truncate(path, 0),
    "cut in the header": lambda path: os.truncate(path, 50),
    "cut in half": lambda path: os.truncate(path, path.stat().st_size // 2),
    "cut by a byte": lambda path: os.truncate(path, path.stat().st_size - 1),
    "text": lambda path: path.write_text("not a database\n" * 100),
    "other database": other_database,
}


@pytest.mark.parametrize(
    ("damage", "has_log"),
    [*((name, False) for name in DAMAGE), ("empty", True), ("cut in half", True)],
)
def test_a_damaged_store_is_named_and_left_as_it_is(built, tmp_path, cli, damage, has_log):
    folder = (with_leftover_log if has_log else shutil.copytree)(built, tmp_path / "corpus")
    DAMAGE[damage](folder / "corpus.db")
    before = contents(folder)
    for command in (["verify"], ["verify", "--repair"], ["build"], ["status"], ["query", "a"]):
        message = cli(command[0], folder, *command[1:], expect=1).err
        assert ("is damaged" in message, "from a backup" in message) == (True, True)
    assert contents(folder) == before


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
@pytest.mark.parametrize("kind", ["closed", "log", "log without its index", "format 1"])
def test_a_read_only_corpus_is_read_and_not_changed(built, tmp_path, tool, kind):
    folder, word = tmp_path / "corpus", "small"
    if kind == "format 1":
        shutil.unpack_archive(FORMAT_1, tmp_path)
        word = "köyde"
    elif kind == "closed":
        Corpus(with_leftover_log(built, tmp_path / "granted")).backup(folder)
    else:
        with_leftover_log(built, folder)
        if kind != "log":
            (folder / "corpus.db-shm").unlink()
    paths = [folder, *folder.rglob("*")]
    for path in paths:
        path.chmod(path.stat().st_mode & ~0o222)
    before = contents(folder)
    # Without this capability, root obeys the modes as anyone does.
    as_user = [tool("setpriv"), "--bounding-set", "-dac_override"] if os.geteuid() == 0 else []
    command = [*as_user, sys.executable, "-c", READER, folder, tmp_path, word]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    for path in paths:
        path.chmod(path.stat().st_mode | 0o200)
    lines = done.stdout.splitlines()
    codes = [line[-1] for line in lines if line.startswith("exit ")]
    assert "".join(codes) == "000000011111", done.stderr
    assert ("its last build is released" in done.stderr) == (kind == "format 1")
    assert done.stderr.count("is read-only, so it can be searched") == 5
    assert lines[-2:] == ["pages 200 200", f"hits {len(Corpus(tmp_path / 'copy').query(word))}"]
    assert contents(folder) == before
    assert all(path.stat().st_mode & 0o200 for path in (tmp_path / "copy").rglob("*"))


LINUX = (
    "/dev/a / ext4 rw 0 0\nnas:/x /mnt/our\\040nas nfs4 rw 0 0\nt /mnt/our\\040nas/t tmpfs rw 0 0"
)
MACOS = "/dev/disk3 on / (apfs, local)\n//me@nas/x on /mnt/our nas (smbfs, nodev, mounted by me)"


def test_the_deepest_mount_says_whether_a_folder_is_on_the_network():
    def kinds(table):
        folders = ("/mnt/our nas/c", "/mnt/our nas/t/c", "/mnt/our nasty", "/home/c")
        return [mounts.network_type(PurePosixPath(folder), table) for folder in folders]

    assert kinds(mounts.linux_mounts(LINUX)) == ["nfs4", "", "", ""]
    assert kinds(mounts.bsd_mounts(MACOS)) == ["smbfs", "smbfs", "", ""]


def test_a_network_mount_is_warned_of_once(built, tmp_path, monkeypatch, cli):
    monkeypatch.setattr(workspace_module, "network_file_system", lambda folder: "nfs4")
    folder = shutil.copytree(built, tmp_path / "corpus")
    messages = cli("query", folder, "small").err + cli("status", folder).err
    assert messages.count(f"Warning: {folder} is on a network mount (nfs4)") == 1
