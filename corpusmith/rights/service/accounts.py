"""Editors' accounts and their sign-ins.

A password is stored as its Argon2 hash, and the token of a sign-in as its SHA-256, so a copy of the
corpus lets nobody in.

These tables are written outside ``Store.transaction``, so that signing in makes no new revision
and throws away nobody's cached view.
"""

import hashlib
import logging
import secrets
import time
import unicodedata
from functools import cache
from typing import Protocol

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from corpusmith.core.errors import UsageError, suggest
from corpusmith.storage.store import Store, now

logger = logging.getLogger(__name__)

SIGN_IN_SECONDS = 14 * 24 * 3600
SHORTEST_PASSWORD = 10
LONGEST_PASSWORD = 1000
LONGEST_NAME = 60

_HASHER = PasswordHasher()


class AccountKeeper(Protocol):
    """A corpus's workspace, or a library."""

    @property
    def store(self) -> Store: ...


def save_account(keeper: AccountKeeper, name: str, password: str) -> None:
    """Make an account, or give it a new password and end its sign-ins."""
    if not (0 < len(name) <= LONGEST_NAME and name.isprintable() and name == name.strip()):
        raise UsageError(
            f"An account's name has 1 to {LONGEST_NAME} printable characters, "
            "and no space at either end."
        )
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise UsageError(f"A password has {SHORTEST_PASSWORD} to {LONGEST_PASSWORD:,} characters.")
    # Replacing the row deletes the old one, and its sign-ins with it.
    row = _composed(name), _HASHER.hash(_composed(password)), now()
    keeper.store.execute("REPLACE INTO accounts VALUES (?, ?, ?)", row)
    logger.info("Saved an account, and ended its sign-ins")


def remove_account(keeper: AccountKeeper, name: str) -> None:
    """Remove an account, and with it its sign-ins."""
    names = account_names(keeper)
    if _composed(name) not in names:
        raise UsageError(f'There is no account "{name}". {suggest(name, names)}')
    keeper.store.tables.table("accounts").delete_where("name = ?", [_composed(name)])
    logger.info("Removed an account")


def account_names(keeper: AccountKeeper) -> list[str]:
    return sorted(row["name"] for row in keeper.store.tables.table("accounts").rows)


def sign_in(keeper: AccountKeeper, name: str, password: str) -> str | None:
    """A new token if the password is right. A wrong name takes as long as a wrong password."""
    store, name = keeper.store, _composed(name)
    hashed = store.scalar("SELECT password FROM accounts WHERE name = ?", (name,))
    try:
        _HASHER.verify(hashed or _dummy_hash(), _composed(password))
    except (VerificationError, InvalidHashError):
        logger.info("Refused a sign-in")
        return None
    token, ends = secrets.token_urlsafe(), time.time() + SIGN_IN_SECONDS
    store.execute("DELETE FROM sign_ins WHERE ends < ?", (time.time(),))
    # The password may have been changed while it was being checked.
    made = store.execute(
        "INSERT INTO sign_ins SELECT ?, name, ? FROM accounts WHERE name = ? AND password = ?",
        (token_digest(token), ends, name, hashed),
    )
    return token if made.rowcount else None


def sign_out(keeper: AccountKeeper, token: str) -> None:
    keeper.store.execute("DELETE FROM sign_ins WHERE token = ?", (token_digest(token),))


def signed_in(keeper: AccountKeeper, token: str) -> str | None:
    """The account to which a token belongs, for as long as it is valid."""
    sql = "SELECT account FROM sign_ins WHERE token = ? AND ends > ?"
    name: str | None = keeper.store.scalar(sql, (token_digest(token), time.time()))
    return name


def token_digest(token: str) -> str:
    """The form in which a token is stored."""
    return hashlib.sha256(token.encode()).hexdigest()


def _composed(text: str) -> str:
    """Keyboards differ in whether they send a letter and its accent as one character."""
    return unicodedata.normalize("NFC", text)


@cache
def _dummy_hash() -> str:
    """The hash that a password is checked against when there is no such account."""
    return _HASHER.hash(secrets.token_urlsafe())
