"""The errors of the database, for the command line and the web application to catch and explain."""

import sqlite3
from pathlib import Path

from corpusmith.core.errors import CorpusmithError, InputError

DatabaseError = sqlite3.DatabaseError

_RESTORE = "Restore it from a backup."
_READ_ONLY = (
    "is read-only, so it can be searched, served, exported, verified and backed up, but not "
    'changed. To work on it, make a copy with "corpusmith backup".'
)


class DamagedStoreError(InputError):
    """corpus.db is empty, cut short or some other file."""

    def __init__(self, path: Path, fault: str) -> None:
        super().__init__(path, f"is damaged: {fault}. Nothing has been changed. {_RESTORE}")


class ReadOnlyError(CorpusmithError, sqlite3.OperationalError):
    """A write to a corpus that may only be read. It can be caught as SQLite's own refusal is."""

    sqlite_errorname = "SQLITE_READONLY"

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)

    def __str__(self) -> str:
        return f"{self.args[0]} {_READ_ONLY}"


def is_refused_write(error: DatabaseError) -> bool:
    return getattr(error, "sqlite_errorname", "").startswith("SQLITE_READONLY")


def explain_database_error(error: DatabaseError) -> str:
    """Tell a passing fault, such as a full disk or a lock, from damage."""
    if isinstance(error, CorpusmithError):
        return str(error)
    if is_refused_write(error):
        return f"The corpus {_READ_ONLY}"
    if isinstance(error, sqlite3.OperationalError):
        return f"corpus.db: {error}. Nothing is lost: mend the cause and run the command again."
    return f"corpus.db is damaged: {error}. {_RESTORE}"
