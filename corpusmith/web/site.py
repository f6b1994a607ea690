"""The state of a running server."""

import secrets
from collections.abc import Mapping
from urllib.parse import urlencode, urlsplit

from corpusmith.core.cache import Cache
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.view import Audience
from corpusmith.corpus import Corpus, workspace_of
from corpusmith.query.service.profile import Profile
from corpusmith.query.service.searcher import Searcher
from corpusmith.web.background_build import BackgroundBuild
from corpusmith.web.rate_limits import RateLimit
from corpusmith.web.releases import Archives


def query_string(parameters: Mapping[str, object]) -> str:
    """Without the parameters that are None or empty."""
    given = {
        name: "true" if value is True else value
        for name, value in parameters.items()
        if value is not None and value != ""
    }
    return urlencode(given, doseq=True)


class Site:
    """The corpus, caches, rate limits and secret that all requests to one server share.

    ``corpus`` answers as to the owner, so only a route that has made sure of an editor may show
    what it returns. Whatever a visitor may see comes through ``searcher`` or a view, for the
    caller's audience.
    """

    def __init__(self, corpus: Corpus, is_public: bool) -> None:
        self.corpus = corpus
        self.workspace = workspace = workspace_of(corpus)
        self.is_public = is_public
        self.searcher = Searcher(workspace)
        self.archives = Archives(workspace)
        self.build = BackgroundBuild(workspace)
        self.cache = Cache()
        self.secret = secrets.token_bytes()
        # A browser sends the cookies of one host to all of its ports.
        self.cookie = f"corpusmith-{fingerprint(str(workspace.folder))[:8]}"
        self.url = urlsplit(workspace.settings.web.url.rstrip("/") if is_public else "")
        self.requests = RateLimit(60, "There have been too many requests from your address.")
        self.attempts = RateLimit(15 * 60, "There have been too many attempts.")

    def profile(self, audience: Audience) -> Profile:
        """The figures and fields that an audience sees, kept until a build or an edit."""
        context = self.searcher.context(audience)
        return self.cache.get(
            ("profile", audience), context, lambda: Profile(self.workspace, self.searcher, context)
        )

    def link(self, path: str, /, **parameters: object) -> str:
        """The address of a page, without the parameters that are None or empty."""
        query = query_string(parameters)
        return f"{self.url.path}{path}?{query}" if query else f"{self.url.path}{path}"
