"""Which texts are copies of barred or erased ones, as the store has it.

A text may become barred with no write at all, as when the wait for a holder's answer ends. So the
store does not record events. It records for which texts it has looked (``watched``) and which
texts have come since (``uncompared``), and whoever reads the links first looks for the rest.
"""

import json
from collections.abc import Set

from corpusmith.storage.store import Store


def is_current(store: Store, barred: Set[int]) -> bool:
    """Whether ``copy_links`` has the copies of exactly these texts and of the erased ones."""
    sql = """SELECT 1 FROM uncompared UNION ALL
        SELECT 1 FROM copy_links WHERE original NOT IN (SELECT text FROM watched)"""
    return not store.scalar(sql) and watched(store) == barred


def watched(store: Store, is_erased: bool = False) -> set[int]:
    sql = "SELECT json_group_array(text) FROM watched WHERE is_erased = ?"
    return set(json.loads(store.scalar(sql, (is_erased,))))


def stored_links(store: Store) -> set[tuple[int, int]]:
    """Each copy with an original."""
    return set(store.execute("SELECT copy, original FROM copy_links"))


def forget_former_links(store: Store) -> None:
    """After a build, no text is served with content that it has ceased to have."""
    with store.transaction():
        store.execute("DELETE FROM copy_links WHERE is_former")
