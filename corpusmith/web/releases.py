"""The archives of releases that a server offers for download."""

import threading
from collections.abc import Hashable
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.files import wipe
from corpusmith.core.view import Audience
from corpusmith.rights.service.registrations import Terms
from corpusmith.rights.service.views import view_of
from corpusmith.storage.errors import DatabaseError
from corpusmith.storage.workspace import Workspace

_CHECK_SECONDS = 1


class _Archive(NamedTuple):
    key: Hashable
    revision: Hashable
    """That of the store, and those of its translations."""
    folder: TemporaryDirectory[str]


class Archives:
    """Makes a release when it is asked for, and keeps it only until the corpus changes."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._lock = threading.Lock()
        self._timer: threading.Timer | None = None
        self._made: dict[str, _Archive] = {}

    def archive(self, format: str) -> Path:
        from corpusmith.corpora.service.release import release

        workspace = self._workspace
        with self._lock:
            key, revision = self._key(), self._revision()
            if format not in self._made or self._made[format].key != key:
                folder = TemporaryDirectory(prefix="corpusmith-", ignore_cleanup_errors=True)
                release(workspace, Path(folder.name, "release.zip"), format)
                self._discard(format)
                self._made[format] = _Archive(key, revision, folder)
                self._watch()
            return Path(self._made[format].folder.name, "release.zip")

    def close(self) -> None:
        with self._lock:
            if self._timer:
                self._timer.cancel()
            for format in list(self._made):
                self._discard(format)

    def _key(self) -> Hashable:
        workspace = self._workspace
        corpora = workspace, *workspace.translations().values()
        views = tuple(view_of(each, Audience.RELEASE).revision for each in corpora)
        described = workspace.title, workspace.settings.web.about, workspace.settings.release
        return views, Terms.of(workspace), described

    def _revision(self) -> Hashable:
        sides = self._workspace.translations().values()
        return self._workspace.store.revision, *(side.store.revision for side in sides)

    def _watch(self) -> None:
        """An archive must not outlast an erasure, even if nobody asks for a release again."""
        if self._timer:
            self._timer.cancel()
        self._timer = threading.Timer(_CHECK_SECONDS, self._discard_stale)
        self._timer.daemon = True
        self._timer.start()

    def _discard_stale(self) -> None:
        with self._lock, closing(self._workspace.store):
            try:
                revision = self._revision()
            except (CorpusmithError, DatabaseError, OSError):
                revision = None
            for format in [name for name, made in self._made.items() if made.revision != revision]:
                self._discard(format)
            if self._made:
                self._watch()

    def _discard(self, format: str) -> None:
        if format in self._made:
            folder = self._made.pop(format).folder
            # Somebody may be downloading it.
            wipe(Path(folder.name))
            folder.cleanup()
