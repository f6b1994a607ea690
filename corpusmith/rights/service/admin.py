"""What the commands and the editors' pages need of rights besides ``corpus.rights``."""

from collections.abc import Sequence
from pathlib import Path

from corpusmith.core.file_names import last_part, portable_name
from corpusmith.core.files import write_atomically
from corpusmith.metadata.history import Edit
from corpusmith.metadata.service import Metadata
from corpusmith.rights.board import HolderStatus
from corpusmith.rights.edits import MAX_ATTACHMENT_BYTES
from corpusmith.rights.holders import Holder
from corpusmith.rights.service.permissions import Permissions
from corpusmith.rights.service.views import owner_metadata
from corpusmith.storage.workspace import Workspace


def holder_by_key(workspace: Workspace, key: str) -> Holder | None:
    return owner_metadata(workspace).clearance.holders.get(key)


def holder_status(rights: Permissions, holder: Holder) -> HolderStatus:
    """A holder's entry on the board."""
    return next(entry for entry in rights.board().holders if entry.holder.key == holder.key)


def attach_file(rights: Permissions, holder: str, path: Path) -> Edit | None:
    """Keep a declaration. A file that is too large is refused without being read whole."""
    with path.open("rb") as file:
        data = file.read(MAX_ATTACHMENT_BYTES + 1)
    return rights.attach(holder, path.name, data)


def write_papers(rights: Permissions, holder: Holder, folder: Path) -> list[Path]:
    """Write out the letters to a holder and the holder's declarations."""
    letters = {
        f"{contact.date}-letter-{contact.number}.eml": contact.letter
        for contact in holder.contacts
        if contact.letter
    }
    paths = []
    for name, digest in {**letters, **holder.declarations}.items():
        paths.append(folder / portable_name(last_part(name)))
        write_atomically(paths[-1], rights.attachment(digest))
    return paths


def set_column(
    workspace: Workspace, editor: str, texts: Sequence[int], column: str, value: str, seen: int
) -> Edit | None:
    """Give texts one value in a column of their table: a field, ``rights`` or ``holder``."""
    if column == "rights":
        return Permissions(workspace, editor).set(value, texts=texts, seen=seen).edit
    if column == "holder":
        return Permissions(workspace, editor).save_holder(value, texts=texts, seen=seen)
    return Metadata(workspace, editor).set({column: value}, texts=texts, seen=seen)
