"""Releases for download, and the register of those who have accepted their licence."""

import secrets
import threading
import time
from collections.abc import Hashable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.view import Audience
from corpusmith.rights.service.views import view_of
from corpusmith.storage.store import Store, now
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_text
from corpusmith.web.accounts import digest

VALID_DAYS = 7


@dataclass(frozen=True)
class Terms:
    licence: str
    text: str

    @classmethod
    def of(cls, workspace: Workspace) -> "Terms":
        rights = workspace.settings.rights
        path = rights.licence_file
        return cls(rights.licence, read_text(workspace.resolve(path)) if path else "")

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.licence, self.text)


@dataclass(frozen=True)
class Registration:
    made: str
    name: str
    email: str
    affiliation: str
    purpose: str
    licence: str


def register(
    store: Store, terms: Terms, name: str, email: str, affiliation: str, purpose: str
) -> str:
    """Returns the token that downloads need. Like a sign-in, it makes no revision."""
    token, ends = secrets.token_urlsafe(), time.time() + VALID_DAYS * 24 * 3600
    person = name, email, affiliation, purpose
    store.execute(
        "INSERT INTO registrations VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (now(), *person, terms.licence, terms.fingerprint, digest(token), ends),
    )
    return token


def has_accepted(store: Store, terms: Terms, token: str) -> bool:
    sql = "SELECT 1 FROM registrations WHERE token = ? AND terms = ? AND ends > ?"
    return bool(token and store.scalar(sql, (digest(token), terms.fingerprint, time.time())))


def registrations(store: Store) -> list[Registration]:
    """The newest first."""
    sql = "SELECT made, name, email, affiliation, purpose, licence FROM registrations"
    return [Registration(*row) for row in store.execute(f"{sql} ORDER BY id DESC")]


def forget_registrations(store: Store, email: str) -> int:
    sql = "DELETE FROM registrations WHERE email = ? COLLATE NOCASE"
    return store.execute(sql, (email,)).rowcount


class Archives:
    """Makes a release when it is asked for, and keeps it only until the corpus changes."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._lock = threading.Lock()
        self._made: dict[str, tuple[Hashable, TemporaryDirectory[str]]] = {}

    def archive(self, format: str) -> Path:
        from corpusmith.corpora.service.release import release

        workspace = self._workspace
        with self._lock:
            revision = view_of(workspace, Audience.RELEASE).revision
            key = revision, Terms.of(workspace), workspace.title
            known, folder = self._made.get(format, (None, None))
            if folder is None or known != key:
                folder = TemporaryDirectory(prefix="corpusmith-", ignore_cleanup_errors=True)
                release(workspace, Path(folder.name, "release.zip"), format)
                self._discard(format)
                self._made[format] = key, folder
            return Path(folder.name, "release.zip")

    def close(self) -> None:
        for format in list(self._made):
            self._discard(format)

    def _discard(self, format: str) -> None:
        if format in self._made:
            self._made.pop(format)[1].cleanup()
