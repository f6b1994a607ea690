"""Joins the index with what an audience may see, and keeps the result while neither changes."""

import json
import logging
import threading
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from corpusmith.core.errors import CorpusmithError, UsageError, suggest
from corpusmith.core.view import Audience, Where
from corpusmith.metadata.filters import Conditions, conditions_of
from corpusmith.query.cqp.syntax import TEXT, Attribute
from corpusmith.query.index.manifest import MANIFEST, Manifest, stamp
from corpusmith.query.index.snapshot import Snapshot, open_snapshot
from corpusmith.query.selection import Selection
from corpusmith.query.service.redactions import Redactions
from corpusmith.query.service.releasing import watch
from corpusmith.query.service.stored_labels import StoredLabels
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.rights.service.views import view_of
from corpusmith.rights.visibility import CorpusView
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

_KEPT_PARTS = 16

_Sides = tuple[tuple[str, Workspace, SearchContext], ...]


class _AudienceContext:
    """All that one audience sees, and the parts of it that were last asked for."""

    def __init__(self, key: Hashable, context: SearchContext, view: CorpusView) -> None:
        self.key = key
        self._context, self._view = context, view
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
            return self._context
        return self._context.narrowed(None if view is self._view else view.texts(), spans)

    def _attribute(self, name: str) -> Attribute:
        """A name that the index does not know is left for the view to accept or refuse."""
        catalogue = self._context.catalogue
        found = None if name in catalogue.structures[TEXT] else catalogue.find_field(name)
        return found or Attribute(name, TEXT)


class Searcher:
    """Long-lived and safe in threads. Each selection has the latest build and the latest edits.

    An owner that keeps contexts drops them in ``on_release``; see ``releasing``.
    """

    def __init__(self, workspace: Workspace, on_release: Callable[[], None] | None = None) -> None:
        self._workspace, self._on_release = workspace, on_release
        self._stamps: dict[Path, tuple[int, int]] = {}
        """Of each manifest, as it was when it was first opened."""
        self._lock = threading.Lock()
        self._snapshot: Snapshot | None = None
        self._contexts: dict[Audience, _AudienceContext] = {}
        self._redactions = Redactions(workspace)
        self._labels = StoredLabels(workspace.store)
        self._translations: dict[Workspace, Searcher] = {}
        watch(self)

    def select(
        self, audience: Audience, where: Where | None = None, subcorpus: str | None = None
    ) -> Selection:
        """``where`` takes fields of texts, and of spans as in ``u_dialect`` or ``div.type``."""
        return Selection(self.context(audience, where, subcorpus))

    def context(
        self, audience: Audience, where: Where | None = None, subcorpus: str | None = None
    ) -> SearchContext:
        named = None if subcorpus is None else definition(self._workspace, subcorpus)
        return self._of_audience(Audience(audience)).part(
            (conditions_of(named), conditions_of(where))
        )

    def release_outdated(self) -> bool:
        with self._lock:
            with suppress(OSError):
                if all(stamp(path) == known for path, known in self._stamps.items()):
                    return False
            self._snapshot, self._contexts, self._stamps = None, {}, {}
            self._labels = StoredLabels(self._workspace.store)
        if self._on_release:
            self._on_release()
        return True

    def _note_stamp(self, workspace: Workspace) -> None:
        if (path := workspace.index_folder / MANIFEST) not in self._stamps:
            self._stamps[path] = stamp(path)

    def _of_audience(self, audience: Audience) -> _AudienceContext:
        workspace = self._workspace
        with self._lock:
            self._note_stamp(workspace)
            snapshot = self._snapshot = self._open()
            view = view_of(workspace, audience)
            sides = self._sides(audience)
            key = snapshot, view.revision, workspace.settings.query, workspace.language, sides
            if audience not in self._contexts or self._contexts[audience].key != key:
                redactor = self._redactions.for_view(view)
                context = SearchContext.of(
                    snapshot, view, workspace.language, workspace.settings.query, redactor
                )
                if sides:
                    context = _with_translations(context, sides)
                if audience is Audience.OWNER:
                    context = replace(context, labels=self._labels)
                logger.info("Opened %d segments for the %s", len(context.scopes), audience.value)
                self._contexts[audience] = _AudienceContext(key, context, view)
            return self._contexts[audience]

    def _sides(self, audience: Audience) -> _Sides:
        """The translations that have been built, as the audience may see them."""
        known = self._translations
        built = {
            code: side
            for code, side in self._workspace.translations().items()
            if (side.index_folder / MANIFEST).exists()
        }
        for side in built.values():
            self._note_stamp(side)
        self._translations = {side: known.get(side) or Searcher(side) for side in built.values()}
        return tuple(
            (code, side, self._translations[side].context(audience)) for code, side in built.items()
        )

    def _open(self) -> Snapshot:
        folder = self._workspace.index_folder
        if (folder / MANIFEST).exists():
            return open_snapshot(folder, self._snapshot)
        if self._workspace.store.scalar("SELECT 1 FROM texts LIMIT 1"):
            raise CorpusmithError(
                f'{self._workspace.folder} has no index yet. "corpusmith build" makes it.'
            )
        return Snapshot(Manifest(), [])


def _with_translations(context: SearchContext, sides: _Sides) -> SearchContext:
    """Only the owner learns of a language in which nothing visible is translated."""
    from corpusmith.query.translations.side import Side
    from corpusmith.storage.alignments import Alignments

    found = {code: Side(own, Alignments(side.store)) for code, side, own in sides}
    if context.view.audience is not Audience.OWNER:
        visible = [scope.visible for scope in context.scopes]
        found = {code: side for code, side in found.items() if any(map(side.translates, visible))}
    return context.translated(found)


def definitions(workspace: Workspace) -> dict[str, Mapping[str, Sequence[str]]]:
    """Each named subcorpus with its conditions."""
    rows = workspace.store.execute("SELECT name, conditions FROM subcorpora ORDER BY name")
    return {name: json.loads(conditions) for name, conditions in rows}


def definition(workspace: Workspace, name: str) -> Mapping[str, Sequence[str]]:
    known = definitions(workspace)
    if name not in known:
        raise UsageError(f'There is no subcorpus "{name}". {suggest(name, known)}')
    return known[name]
