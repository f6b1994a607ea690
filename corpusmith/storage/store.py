"""The connection to corpus.db, its transactions and its migrations.

Each numbered folder under ``schema/`` takes the store from the version before to that one.
A released folder is never changed. Its ``NN-topic.sql`` scripts run in the order of their names.
A step that SQL cannot do, such as reading packed texts, is a file ``NN-topic.py`` with a function
``migrate(store)``. These steps run after the scripts of all versions, so that they may use the
package's present code, and not at all for a new store. The whole migration is one transaction.
"""

import atexit
import logging
import runpy
import sqlite3
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any
from weakref import WeakSet

from corpusmith.core.errors import BusyError, check_version
from corpusmith.storage.errors import ReadOnlyError, is_refused_write
from corpusmith.storage.store_file import (
    WAIT_SECONDS,
    ReadOnlyFile,
    check_writable_store,
    is_writable,
)

if TYPE_CHECKING:
    from sqlite_utils import Database

logger = logging.getLogger(__name__)

VERSION = 3
_PAGE_BYTES = 16_384
_ROWS_AT_ONCE = 512
_SCHEMA = Path(__file__).parent / "schema"
_STORES: WeakSet["Store"] = WeakSet()


@atexit.register
def _close_all() -> None:
    """Folds the log into corpus.db. A command collects no garbage while its modules are cleared."""
    for store in list(_STORES):
        store.close()


def now() -> str:
    """The time as the store records it."""
    return datetime.now(UTC).isoformat(timespec="seconds")


