"""The log of edits: making one, listing them and undoing one.

An edit is a row of ``edits``, and has a row of ``changes`` for each cell: the editors' value before
and after, and the value that was in force before. Values stand only in ``changes``, so erasing a
text takes them along. An undo is a further edit, which names the one that it undoes.

Editors lock nothing. A form or a spreadsheet carries the number of the last edit that it has
``seen``, and a change to a cell that was changed after that is a conflict.

Whoever calls ``commit`` or ``undo`` holds a transaction.
"""

import getpass
import json
import logging
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from corpusmith.core.errors import ConflictError, CorpusmithError, UsageError
from corpusmith.metadata.cells import Cell, read_cells, write_cells
from corpusmith.storage.store import Store, now

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Change:
    """A cell, the value that was in force in it, and the value that an edit gives it."""

    cell: Cell
    old: str
    new: str | None
    """Empty where the value is cleared; None where an editor's value is taken away."""


@dataclass(frozen=True)
class Edit:
    """One command's or one form's changes, which are undone together."""

    number: int
    at: str
    editor: str
    action: str
    changes: int
    undoes: int | None = None
    undone: bool = False


def default_editor() -> str:
    try:
        return os.environ.get("CORPUSMITH_EDITOR") or getpass.getuser()
    except (KeyError, OSError):
        # An account with no name, as in some containers.
        return "unknown"


def latest_edit(store: Store) -> int:
    """Whoever shows values for editing keeps this number, and hands it back as ``seen``."""
    return int(store.scalar("SELECT coalesce(max(id), 0) FROM edits"))


def changes_to(store: Store, values: Mapping[Cell, str | None]) -> list[Change]:
    """The changes that would give cells these values, for cells that only editors fill."""
    held = read_cells(store, values)
    differing = (cell for cell, value in values.items() if held.get(cell) != value)
    return [Change(cell, held.get(cell, ""), values[cell]) for cell in differing]


def commit(
    store: Store,
    action: str,
    changes: Sequence[Change],
    editor: str,
    seen: int | None = None,
    undoes: int | None = None,
) -> Edit | None:
    """Make and log changes; None if there are none. ``action`` must hold no text's values."""
    if not changes:
        return None
    if seen is not None:
        later = changed_since(store, seen)
        for change in changes:
            if change.cell in later:
                raise ConflictError(f"{describe_conflict(store, change.cell)} Look at it again.")
    held = read_cells(store, (change.cell for change in changes))
    at = now()
    sql = "INSERT INTO edits VALUES (NULL, ?, ?, ?, ?) RETURNING id"
    number = store.scalar(sql, (at, editor, action, undoes))
    store.execute_many(
        "INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        ((number, *one.cell, held.get(one.cell), one.new, one.old) for one in changes),
    )
    write_cells(store, {change.cell: change.new for change in changes})
    logger.info("Edit %d (%s) changes %d values", number, action, len(changes))
    return Edit(number, at, editor, action, len(changes), undoes)


def changed_since(store: Store, seen: int) -> dict[Cell, str]:
    """The cells that were changed after an edit, each with the value that it had then."""
    sql = "SELECT kind, text, key, name, shown FROM changes WHERE edit > ? ORDER BY edit DESC"
    return {Cell(*row[:4]): row[4] for row in store.execute(sql, (min(seen, 1 << 62),))}


def list_edits(
    store: Store, text: int | None = None, limit: int | None = None, offset: int = 0
) -> list[Edit]:
    """The newest first; with ``text``, only those that changed it."""
    undone = _undone(store)
    rows = store.execute(
        """SELECT id, at, editor, action, (SELECT count(*) FROM changes WHERE edit = id), undoes
        FROM edits WHERE ?1 IS NULL OR id IN (SELECT edit FROM changes WHERE text = ?1)
        ORDER BY id DESC LIMIT ?2 OFFSET ?3""",
        (text, -1 if limit is None else limit, offset),
    )
    return [replace(Edit(*row), undone=row[0] in undone) for row in rows]


def changes_of(store: Store, number: int, limit: int | None = None) -> list[Change]:
    _check_number(store, number)
    sql = "SELECT kind, text, key, name, shown, new FROM changes WHERE edit = ? ORDER BY rowid"
    rows = store.execute(f"{sql} LIMIT ?", (number, -1 if limit is None else limit))
    return [Change(Cell(*row[:4]), *row[4:]) for row in rows]


