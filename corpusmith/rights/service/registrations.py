"""The register of those who have accepted a release's licence in order to download it.

A registration gives a token, which is valid for ``VALID_DAYS`` and only while the terms stay as
they were accepted. Like sign-ins, registrations are written outside ``Store.transaction``, and so
make no revision.
"""

import logging
import re
import secrets
import time
from dataclasses import asdict, dataclass, fields

from corpusmith.core.errors import UsageError
from corpusmith.core.fingerprint import fingerprint
from corpusmith.rights.service.accounts import token_digest
from corpusmith.storage.store import now
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_text

logger = logging.getLogger(__name__)

VALID_DAYS = 7
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.[^@\s]+")


@dataclass(frozen=True)
class Terms:
    """The name of a corpus's licence, and its full text if corpus.toml names a file with it."""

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
    """Who accepted which licence, and when. Its fields are columns of the table."""

    made: str
    name: str
    email: str
    affiliation: str
    purpose: str
    licence: str


def check_application(terms: Terms, name: str, email: str, accepted: str) -> None:
    """``accepted`` is the fingerprint of the terms that the applicant was shown."""
    if not (name and _EMAIL.fullmatch(email)):
        raise UsageError("Give your name and an e-mail address.")
    if accepted != terms.fingerprint:
        raise UsageError("Read the terms below, and accept them.")


def register(
    workspace: Workspace, terms: Terms, name: str, email: str, affiliation: str, purpose: str
) -> str:
    """Record an application that has been checked, and return the token that downloads need."""
    token, ends = secrets.token_urlsafe(), time.time() + VALID_DAYS * 24 * 3600
    row = asdict(Registration(now(), name, email, affiliation, purpose, terms.licence))
    row.update(terms=terms.fingerprint, token=token_digest(token), ends=ends)
    workspace.store.tables.table("registrations").insert(row)
    logger.info("Recorded a registration")
    return token


def has_accepted(workspace: Workspace, token: str) -> bool:
    """Whether a token is still valid, and was given for the terms as they are."""
    sql = "SELECT 1 FROM registrations WHERE token = ? AND terms = ? AND ends > ?"
    values = token_digest(token), Terms.of(workspace).fingerprint, time.time()
    return bool(token and workspace.store.scalar(sql, values))


def list_registrations(workspace: Workspace) -> list[Registration]:
    """The newest first."""
    columns = ", ".join(field.name for field in fields(Registration))
    table = workspace.store.tables.table("registrations")
    return [Registration(**row) for row in table.rows_where(select=columns, order_by="id DESC")]


def forget_registrations(workspace: Workspace, email: str) -> int:
    """Erase a person's registrations, and return their number. No byte of them stays."""
    store = workspace.store
    store.check_writable()
    rows = store.execute("SELECT id, email FROM registrations").fetchall()
    # Encoding refuses an address that the terminal garbled, which would seem to have no rows.
    wanted = email.strip().casefold().encode()
    own = [(number,) for number, given in rows if given.casefold().encode() == wanted]
    store.execute_many("DELETE FROM registrations WHERE id = ?", own)
    # Even if there were none: an earlier call may have been cut short.
    store.clear_deleted("run this command again")
    return len(own)
