"""The mends of an alignment in the store of its translation."""

import json

from corpusmith.parallel.mends import Anchor
from corpusmith.storage.store import Store, now


def anchors_of(store: Store, original: int, text: int) -> list[list[Anchor]]:
    """Those of each mend, the earliest first."""
    sql = "SELECT anchors FROM mends WHERE original = ? AND text = ? ORDER BY id"
    rows = store.execute(sql, (original, text))
    return [[Anchor(*each) for each in json.loads(anchors)] for (anchors,) in rows]


def editors_of(store: Store, original: int, text: int) -> list[str]:
    sql = "SELECT editor FROM mends WHERE original = ? AND text = ? ORDER BY id"
    return [editor for (editor,) in store.execute(sql, (original, text))]


def add_mend(store: Store, original: int, text: int, anchors: list[Anchor], editor: str) -> None:
    values = original, text, editor, now(), json.dumps(anchors)
    store.execute("INSERT INTO mends VALUES (NULL, ?, ?, ?, ?, ?)", values)


def remove_last_mend(store: Store, original: int, text: int) -> None:
    sql = "DELETE FROM mends WHERE id = (SELECT max(id) FROM mends WHERE original = ? AND text = ?)"
    store.execute(sql, (original, text))
