"""The state of one corpus in a running server."""

from __future__ import annotations

from typing import TYPE_CHECKING
from urllib.parse import quote

from corpusmith.cleaning.service.review import changed_texts
from corpusmith.core.cache import Cache
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.view import Audience
from corpusmith.corpus import corpus_of
from corpusmith.crawler.service.barring import pages_with_new_bars
from corpusmith.jobs.queue import Jobs
from corpusmith.jobs.timetable import Timetable
from corpusmith.jobs.uploads import Uploads
from corpusmith.query.service.profile import Profile
from corpusmith.query.service.searcher import Searcher
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.service.staleness import awaiting_annotation
from corpusmith.web.host import Gate, Host
from corpusmith.web.releases import Archives

if TYPE_CHECKING:
    from corpusmith.web.library.site import LibrarySite


class Site(Host):
    """The corpus, caches and jobs that all requests for one corpus share.

    ``corpus`` answers as to the owner, so only a route that has made sure of an editor may show
    what it returns. Whatever a visitor may see comes through ``searcher`` or a view, for the
    caller's audience. In a ``library``, ``name`` is what the corpus is called there.
    """

    editors_page = "/desk"

    def __init__(
        self, workspace: Workspace, gate: Gate, library: LibrarySite | None = None, name: str = ""
    ) -> None:
        super().__init__(gate, f"/c/{quote(name, safe='')}" if library else "")
        self.library, self.name = library, name
        self.workspace = workspace
        self.corpus = corpus_of(workspace)
        self.cache = Cache()
        self.searcher = Searcher(workspace, on_release=self.cache.clear)
        self.archives = Archives(workspace)
        self.jobs = Jobs(workspace, is_public=gate.is_public)
        self.timetable = Timetable(workspace, self.jobs)
        self.uploads = Uploads(workspace.uploads_folder)
        self.original: Site | None = None
        """Of the site of a corpus's translations, that of the corpus."""
        self._translations: dict[Workspace, Site] = {}

    @classmethod
    def alone(cls, workspace: Workspace, is_public: bool) -> Site:
        """A corpus that is served by itself, with its own accounts."""
        url = workspace.settings.web.url
        return cls(workspace, Gate(workspace, workspace.folder, url, is_public))

    @property
    def title(self) -> str:
        return self.workspace.title

    @property
    def requests_per_minute(self) -> int:
        return (self.library or self.workspace.settings.web).requests_per_minute

    def profile(self, audience: Audience) -> Profile:
        """The figures and fields that an audience sees, kept until a build or an edit."""
        context = self.searcher.context(audience)
        return self.cache.get(
            ("profile", audience), context, lambda: Profile(self.workspace, self.searcher, context)
        )

    def translation(self, code: str) -> Site | None:
        """The pages of the translations into a language, at ``/t/CODE``. They are for editors."""
        if (side := self.workspace.translations().get(code)) is None:
            return None
        if side not in self._translations:
            site = Site(side, self.gate, self.library, self.name)
            site.original, site.url = self, self.url._replace(path=f"{self.url.path}/t/{code}")
            self._translations.setdefault(side, site)
        return self._translations[side]

    def close(self) -> None:
        super().close()
        for site in self._translations.values():
            site.archives.close()
        self.archives.close()

    def waiting(self) -> int:
        """The number of texts that corrections or other changes have yet to reach."""
        try:
            decided = changed_texts(self.workspace.store) | pages_with_new_bars(self.workspace)
            # Texts that a cancelled job has added are not yet as far as annotation.
            status = self.cache.get("status", self.workspace.store.revision, self.corpus.status)
            return max(len(decided | awaiting_annotation(self.workspace)), status.waiting)
        except CorpusmithError:
            # The tagger or the grammar is unreadable. The page that needs it says so.
            return 0
