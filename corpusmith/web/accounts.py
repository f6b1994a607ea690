"""Editors' accounts and their sign-ins.

These tables are written outside ``Store.transaction``, so that signing in makes no new revision
and throws away nobody's cached view.
"""

import hashlib
import secrets
import time
import unicodedata
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from corpusmith.core.errors import UsageError, suggest
from corpusmith.storage.store import Store, now

SIGN_IN_SECONDS = 14 * 24 * 3600
SHORTEST_PASSWORD = 10
LONGEST_PASSWORD = 1000
LONGEST_NAME = 60

_HASHER = PasswordHasher()


def save_account(store: Store, name: str, password: str) -> None:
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
    store.execute("REPLACE INTO accounts VALUES (?, ?, ?)", row)


def remove_account(store: Store, name: str) -> None:
    if not store.execute("DELETE FROM accounts WHERE name = ?", (_composed(name),)).rowcount:
        raise UsageError(f'There is no account "{name}". {suggest(name, account_names(store))}')


def account_names(store: Store) -> list[str]:
    return [name for (name,) in store.execute("SELECT name FROM accounts ORDER BY name")]


def sign_in(store: Store, name: str, password: str) -> str | None:
    """A new token if the password is right. A wrong name takes as long as a wrong password."""
    name = _composed(name)
    hashed = store.scalar("SELECT password FROM accounts WHERE name = ?", (name,))
    try:
        _HASHER.verify(hashed or _decoy(), _composed(password))
    except (VerificationError, InvalidHashError):
        return None
    token, ends = secrets.token_urlsafe(), time.time() + SIGN_IN_SECONDS
    store.execute("DELETE FROM sign_ins WHERE ends < ?", (time.time(),))
    # The password may have been changed while it was being checked.
    made = store.execute(
        "INSERT INTO sign_ins SELECT ?, name, ? FROM accounts WHERE name = ? AND password = ?",
        (digest(token), ends, name, hashed),
    )
    return token if made.rowcount else None


def sign_out(store: Store, token: str) -> None:
    store.execute("DELETE FROM sign_ins WHERE token = ?", (digest(token),))


def signed_in(store: Store, token: str) -> str | None:
    """The account to which a token belongs, for as long as it is valid."""
    sql = "SELECT account FROM sign_ins WHERE token = ? AND ends > ?"
    name: str | None = store.scalar(sql, (digest(token), time.time()))
    return name


def digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def _composed(text: str) -> str:
    """Keyboards differ in whether they send a letter and its accent as one character."""
    return unicodedata.normalize("NFC", text)


@cache
def _decoy() -> str:
    return _HASHER.hash(secrets.token_urlsafe())
