"""Reading and writing cells: the values that editors have given.

Whatever an editor can change is addressed as a cell, so one log and one undo serve for all of it.
A text's field lies in ``fields.edited``, beside the values that came with the text. Its other cells
lie in ``text_cells``, and a holder's in ``holder_cells``. A cell that nobody has filled has no
value, which differs from an empty one: that hides what the text itself says.
"""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from corpusmith.storage.store import Store

CellKind = Literal["text", "rights", "div", "speaker", "holder", "cover", "contact", "declaration"]


class Cell(NamedTuple):
    """The address of one value that editors can change."""

    kind: CellKind
    """Of a text: ``text`` (a field), ``rights``, ``div`` or ``speaker``.

    Of a holder: ``holder``, ``cover``, ``contact`` or ``declaration``.
    """
    text: int | None
    """None for a holder's cell."""
    key: str
    """A div's number, a speaker's ``who`` or a holder's key."""
    name: str


def read_cells(store: Store, cells: Iterable[Cell]) -> dict[Cell, str]:
    """The values of those cells that have one. Other cells of the same name may come along."""
    wanted: dict[tuple[CellKind, str], set[int | None]] = defaultdict(set)
    for cell in cells:
        wanted[cell.kind, cell.name].add(cell.text)
    found = {}
    for (kind, name), texts in wanted.items():
        for text, key, value in _select(store, kind, name, texts):
            if value is not None:
                found[Cell(kind, text, key, name)] = value
    return found


def write_cells(store: Store, values: Mapping[Cell, str | None]) -> None:
    """None takes the editors' value away, and lets the text's own show again."""
    statements: dict[str, list[tuple[object, ...]]] = defaultdict(list)
    for cell, value in values.items():
        for sql, arguments in _write_statements(cell, value):
            statements[sql].append(arguments)
    for sql, rows in statements.items():
        store.execute_many(sql, rows)


def _select(store: Store, kind: CellKind, name: str, texts: set[int | None]) -> sqlite3.Cursor:
    if None in texts:
        sql = "SELECT NULL, key, value FROM holder_cells WHERE kind = ? AND name = ?"
        return store.execute(sql, (kind, name))
    among = "name = ? AND text IN (SELECT value FROM json_each(?))"
    arguments = name, json.dumps(list(texts))
    if kind == "text":
        return store.execute(f"SELECT text, '', edited FROM fields WHERE {among}", arguments)
    sql = f"SELECT text, key, value FROM text_cells WHERE kind = ? AND {among}"
    return store.execute(sql, (kind, *arguments))


def _write_statements(cell: Cell, value: str | None) -> list[tuple[str, tuple[object, ...]]]:
    kind, text, key, name = cell
    if kind == "text":
        upsert = """INSERT INTO fields (name, text, edited) VALUES (?, ?, ?)
            ON CONFLICT DO UPDATE SET edited = excluded.edited"""
        delete_unused = "DELETE FROM fields WHERE name = ? AND text = ? AND value IS NULL"
        return [
            (upsert, (name, text, value)),
            *([(delete_unused, (name, text))] if value is None else []),
        ]
    if text is None and value is None:
        sql = "DELETE FROM holder_cells WHERE kind = ? AND name = ? AND key = ?"
        return [(sql, (kind, name, key))]
    if text is None:
        return [("REPLACE INTO holder_cells VALUES (?, ?, ?, ?)", (kind, name, key, value))]
    if value is None:
        sql = "DELETE FROM text_cells WHERE kind = ? AND name = ? AND text = ? AND key = ?"
        return [(sql, (kind, name, text, key))]
    return [("REPLACE INTO text_cells VALUES (?, ?, ?, ?, ?)", (kind, name, text, key, value))]
