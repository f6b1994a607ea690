"""Keeps the copies of a corpus's barred and erased texts known, and names them."""

import json
import logging
import sqlite3
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING

from corpusmith.core.document import Page
from corpusmith.rights.copies.links import is_current, stored_links
from corpusmith.rights.resolution import Clearance
from corpusmith.storage.store import Store
from corpusmith.storage.workspace import Workspace

if TYPE_CHECKING:
    from corpusmith.rights.copies.contents import Contents

logger = logging.getLogger(__name__)

_LISTED = 10
_UNNAMED = "copies to name"
"""In the store's state: a JSON list of copies, which a visitor's query may be the first to find."""


def update_copies(workspace: Workspace) -> None:
    """Look for the copies that are not yet known, and store them.

    It only spares later readers the search: ``Clearance`` is right without it. The search may
    read every text, so it holds no lock, unless another writer has overtaken it once.
    """
    store = workspace.store
    with store.snapshot():
        barred, revision = _clearance(workspace).barred_directly, store.revision
        if store.is_read_only or is_current(store, barred):
            return
        from corpusmith.rights.copies.search import save, search

        contents = contents_of(workspace)
        findings = search(contents, barred)
    try:
        with store.transaction():
            before = {copy for copy, _ in stored_links(store)}
            if store.revision != revision:
                findings = search(contents, _clearance(workspace).barred_directly)
            save(contents, findings)
            found = {copy for copy, _ in stored_links(store)} - before
            store.remember(_UNNAMED, json.dumps(sorted(found | _unnamed(store))))
    except sqlite3.OperationalError as error:
        if not error.sqlite_errorname.startswith(("SQLITE_READONLY", "SQLITE_BUSY")):
            raise
        logger.info("The copies of barred texts cannot be stored: %s", error)


def new_copies(workspace: Workspace, also: Collection[int] = ()) -> list[str]:
    """Name the barred copies that the owner has not been told of, and those among ``also``."""
    store = workspace.store
    update_copies(workspace)
    if not (also or _unnamed(store)):
        return []
    with store.transaction():
        wanted, copies = _unnamed(store).union(also), _clearance(workspace).copies
        if _unnamed(store):
            store.remember(_UNNAMED, "[]")
        return _name_copies(store, {text: copies[text] for text in wanted & copies.keys()})


def copies_of(workspace: Workspace, texts: Collection[int]) -> set[int]:
    """The other texts that barring these would bar. Nothing is written."""
    from corpusmith.rights.copies.search import search

    chosen = set(texts)
    with workspace.store.snapshot():
        links = search(contents_of(workspace), _clearance(workspace).barred_directly | chosen).links
    return {copy for copy, original in links if original in chosen} - chosen


def keep_digests(workspace: Workspace, texts: Collection[int]) -> None:
    """Bar the present and future copies of texts. Call it in the transaction that erases them."""
    from corpusmith.rights.copies.search import save, search

    contents = contents_of(workspace)
    save(contents, search(contents, _clearance(workspace).barred_directly.union(texts)))
    for text in texts:
        contents.keep_erased(text)


def contents_of(workspace: Workspace) -> "Contents":
    """The corpus's texts, with the means to read a page that no build has extracted."""
    from corpusmith.rights.copies.contents import Contents
    from corpusmith.text.alphabets import letters_of

    alphabet = letters_of(workspace.language)
    return Contents(workspace.store, lambda page: _extracted(page, alphabet), alphabet)


def name_texts(store: Store, texts: Iterable[int]) -> dict[int, str]:
    """Each text's number and key, in corpus order. An erased text has none."""
    sql = "SELECT id, key FROM texts WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id"
    rows = store.execute(sql, (json.dumps(list(texts)),))
    return {text: f"text {text} ({key})" for text, key in rows}


def _name_copies(store: Store, copies: Mapping[int, Collection[int]]) -> list[str]:
    """A line for each copy, with the first of its originals."""
    first = {copy: min(originals) for copy, originals in copies.items()}
    originals = name_texts(store, first.values())
    return [
        f"{name}, a copy of {originals.get(first[copy], 'an erased text')}"
        for copy, name in name_texts(store, copies).items()
    ]


def describe_copies(copies: Sequence[str]) -> str:
    """What to tell the owner of newly barred copies."""
    advice = 'To clear one on its own grounds: "corpusmith rights set DIR granted --where text=N".'
    return f"{listing('Barred as copies', copies)}\n{advice}"


def listing(heading: str, names: Sequence[str]) -> str:
    more = [f"and {len(names) - _LISTED:,} more"] if len(names) > _LISTED else []
    return "\n  ".join([f"{heading}: {len(names):,}", *names[:_LISTED], *more])


def _unnamed(store: Store) -> set[int]:
    return set(json.loads(store.recall(_UNNAMED) or "[]"))


def _clearance(workspace: Workspace) -> Clearance:
    return Clearance(workspace.store, workspace.settings.rights, date.today())


def _extracted(page: Page, alphabet: str) -> str:
    from corpusmith.corpora.service.extraction import Extraction

    try:
        document = Extraction(False, alphabet)(page).document
    except (MemoryError, ImportError):
        raise
    except Exception as error:
        # A file that trips a library can still be barred, and known by its bytes.
        logger.info("A page could not be extracted: %s", type(error).__name__)
        return ""
    return document.text if document else ""
