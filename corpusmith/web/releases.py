"""The archives of releases that a server offers for download."""

import threading
from collections.abc import Hashable
from pathlib import Path
from tempfile import TemporaryDirectory

from corpusmith.core.view import Audience
from corpusmith.rights.service.registrations import Terms
from corpusmith.rights.service.views import view_of
from corpusmith.storage.workspace import Workspace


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