class Store:
    """A corpus's SQLite database. Threads may share it: each gets a connection of its own.

    Opening it migrates an older store, and refuses a newer or a damaged one. One that this user
    cannot write is opened for reading, and left as it is. It is in write-ahead mode, so
    readers never wait for a writer. Every write belongs in a ``transaction``, which raises
    ``revision``: caches rely on that to notice a change.
    """

    def __init__(self, path: Path, *, is_new: bool = False) -> None:
        """With ``is_new``, an empty file is the start of a store and no damage."""
        self.path = path
        self._local = threading.local()
        self._read_only: ReadOnlyFile | None = None
        _STORES.add(self)
        if path.exists() and not is_new:
            if is_writable(path):
                check_writable_store(path)
            else:
                self._read_only = ReadOnlyFile(path, VERSION, lambda copy: Store(copy).close())
        self._migrate()

    @property
    def is_read_only(self) -> bool:
        return self._read_only is not None

    @property
    def connection(self) -> sqlite3.Connection:
        connection: sqlite3.Connection | None = getattr(self._local, "connection", None)
        if self._read_only:
            is_reading = connection is not None and connection.in_transaction
            state = self._local.state if is_reading else self._read_only.state()
            if connection is None or state != self._local.state:
                connection = self._local.connection = self._read_only.connect()
                self._local.state = state
        elif connection is None:
            connection = sqlite3.connect(self.path, timeout=WAIT_SECONDS, isolation_level=None)
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA synchronous = NORMAL")
            self._local.connection = connection
        return connection

    @property
    def tables(self) -> "Database":
        """This thread's connection, for table work through sqlite-utils.

        Its writes join an open ``transaction`` and never commit it. Outside one, like ``execute``,
        they take effect at once and make no revision. The library is slow to import, so nothing
        that a query needs may use this.
        """
        from sqlite_utils import Database

        # Neither a pragma nor an installed plugin may change how the connection behaves.
        return Database(self.connection, recursive_triggers=False, execute_plugins=False)

    def execute(self, sql: str, values: Sequence[object] = ()) -> sqlite3.Cursor:
        try:
            return self.connection.execute(sql, values)
        except sqlite3.OperationalError as error:
            if is_refused_write(error):
                raise ReadOnlyError(self.path.parent) from None
            raise

    def execute_many(self, sql: str, rows: Iterable[Sequence[object]]) -> sqlite3.Cursor:
        return self.connection.executemany(sql, rows)

    def insert(self, into: str, rows: Sequence[Sequence[object]], conflict: str = "") -> None:
        """Run ``into VALUES (...), (...) conflict``: quicker than a statement a row.

        A connection keeps its recent statements, each with a copy of its last values. So that they
        are few, their numbers of rows are powers of two.
        """
        done = 0
        while left := len(rows) - done:
            some = rows[done : done + min(1 << left.bit_length() - 1, _ROWS_AT_ONCE)]
            marks = ", ".join([f"({', '.join('?' * len(some[0]))})"] * len(some))
            self.execute(f"{into} VALUES {marks} {conflict}", list(chain.from_iterable(some)))
            done += len(some)

    def scalar(self, sql: str, values: Sequence[object] = ()) -> Any:
        """The first value of the first row, or None."""
        row = self.execute(sql, values).fetchone()
        return None if row is None else row[0]

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Write all or nothing. Inside another transaction, it is part of that one."""
        self.check_writable()
        connection = self.connection
        if connection.in_transaction:
            yield
            return
        connection.execute("BEGIN IMMEDIATE")
        try:
            changes = connection.total_changes
            yield
            if connection.total_changes != changes:
                connection.execute("UPDATE state SET value = value + 1 WHERE name = 'revision'")
            connection.commit()
        except BaseException:
            connection.rollback()
            raise

    def check_writable(self) -> None:
        if self.is_read_only:
            raise ReadOnlyError(self.path.parent)

    @contextmanager
    def caching(self, table: str) -> Iterator[None]:
        """A transaction for a table of figures that can be worked out again.

        In a read-only store they go to a temporary table, which hides the stored one.
        """
        if not self.is_read_only:
            with self.transaction():
                yield
            return
        if not self.scalar("SELECT 1 FROM sqlite_temp_master WHERE name = ?", (table,)):
            schema = self.scalar("SELECT sql FROM sqlite_master WHERE name = ?", (table,))
            self.execute(schema.replace("CREATE", "CREATE TEMP", 1))
            self.execute(f"INSERT INTO temp.{table} SELECT * FROM main.{table}")
        yield

    def clear_deleted(self, advice: str) -> None:
        """Rewrite the file and empty the log, where deleted rows and their old versions linger.

        ``advice`` says how to finish, should a reader hold on to the log.
        """
        self.execute("VACUUM")
        if self.scalar("PRAGMA wal_checkpoint(TRUNCATE)"):
            raise BusyError(
                "The data is deleted, but a long export or query keeps an old copy of the store "
                f"open. When it has ended, {advice}."
            )

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Read the store as it is now, whatever other processes write meanwhile."""
        connection = self.connection
        if connection.in_transaction:
            yield
            return
        connection.execute("BEGIN")
        try:
            yield
        finally:
            connection.rollback()

    @property
    def revision(self) -> int:
        """Grows with every transaction that changes something, in any process."""
        return int(self.recall("revision"))

    def recall(self, name: str) -> Any:
        """A value of the table ``state``, or None."""
        return self.scalar("SELECT value FROM state WHERE name = ?", (name,))

    def remember(self, name: str, value: str | int) -> None:
        """Set a value of the table ``state``. An equal value leaves ``revision`` as it is."""
        if self.recall(name) != value:
            with self.transaction():
                self.execute("REPLACE INTO state VALUES (?, ?)", (name, value))

    def close(self) -> None:
        """Close this thread's connection; the next use opens another."""
        if connection := self._local.__dict__.pop("connection", None):
            connection.close()

    def _migrate(self) -> None:
        found = self.scalar("PRAGMA user_version")
        check_version(self.path, found, VERSION)
        if found == VERSION:
            return
        logger.info("Migrating %s from version %d to %d", self.path, found, VERSION)
        # It takes effect only in a new store. A packed text would leave much of a small page empty.
        self.execute(f"PRAGMA page_size = {_PAGE_BYTES}")
        self.execute("PRAGMA journal_mode = WAL")
        with self.transaction():
            # Read again under the lock: another process may have migrated meanwhile.
            found = self.scalar("PRAGMA user_version")
            for script in _steps(found, "*.sql"):
                for statement in _statements(script):
                    self.execute(statement)
            for step in _steps(found, "[0-9]*.py") if found else ():
                runpy.run_path(str(step))["migrate"](self)
            self.execute(f"PRAGMA user_version = {VERSION}")


def _steps(found: int, pattern: str) -> Iterator[Path]:
    for version in range(found + 1, VERSION + 1):
        yield from sorted((_SCHEMA / str(version)).glob(pattern))


def _statements(script: Path) -> Iterator[str]:
    # executescript() would commit first, and so lose the migration's all-or-nothing.
    statement = ""
    for line in script.read_text(encoding="utf-8").splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
