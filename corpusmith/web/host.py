"""What the pages of a corpus and those of a library have in common."""

import secrets
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from corpusmith.core.fingerprint import fingerprint
from corpusmith.library.preview import Previewer
from corpusmith.rights.service.accounts import AccountKeeper
from corpusmith.web.rate_limits import ConcurrencyLimit, RateLimit

AT_ONCE = 16
"""The requests of one visitor's address that are worked on together."""


def query_string(parameters: Mapping[str, object]) -> str:
    """Without the parameters that are None or empty."""
    given = {
        name: "true" if value is True else value
        for name, value in parameters.items()
        if value is not None and value != ""
    }
    return urlencode(given, doseq=True)


class Gate:
    """The accounts, secret, limits and previewer of one server, which all its corpora share."""

    def __init__(self, accounts: AccountKeeper, folder: Path, url: str, is_public: bool) -> None:
        self.accounts = accounts
        self.is_public = is_public
        self.url = urlsplit(url.rstrip("/") if is_public else "")
        self.secret = secrets.token_bytes()
        # A browser sends the cookies of one host to all of its ports.
        self.cookie = f"corpusmith-{fingerprint(str(folder))[:8]}"
        self.requests = RateLimit(60, "There have been too many requests from your address.")
        self.attempts = RateLimit(15 * 60, "There have been too many attempts.")
        self.concurrency = ConcurrencyLimit(AT_ONCE)
        self.previewer = Previewer()


class Host:
    """A set of pages behind a gate, at ``prefix`` below the server's address."""

    editors_page = "/"
    """Where signing in leads."""

    def __init__(self, gate: Gate, prefix: str = "") -> None:
        self.gate = gate
        self.is_public = gate.is_public
        self.url = gate.url._replace(path=gate.url.path + prefix)

    @property
    def title(self) -> str:
        raise NotImplementedError

    @property
    def requests_per_minute(self) -> int:
        raise NotImplementedError

    def close(self) -> None:
        self.gate.previewer.close()

    def link(self, path: str, /, **parameters: object) -> str:
        """The address of a page, without the parameters that are None or empty."""
        query = query_string(parameters)
        return f"{self.url.path}{path}?{query}" if query else f"{self.url.path}{path}"
