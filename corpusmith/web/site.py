"""All that lives as long as the server does."""

import secrets
from urllib.parse import urlencode, urlsplit

from corpusmith.core.packing import fingerprint
from corpusmith.core.view import Audience
from corpusmith.pipeline.searching.searcher import Searcher
from corpusmith.pipeline.workspace import Workspace
from corpusmith.web.keeping import Kept
from corpusmith.web.profile import Profile
from corpusmith.web.releases import Archives
from corpusmith.web.throttle import Allowance


class Site:
    def __init__(self, workspace: Workspace, is_public: bool) -> None:
        self.workspace = workspace
        self.is_public = is_public
        self.searcher = Searcher(workspace)
        self.archives = Archives(workspace)
        self.kept = Kept()
        self.secret = secrets.token_bytes()
        # A browser sends the cookies of one host to all of its ports.
        self.cookie = f"corpusmith-{fingerprint(str(workspace.folder))[:8]}"
        self.url = urlsplit(workspace.settings.web.url.rstrip("/") if is_public else "")
        self.requests = Allowance(60, "There have been too many requests from your address.")
        self.attempts = Allowance(15 * 60, "There have been too many attempts.")

    def profile(self, audience: Audience) -> Profile:
        ground = self.searcher.ground(audience)
        return self.kept.get(
            ("profile", audience), ground, lambda: Profile(self.workspace, self.searcher, ground)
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
