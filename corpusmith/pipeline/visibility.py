"""Views of a corpus folder, kept for as long as nothing changes."""

from datetime import date
from weakref import WeakKeyDictionary

from corpusmith.core.view import Audience
from corpusmith.metadata.clearance import Clearance
from corpusmith.metadata.filters import Where
from corpusmith.metadata.visibility import CorpusView, view, view_revision
from corpusmith.pipeline.workspace import Workspace

_KEPT: WeakKeyDictionary[Workspace, dict[Audience, CorpusView]] = WeakKeyDictionary()


def view_of(workspace: Workspace, audience: Audience, where: Where | None = None) -> CorpusView:
    """What an audience may see now. Cheap enough to call for every request."""
    settings = workspace.settings
    inputs = workspace.store, settings.metadata, settings.rights, Audience(audience)
    kept = _KEPT.setdefault(workspace, {})
    whole = kept.get(audience)
    if whole is None or whole.revision != view_revision(*inputs):
        whole = kept[audience] = view(*inputs)
    return whole.narrowed(where)


def barred_texts(workspace: Workspace) -> frozenset[int]:
    """The refused and withdrawn texts."""
    with workspace.store.snapshot():
        return Clearance(workspace.store, workspace.settings.rights, date.today()).barred
