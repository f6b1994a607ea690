"""All that lives as long as the server does."""

import secrets
from urllib.parse import urlencode, urlsplit

from corpusmith.core.cache import Cache
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.view import Audience
from corpusmith.query.service.profile import Profile
from corpusmith.query.service.searcher import Searcher
from corpusmith.storage.workspace import Workspace
from corpusmith.web.rate_limits import RateLimit
from corpusmith.web.releases import Archives


class Site:
    def __init__(self, workspace: Workspace, is_public: bool) -> None:
        self.workspace = workspace
        self.is_public = is_public
        self.searcher = Searcher(workspace)
        self.archives = Archives(workspace)
        self.kept = Cache()
        self.secret = secrets.token_bytes()
        # A browser sends the cookies of one host to all of its ports.
        self.cookie = f"corpusmith-{fingerprint(str(workspace.folder))[:8]}"
        self.url = urlsplit(workspace.settings.web.url.rstrip("/") if is_public else "")
        self.requests = RateLimit(60, "There have been too many requests from your address.")
        self.attempts = RateLimit(15 * 60, "There have been too many attempts.")

    def profile(self, audience: Audience) -> Profile:
        context = self.searcher.context(audience)
        return self.kept.get(
            ("profile", audience), context, lambda: Profile(self.workspace, self.searcher, context)
        )

    def link(self, path: str, /, **parameters: object) -> str:
        """The address of a page, without the parameters that are None or empty."""
        given = {
            name: "true" if value is True else value
            for name, value in parameters.items()
            if value is not None and value != ""
        }
        query = urlencode(given, doseq=True)
        return f"{self.url.path}{path}?{query}" if query else f"{self.url.path}{path}"