def undo(store: Store, number: int | None, editor: str, force: bool = False) -> Edit:
    """Undo an edit, by default the last that stands. Undoing an undo makes the edit again."""
    undone = _undone(store)
    if number is None:
        own = store.execute(
            "SELECT id FROM edits WHERE undoes IS NULL AND id IN (SELECT edit FROM changes)"
        )
        number = max((edit for (edit,) in own if edit not in undone), default=None)
    if number is None:
        raise CorpusmithError("There is no edit to undo.")
    _check_number(store, number)
    if number in undone:
        raise CorpusmithError(f"Edit {number} has been undone already.")
    sql = "SELECT kind, text, key, name, old, new FROM changes WHERE edit = ? ORDER BY rowid"
    made = {Cell(*row[:4]): row[4:] for row in store.execute(sql, (number,))}
    held = read_cells(store, made)
    for cell, (_, new) in made.items():
        if held.get(cell) != new and not force:
            raise ConflictError(f"{describe_conflict(store, cell)} Undo that first, or force it.")
    changes = changes_to(store, {cell: old for cell, (old, _) in made.items()})
    edit = commit(store, "undo", changes, editor, undoes=number)
    if edit is None:
        raise CorpusmithError(f"Nothing is left of edit {number} to undo.")
    _check_holders(store, number)
    return edit


def describe_cell(store: Store, cell: Cell) -> str:
    """What a cell belongs to, such as ``text 12, div 3``."""
    if cell.text is None:
        holder = f"holder {_holder_name(store, cell.key)}"
        return holder if cell.kind == "holder" else f"{holder}, {cell.kind}"
    part = "" if cell.kind == "text" else f", {cell.kind} {cell.key}".rstrip()
    return f"text {cell.text}{part}"


def describe_change(store: Store, change: Change, new_holders: Mapping[str, str]) -> str:
    """``new_holders`` has, by key, the names of holders that are not in the log yet."""
    cell = change.cell
    if (cell.kind, cell.name) == ("holder", "name") and change.new and not change.old:
        return f'new holder "{change.new}"'
    values = [change.old, change.new or ""]
    if (cell.kind, cell.name) == ("rights", "holder"):
        values = [key and (new_holders.get(key) or _holder_name(store, key)) for key in values]
    if cell.kind == "contact":
        values = [value and _contact_in_words(**json.loads(value)) for value in values]
    old, new = (f'"{value}"' if value else "(none)" for value in values)
    return f"{describe_cell(store, cell)}, {cell.name}: {old} -> {new}"


def describe_conflict(store: Store, cell: Cell) -> str:
    number, editor, at, value = store.execute(
        """SELECT id, editor, at, new FROM changes JOIN edits ON id = edit
        WHERE kind = ? AND text IS ? AND key = ? AND name = ? ORDER BY id DESC""",
        cell,
    ).fetchone()
    what = f'"{cell.name}" of {describe_cell(store, cell)}'
    return f'{editor} has since changed {what} to "{value or ""}" (edit {number}, {at}).'


def _contact_in_words(date: str, reply: bool, note: str = "", letter: str = "") -> str:
    kind = "reply" if reply else "letter" if letter else "approach"
    return f"{kind} on {date}: {note}".removesuffix(": ")


def _holder_name(store: Store, key: str) -> str:
    """From the log, which also knows a holder whose making was undone."""
    sql = """SELECT coalesce(new, old) FROM changes WHERE text IS NULL AND key = ?
        AND kind = 'holder' AND name = 'name' ORDER BY edit DESC"""
    return str(store.scalar(sql, (key,)))


def _undone(store: Store) -> set[int]:
    undone = set()
    sql = "SELECT id, undoes FROM edits WHERE undoes IS NOT NULL ORDER BY id DESC"
    for number, undoes in store.execute(sql):
        if number not in undone:
            undone.add(undoes)
    return undone


def _check_number(store: Store, number: int) -> None:
    if not 0 < number <= latest_edit(store):
        raise UsageError(f'There is no edit {number}. "corpusmith meta history" lists them.')


def _check_holders(store: Store, number: int) -> None:
    orphaned = store.scalar(
        """SELECT key FROM holder_cells
        UNION SELECT value FROM text_cells WHERE kind = 'rights' AND name = 'holder'
        EXCEPT SELECT key FROM holder_cells WHERE kind = 'holder' AND name = 'name'"""
    )
    if orphaned is not None:
        holder = f"holder {_holder_name(store, orphaned)}"
        raise ConflictError(
            f"Undoing edit {number} would leave records of {holder} without that holder. "
            "Undo the later edits about the holder first."
        )
