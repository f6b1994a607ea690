"""The file corpus.db: whether it is a store at all, and how to read one that cannot be written.

Only SQLite opens the file of a writable store: under POSIX, closing any other descriptor of it
would release the locks of all this process's connections.
"""

import os
import shutil
import sqlite3
import threading
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from corpusmith.storage.errors import DamagedStoreError

WAIT_SECONDS = 60
_TABLES = {"texts", "results", "contents", "state"}
_FRAME_HEADER_BYTES = 24


def is_writable(path: Path) -> bool:
    """SQLite needs to write the log beside the file too."""
    beside = [log_of(path), path.with_name(f"{path.name}-shm")]
    return all(os.access(one, os.W_OK) or not one.exists() for one in [path.parent, path, *beside])


def log_of(path: Path) -> Path:
    """The write-ahead log. It has the latest changes, and is left behind by a killed process."""
    return path.with_name(f"{path.name}-wal")


def check_writable_store(path: Path) -> None:
    """Refuse a file that is no whole store, and leave it and its log as they are."""
    _check_not_empty(path)
    # Closing a connection that can write would move the log into the damaged file.
    with closing(connect(path, "mode=ro" if _size(log_of(path)) else "mode=rw")) as connection:
        _check(connection, path, path)


def connect(path: Path, options: str) -> sqlite3.Connection:
    # With an empty authority, so that the server of a Windows share is part of the path.
    address = path.absolute().as_uri().removeprefix("file:")
    address = address if address.startswith("///") else f"//{address}"
    return sqlite3.connect(
        f"file:{address}?{options}", timeout=WAIT_SECONDS, isolation_level=None, uri=True
    )


class ReadOnlyFile:
    """Gives connections to a store that this user cannot write, and writes nothing beside it.

    Without a log the file is read in place, as an immutable one. Otherwise, and if it has to be
    migrated, a temporary copy may be needed. Its owner may still change it: ``state`` then differs,
    and a connection has to be made anew.
    """

    def __init__(self, path: Path, version: int, migrate: Callable[[Path], None]) -> None:
        self._path, self._version, self._migrate = path, version, migrate
        self._lock = threading.Lock()
        self._copy: tuple[object, TemporaryDirectory[str]] | None = None

    def state(self) -> object:
        status = self._path.stat()
        return status.st_mtime_ns, status.st_size, _size(log_of(self._path))

    def connect(self) -> sqlite3.Connection:
        _check_not_empty(self._path)
        if connection := self._in_place():
            return connection
        with self._lock:
            state = self.state()
            if self._copy is None or self._copy[0] != state:
                self._copy = state, self._copied()
            return connect(Path(self._copy[1].name, self._path.name), "mode=ro&immutable=1")

    def _in_place(self) -> sqlite3.Connection | None:
        has_log = _size(log_of(self._path)) > 0
        if has_log and not self._path.with_name(f"{self._path.name}-shm").exists():
            return None
        connection = connect(self._path, "mode=ro" if has_log else "mode=ro&immutable=1")
        try:
            if _check(connection, self._path, self._path) >= self._version:
                return connection
        except sqlite3.OperationalError:
            # The log's index cannot be used without writing to it.
            pass
        except DamagedStoreError:
            connection.close()
            raise
        connection.close()
        return None

    def _copied(self) -> TemporaryDirectory[str]:
        folder = TemporaryDirectory(prefix="corpusmith-", ignore_cleanup_errors=True)
        copy = Path(folder.name, self._path.name)
        shutil.copyfile(self._path, copy)
        if _size(log_of(self._path)):
            shutil.copyfile(log_of(self._path), log_of(copy))
        with closing(connect(copy, "mode=rw")) as connection:
            _check(connection, copy, self._path)
        self._migrate(copy)
        return folder


def _check_not_empty(path: Path) -> None:
    # SQLite would take an empty file for a new database, and delete its log.
    if not _size(path):
        raise DamagedStoreError(path, "it is empty")


def _check(connection: sqlite3.Connection, file: Path, name: Path) -> int:
    """Return the store's version."""
    try:
        connection.execute("BEGIN")
        tables = {table for (table,) in connection.execute("SELECT name FROM sqlite_master")}
        version, pages, page_size = (
            int(connection.execute(f"PRAGMA {pragma}").fetchone()[0])
            for pragma in ("user_version", "page_count", "page_size")
        )
        logged = _size(log_of(file)) // (page_size + _FRAME_HEADER_BYTES)
        is_cut = logged + _size(file) // page_size < pages
        connection.rollback()
    except sqlite3.OperationalError:
        raise
    except sqlite3.DatabaseError as error:
        is_foreign = error.sqlite_errorname == "SQLITE_NOTADB"
        fault = "it is not a database" if is_foreign else "it is cut short or overwritten"
        raise DamagedStoreError(name, fault) from None
    if is_cut:
        raise DamagedStoreError(name, "it is cut short")
    if version < 1 or not tables >= _TABLES:
        raise DamagedStoreError(name, "it is a database, but not that of a corpus")
    return version


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except FileNotFoundError:
        return 0
