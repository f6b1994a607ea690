"""Reading texts' fields from the store, a whole column at a time.

Many rows come back as one JSON value, which takes a third of the time of a tuple for each.
"""

import json
from collections.abc import Iterable

from corpusmith.storage.store import Store

# Sites have an index, in which this hops from one to the next.
_SITES = """WITH RECURSIVE sites (site) AS (
    SELECT '' UNION ALL
    SELECT (SELECT min(value) FROM fields WHERE name = 'site' AND value > site) FROM sites
    WHERE site IS NOT NULL
) SELECT site FROM sites WHERE site <> ''"""


def all_texts(store: Store) -> list[int]:
    return sorted(json.loads(store.scalar("SELECT json_group_array(id) FROM texts")))


def dropped_texts(store: Store) -> set[int]:
    sql = "SELECT json_group_array(text) FROM drops WHERE paragraph IS NULL"
    return set(json.loads(store.scalar(sql)))


def default_id(text: int) -> str:
    """The ``id`` of a text that came without one."""
    return f"t{text}"


def stored_names(store: Store) -> list[str]:
    """The name of every field that some text has."""
    # Hops from name to name in the index; DISTINCT would read every row.
    rows = store.execute(
        """WITH RECURSIVE names (name) AS (
            SELECT min(name) FROM fields UNION ALL
            SELECT (SELECT min(name) FROM fields WHERE name > names.name) FROM names
            WHERE name IS NOT NULL
        ) SELECT name FROM names
        WHERE EXISTS (SELECT 1 FROM fields WHERE name = names.name AND value <> '')"""
    )
    return [name for (name,) in rows]


def field_column(store: Store, name: str) -> dict[int, str]:
    return _column(store, "name = ? AND value <> ''", name)


def field_values(store: Store, name: str) -> list[str]:
    """The different values of a field."""
    sql = "SELECT DISTINCT value FROM fields WHERE name = ? AND value <> ''"
    rows = store.execute(_SITES) if name == "site" else store.execute(sql, (name,))
    return [value for (value,) in rows]


def texts_with(store: Store, name: str, values: Iterable[str]) -> dict[int, str]:
    """The part of a field's column that has one of these values."""
    condition = "name = ? AND value IN (SELECT value FROM json_each(?))"
    return _column(store, condition, name, json.dumps(list(values)))


def field_row(store: Store, text: int) -> dict[str, str]:
    sql = "SELECT name, value FROM fields WHERE text = ? AND value <> '' ORDER BY name"
    return dict(store.execute(sql, (text,)))


def path_column(store: Store) -> dict[int, str]:
    """The path of each text that was added from a file."""
    sql = "SELECT id, iif(file <> '', file, key) FROM texts WHERE origin = 'file'"
    return dict(store.execute(sql))


def _column(store: Store, condition: str, *values: str) -> dict[int, str]:
    texts, found = store.execute(
        f"SELECT json_group_array(text), json_group_array(value) FROM fields WHERE {condition}",
        values,
    ).fetchone()
    return dict(zip(json.loads(texts), json.loads(found), strict=True))
