"""``corpus.rights``: statuses, holders and the correspondence with them.

The class is public. ``admin`` has what only commands and pages need.
"""

import logging
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from os import PathLike
from pathlib import Path

from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.core.files import write_atomically
from corpusmith.core.view import Where
from corpusmith.metadata.cells import Cell
from corpusmith.metadata.filters import conditions_of
from corpusmith.metadata.history import Edit, changes_to, commit, default_editor
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.metadata.records import choose_texts, undropped
from corpusmith.metadata.word_counts import words_by_text
from corpusmith.rights import edits
from corpusmith.rights.board import Board, clearance_board, letter_due
from corpusmith.rights.holders import Holder, find_holder
from corpusmith.rights.letters import TEMPLATES, Letter, compose
from corpusmith.rights.service.copies import new_copies, update_copies
from corpusmith.rights.service.views import editing, owner_metadata, uncached_metadata
from corpusmith.rights.status import BARRED, Rights, parse_status
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Decided:
    """What setting a status did."""

    edit: Edit | None
    in_force: Mapping[Rights, int]
    """The rights that the texts have now, with the number of texts that have each."""
    reinstated: int
    """Texts that had been refused or withdrawn, and no longer are."""
    copies: tuple[str, ...] = ()
    """A line for each text that this bars as a copy, or that was chosen and stays barred as one."""


