"""Which text of a corpus of translations translates which text of the corpus itself."""

import json
from collections.abc import Collection
from typing import NamedTuple

from corpusmith.storage.store import Store


class Pairing(NamedTuple):
    """A text and its translation, each by its id in its own store."""

    original: int
    text: int
    given: str = ""
    """If they came aligned, ``Pairings.as_they_came`` at that time."""
    is_forced: bool = False
    page: int | None = None
    """The crawled page, in the originals' store, of which the translation is a copy."""


class Pairings:
    """Kept in the store of the translations. An original has at most one current pairing there."""

    def __init__(self, originals: Store, translations: Store) -> None:
        self._originals, self._store = originals, translations

    def current(self) -> list[Pairing]:
        sql = "SELECT original, text, given, is_forced, page FROM pairings WHERE is_current"
        return [Pairing(*row) for row in self._store.execute(f"{sql} ORDER BY original")]

    def ever(self) -> list[tuple[int, int]]:
        """Each original with each text that translates it, or did until it was replaced."""
        return list(self._store.execute("SELECT original, text FROM pairings"))

    def put(self, pairing: Pairing) -> None:
        """The caller holds a transaction. The mends of a replaced pairing stay, for its return."""
        execute, both = self._store.execute, pairing[:2]
        execute("DELETE FROM alignments WHERE original = ? AND text <> ?", both)
        execute(
            "UPDATE pairings SET is_current = 0 WHERE original = ? AND text <> ? AND is_current",
            both,
        )
        execute(
            """INSERT INTO pairings VALUES (?1, ?2, 1, ?3, ?4, ?5) ON CONFLICT (original, text)
            DO UPDATE SET (is_current, given, is_forced, page) = (1, ?3, ?4, ?5)
            WHERE (is_current, given, is_forced, page) IS NOT (1, ?3, ?4, ?5)""",
            pairing,
        )

    def as_they_came(self, original: int, text: int) -> str:
        """Numbered segments correspond only while neither text has been added anew."""
        sql = "SELECT digest FROM results WHERE text = ? AND stage = 0"
        return f"{self._originals.scalar(sql, (original,))} {self._store.scalar(sql, (text,))}"

    def going_with(self, originals: Collection[int]) -> dict[int, int | None]:
        """The translations of none but these texts, or copies of them; each with its ``page``."""
        rows = self._store.execute(
            """WITH gone AS (SELECT value FROM json_each(?))
            SELECT text, max(page) FROM pairings GROUP BY text
            HAVING min(original IN gone) OR max(page IN gone)""",
            (json.dumps(list(originals)),),
        )
        return dict(rows)

    def lost_originals(self) -> set[int]:
        """The originals and pages that are named here, and have been erased."""
        rows = self._store.execute("SELECT original, coalesce(page, original) FROM pairings")
        named = {text for row in rows for text in row}
        return named - {text for (text,) in self._originals.execute("SELECT id FROM texts")}

    def forget(self, originals: Collection[int]) -> None:
        with self._store.transaction():
            sql = "DELETE FROM pairings WHERE original = ?"
            self._store.execute_many(sql, [(original,) for original in originals])
