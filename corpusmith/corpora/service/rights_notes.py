"""Tells the owner what adding or crawling means for the rights to the texts."""

from corpusmith.core.plural import counted
from corpusmith.core.progress import Progress
from corpusmith.corpora.service.intake import Arrived
from corpusmith.rights.service.copies import (
    describe_copies,
    listing,
    name_texts,
    new_copies,
)
from corpusmith.rights.service.views import uncached_metadata
from corpusmith.storage.workspace import Workspace

_BY_ADDRESS = "erased by address only"
"""In the store's state: how many texts were erased before the store kept digests of content."""


def note_rights(workspace: Workspace, arrived: Arrived, progress: Progress) -> None:
    """Name the texts that were refused, are barred or have lost a grant."""
    store = workspace.store
    if arrived.erased:
        heading = "Not taken in, because a text with this content, id or address was erased"
        progress.note(listing(heading, arrived.erased))
    if not arrived.texts:
        return
    if copies := new_copies(workspace, arrived.texts):
        progress.note(describe_copies(copies))
    clearance = uncached_metadata(workspace).clearance
    if barred := name_texts(store, arrived.texts & clearance.barred_directly):
        progress.note(listing("Refused or withdrawn, and kept out", list(barred.values())))
    if suspended := name_texts(store, (arrived.texts - arrived.doubtful) & clearance.suspended):
        progress.note(
            listing("Changed since they were cleared, and so unknown", list(suspended.values()))
            + '\nIf the permission covers the new wording: "corpusmith rights set DIR granted '
            '--where text=N".'
        )
    if doubtful := name_texts(store, arrived.doubtful):
        heading = "Not cleared until you grant them, since one may be a row that was erased"
        progress.note(listing(heading, list(doubtful.values())))
    if decided := name_texts(store, clearance.own_cell("status", arrived.removed)):
        heading = "No longer in their files; no other content takes over their status"
        progress.note(listing(heading, list(decided.values())))
    if earlier := store.recall(_BY_ADDRESS):
        progress.note(
            f"Corpusmith 0.1 erased {counted(earlier, 'text')} here, and kept only the path, URL "
            "or row number of each. Check that none has come back from another place."
        )