class Permissions:
    """Changes are logged under ``editor``, and are undone through ``corpus.metadata``."""

    def __init__(self, workspace: Workspace, editor: str | None = None) -> None:
        self._workspace = workspace
        self.editor = editor or default_editor()

    def of(self, text: int) -> Rights:
        """The rights in force for a text."""
        metadata = owner_metadata(self._workspace)
        return metadata.clearance.of(*choose_texts(metadata, None, [text]))

    def board(self) -> Board:
        """How much is cleared, where each holder stands, and what is to be done next."""
        return clearance_board(owner_metadata(self._workspace))

    def set(
        self,
        status: str,
        *,
        where: Where | None = None,
        texts: Iterable[int] | None = None,
        holder: str | None = None,
        share: float = 1.0,
        concordance_only: bool = False,
        anonymous: bool = False,
        until: date | None = None,
        licence: str = "",
        unconditional: bool = False,
        seen: int | None = None,
    ) -> Decided:
        """Set the status of a holder, or of the chosen texts. ``where={}`` chooses all.

        Conditions that were recorded earlier stay, unless ``unconditional``. Refusing or
        withdrawing a text bars its copies. A copy is cleared only if it is chosen by itself: by
        ``texts``, or by a ``where`` that fits no other or names ``text``, ``id`` or ``url``.
        """
        if (holder is None) == (where is None and texts is None):
            raise UsageError("Say either which texts or which holder the status is for.")
        terms = share, concordance_only, anonymous, until, " ".join(licence.split())
        decision = edits.Decision(Rights(parse_status(status), *terms), unconditional)
        update_copies(self._workspace)
        with editing(self._workspace) as metadata:
            if holder is None:
                chosen = _some_texts(metadata, where, texts)
                singly = texts is not None or _chooses_singly(where, chosen)
                values = edits.for_texts(metadata, chosen, decision, singly)
            else:
                found = find_holder(metadata.clearance.holders, holder)
                chosen = metadata.clearance.held[found.key]
                values = edits.for_holder(found, decision, metadata.clearance.today)
                if decision.rights.cleared:
                    values |= edits.confirm_held(metadata, chosen)
            barred = metadata.clearance.barred
            edit = self._commit("rights", values, seen)
            kept = undropped(metadata, chosen)
        update_copies(self._workspace)
        with self._workspace.store.snapshot():
            after = uncached_metadata(self._workspace).clearance
            reinstated = sum(
                after.of(text).status not in BARRED for text in barred.intersection(kept)
            )
            in_force = Counter(map(after.of, kept))
            to_name = (after.copies.keys() - barred).union(chosen)
        copies = new_copies(self._workspace, to_name)
        logger.info(
            "Set %s for %d texts; %d are reinstated", decision.rights.status, len(kept), reinstated
        )
        return Decided(edit, dict(in_force.most_common()), reinstated, tuple(copies))

    def holder(self, name: str) -> Holder:
        """All that is recorded of the holder of this name, in whatever case it is written."""
        return find_holder(owner_metadata(self._workspace).clearance.holders, name)

    def save_holder(
        self,
        name: str,
        details: Mapping[str, str] | None = None,
        *,
        cover: Where | None = None,
        uncover: Where | None = None,
        where: Where | None = None,
        texts: Iterable[int] | None = None,
        seen: int | None = None,
    ) -> Edit | None:
        """Add a holder or change one.

        ``cover`` takes in every text with one of these values, also those yet to come. ``where``
        and ``texts`` name the holder of the texts that are there now.
        """
        with editing(self._workspace) as metadata:
            key, values = edits.holder_key(metadata, name)
            values.update(edits.details(metadata, key, details or {}))
            values.update(edits.covers(metadata, key, _pairs(cover), covered=True))
            values.update(edits.covers(metadata, key, _pairs(uncover), covered=False))
            if where is not None or texts is not None:
                chosen = _some_texts(metadata, where, texts)
                values.update((Cell("rights", text, "", "holder"), key) for text in chosen)
                values.update(edits.confirm_held(metadata, chosen))
            return self._commit("holder", values, seen)

    def contact(
        self, holder: str, *, day: date | None = None, reply: bool = False, note: str = ""
    ) -> Edit | None:
        """Record an approach to a holder, or with ``reply`` an answer that decides nothing yet."""
        with editing(self._workspace) as metadata:
            found, today = find_holder(metadata.clearance.holders, holder), metadata.clearance.today
            return self._commit("contact", edits.contact(found, day or today, today, reply, note))

    def letters(
        self, *holders: str, out: str | PathLike[str] | None = None, draft: bool = False
    ) -> list[Letter]:
        """Write to these holders, or to all who are due a letter; with ``out``, into that folder.

        Each letter is kept and counts as a contact today, unless it is a ``draft``.
        """
        words = words_by_text(self._workspace.store)
        with editing(self._workspace) as metadata:
            known, today = metadata.clearance.holders, metadata.clearance.today
            due = [one.name for one in known.values() if letter_due(one, today)]
            chosen = {one.key: one for one in (find_holder(known, name) for name in holders or due)}
            letters = [self._letter(metadata, holder, words) for holder in chosen.values()]
            values: edits.Values = {}
            for holder, letter in zip(chosen.values(), letters, strict=True):
                if out is not None:
                    write_atomically(Path(out) / letter.file_name, letter.data)
                if not draft:
                    digest = edits.attach(metadata.store, letter.data)
                    values.update(edits.contact(holder, today, today, False, letter=digest))
            self._commit("letters", values)
        logger.info("Wrote %d %s", len(letters), "drafts" if draft else "letters")
        return letters

    def attach(self, holder: str, name: str, data: bytes) -> Edit | None:
        """Keep a holder's signed declaration in the corpus."""
        with editing(self._workspace) as metadata:
            found = find_holder(metadata.clearance.holders, holder)
            return self._commit("declaration", edits.declaration(metadata.store, found, name, data))

    def attachment(self, digest: str) -> bytes:
        """A declaration or a letter, by the digest that its holder has for it."""
        sql = "SELECT data FROM attachments WHERE digest = ?"
        data: bytes | None = self._workspace.store.scalar(sql, (digest,))
        if data is None:
            raise UsageError("There is no such letter or declaration.")
        return data

    def _letter(self, metadata: OwnerMetadata, holder: Holder, words: Mapping[int, int]) -> Letter:
        workspace, settings = self._workspace, self._workspace.settings.rights
        kind, own = (
            ("reminder", settings.reminder) if holder.unanswered else ("request", settings.letter)
        )
        template = workspace.resolve(own) if own else TEMPLATES / f"{kind}.txt"
        texts = undropped(metadata, metadata.clearance.held[holder.key])
        held = {text: words.get(text, 0) for text in texts}
        return compose(metadata, settings, workspace.title, holder, held, template)

    def _commit(self, action: str, values: edits.Values, seen: int | None = None) -> Edit | None:
        store = self._workspace.store
        return commit(store, action, changes_to(store, values), self.editor, seen)


def _some_texts(
    metadata: OwnerMetadata, where: Where | None, texts: Iterable[int] | None
) -> Sequence[int]:
    chosen = choose_texts(metadata, where, texts)
    if not chosen:
        raise CorpusmithError(
            'No text matches, so nothing was changed. See "corpusmith meta list".'
        )
    return chosen


def _chooses_singly(where: Where | None, chosen: Sequence[int]) -> bool:
    """A genre or a folder says nothing about a copy that happens to be in it."""
    names = {name for name, _ in conditions_of(where)}
    return bool(names & {"text", "id", "url"}) or (bool(names) and len(chosen) == 1)


def _pairs(where: Where | None) -> list[tuple[str, str]]:
    return [(name, value) for name, values in conditions_of(where) for value in values]
