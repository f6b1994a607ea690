"""The state of a library in a running server."""

import threading
from contextlib import suppress

from corpusmith.core.view import Audience
from corpusmith.library.folder import Library
from corpusmith.storage.workspace import Workspace
from corpusmith.web.errors import EXPECTED, RefusalError
from corpusmith.web.host import Gate, Host
from corpusmith.web.site import Site


class LibrarySite(Host):
    """Opens each corpus when it is first asked for, and follows the folder as it changes."""

    def __init__(self, library: Library, is_public: bool) -> None:
        super().__init__(Gate(library, library.folder, library.settings.url, is_public))
        self.library = library
        self._sites: dict[str, tuple[int, Site]] = {}
        self._lock = threading.Lock()

    @property
    def title(self) -> str:
        return self.library.settings.title or "Corpusmith"

    @property
    def requests_per_minute(self) -> int:
        return self.library.settings.requests_per_minute

    def site(self, name: str, audience: Audience) -> Site:
        """To a visitor, a corpus that is not published or cannot be opened is not there."""
        try:
            site = self._open(name) if name in self.library.names() else None
            if site and (audience is Audience.OWNER or site.workspace.settings.web.published):
                return site
        except EXPECTED:
            if audience is Audience.OWNER:
                raise
        raise RefusalError(404)

    def sites(self, audience: Audience) -> dict[str, Site]:
        """By name, the corpora that the audience may see and that can be opened."""
        found = {}
        for name in self.library.names():
            with suppress(*EXPECTED):
                found[name] = self.site(name, audience)
        return found

    def close(self) -> None:
        super().close()
        for _, site in self._sites.values():
            site.archives.close()

    def _open(self, name: str) -> Site:
        folder = self.library.folder / name
        # Another corpus may have taken the name of one that was moved away.
        identity = (folder / "corpus.db").stat().st_ino if (folder / "corpus.db").exists() else 0
        with self._lock:
            if name not in self._sites or self._sites[name][0] != identity:
                self._sites[name] = identity, Site(Workspace(folder), self.gate, self, name)
            return self._sites[name][1]
