"""Views of a corpus folder, kept for as long as nothing changes."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from weakref import WeakKeyDictionary

from corpusmith.core.view import Audience, Where
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.rights.counterparts import Counterpart, Counterparts
from corpusmith.rights.resolution import Clearance
from corpusmith.rights.service.copies import update_copies
from corpusmith.rights.visibility import CorpusView, view, view_revision
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

_CACHE: WeakKeyDictionary[Workspace, dict[Audience, CorpusView]] = WeakKeyDictionary()


def view_of(workspace: Workspace, audience: Audience, where: Where | None = None) -> CorpusView:
    """What an audience may see now. Cheap enough to call for every request."""
    settings, audience, pseudonyms = workspace.settings, Audience(audience), None
    if audience is not Audience.OWNER:
        from corpusmith.rights.service.pseudonyms import pseudonymiser

        pseudonyms = pseudonymiser(workspace)
    store, language, others = (
        workspace.store,
        workspace.language,
        _counterparts(workspace, audience),
    )
    inputs = store, settings.metadata, settings.rights, audience, language, pseudonyms, others
    cached = _CACHE.setdefault(workspace, {})
    whole = cached.get(audience)
    if whole is None or whole.revision != view_revision(*inputs):
        # Within a snapshot, nothing that is written would last.
        if not workspace.store.connection.in_transaction:
            update_copies(workspace)
        whole = cached[audience] = view(*inputs)
        logger.debug("The %s view has %d texts", audience.name.lower(), len(whole.texts()))
    return whole.narrowed(where)


def owner_metadata(workspace: Workspace) -> OwnerMetadata:
    """The metadata of every text, refused and withdrawn ones too: for managing them."""
    return view_of(workspace, Audience.OWNER).metadata


@contextmanager
def editing(workspace: Workspace) -> Iterator[OwnerMetadata]:
    """A transaction, and the metadata as it is once other editors are locked out."""
    with workspace.store.transaction():
        yield uncached_metadata(workspace)


def uncached_metadata(workspace: Workspace) -> OwnerMetadata:
    """Metadata that is not cached, and so may be read in the middle of a transaction."""
    store, settings, today = workspace.store, workspace.settings, date.today()
    translated = _counterparts(workspace, Audience.OWNER).translated(today)
    clearance = Clearance(store, settings.rights, today, translated)
    return OwnerMetadata(store, settings.metadata, clearance)


def barred_texts(workspace: Workspace) -> frozenset[int]:
    """The refused and withdrawn texts."""
    with workspace.store.snapshot():
        return uncached_metadata(workspace).clearance.barred


def _counterparts(workspace: Workspace, audience: Audience) -> Counterparts:
    """No name is kept from the owner, whose view therefore depends on no translation."""
    originals = workspace.translated()
    sides = {} if audience is Audience.OWNER else (originals or workspace).translations()
    others = [_counterpart(side) for side in sides.values() if side.folder != workspace.folder]
    return Counterparts(workspace.store, _counterpart(originals) if originals else None, others)


def _counterpart(workspace: Workspace) -> Counterpart:
    return Counterpart(workspace.store, workspace.settings, workspace.language)
