"""Joins the index with what an audience may see, and keeps the result while neither changes."""

import json
import threading
from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache

from corpusmith.core.errors import CorpusmithError, UsageError, suggest
from corpusmith.core.view import Audience, Where
from corpusmith.metadata.filters import Conditions, conditions_of
from corpusmith.query.cqp.syntax import TEXT, Attribute
from corpusmith.query.index.manifest import MANIFEST, Manifest
from corpusmith.query.index.snapshot import Snapshot, open_snapshot
from corpusmith.query.selection import SearchContext, Selection
from corpusmith.query.service.redactions import Redactions
from corpusmith.rights.service.views import view_of
from corpusmith.rights.visibility import CorpusView
from corpusmith.storage.workspace import Workspace

_KEPT_PARTS = 16


class _Whole:
    """All that one audience sees, and the parts of it that were last asked for."""

    def __init__(self, key: Hashable, ground: SearchContext, view: CorpusView) -> None:
        self.key = key
        self._ground, self._view = ground, view
        self.part = lru_cache(_KEPT_PARTS)(self._part)

    def _part(self, filters: tuple[Conditions, ...]) -> SearchContext:
        view, spans = self._view, []
        for name, values in (condition for conditions in filters for condition in conditions):
            attribute = self._attribute(name)
            if attribute.structure == TEXT:
                view = view.narrowed({attribute.name: values})
            else:
                spans.append((attribute, values))
        if view is self._view and not spans:
            return self._ground
        return self._ground.narrowed(None if view is self._view else view.texts(), spans)

    def _attribute(self, name: str) -> Attribute:
        """A name that the index does not know is left for the view to accept or refuse."""
        catalogue = self._ground.catalogue
        found = None if name in catalogue.structures[TEXT] else catalogue.find_field(name)
        return found or Attribute(name, TEXT)


class Searcher:
    """Long-lived and safe in threads. Each selection has the latest build and the latest edits."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._lock = threading.Lock()
        self._snapshot: Snapshot | None = None
        self._wholes: dict[Audience, _Whole] = {}
        self._redactions = Redactions(workspace)

    def select(
        self, audience: Audience, where: Where | None = None, subcorpus: str | None = None
    ) -> Selection:
        """``where`` takes fields of texts, and of spans as in ``u_dialect`` or ``div.type``."""
        return Selection(self.ground(audience, where, subcorpus))

    def ground(
        self, audience: Audience, where: Where | None = None, subcorpus: str | None = None
    ) -> SearchContext:
        named = None if subcorpus is None else definition(self._workspace, subcorpus)
        return self._whole(Audience(audience)).part((conditions_of(named), conditions_of(where)))

    def _whole(self, audience: Audience) -> _Whole:
        workspace = self._workspace
        with self._lock:
            snapshot = self._snapshot = self._open()
            view = view_of(workspace, audience)
            key = snapshot, view.revision, workspace.settings.query, workspace.language
            if audience not in self._wholes or self._wholes[audience].key != key:
                redactor = self._redactions.for_view(view)
                ground = SearchContext.of(
                    snapshot, view, workspace.language, workspace.settings.query, redactor
                )
                self._wholes[audience] = _Whole(key, ground, view)
            return self._wholes[audience]

    def _open(self) -> Snapshot:
        folder = self._workspace.index_folder
        if (folder / MANIFEST).exists():
            return open_snapshot(folder, self._snapshot)
        if self._workspace.store.scalar("SELECT 1 FROM texts LIMIT 1"):
            raise CorpusmithError(
                f'{self._workspace.folder} has no index yet. "corpusmith build" makes it.'
            )
        return Snapshot(Manifest(), [])


def definitions(workspace: Workspace) -> dict[str, Mapping[str, Sequence[str]]]:
    """Each named subcorpus with its conditions."""
    rows = workspace.store.execute("SELECT name, conditions FROM subcorpora ORDER BY name")
    return {name: json.loads(conditions) for name, conditions in rows}


def definition(workspace: Workspace, name: str) -> Mapping[str, Sequence[str]]:
    known = definitions(workspace)
    if name not in known:
        raise UsageError(f'There is no subcorpus "{name}". {suggest(name, known)}')
    return known[name]
