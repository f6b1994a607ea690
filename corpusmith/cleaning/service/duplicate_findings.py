"""What the search for duplicates found, as the work that applies it to each text."""

import json
from bisect import bisect_right
from collections.abc import Sequence

from corpusmith.cleaning.dedup.comparison import shared_grams
from corpusmith.cleaning.dedup.paragraphs import DuplicateFindings
from corpusmith.cleaning.service.text_pairs import TextPairs
from corpusmith.core.document import Drop
from corpusmith.core.portions import filled
from corpusmith.core.reasons import DUPLICATE, NEAR_DUPLICATE

_AHEAD = 500
_BYTES_AHEAD = 4 << 20
"""Of packed text, which bounds the 7-grams that are held."""


class StoredFindings:
    """``due`` are the texts that will be asked for, in order: workers compare many at a time."""

    def __init__(self, pairs: TextPairs, compares_paragraphs: bool, due: Sequence[int]) -> None:
        self._pairs, self._compares_paragraphs, self._due = pairs, compares_paragraphs, due
        self._ready: dict[int, DuplicateFindings] = {}

    def of(self, text: int) -> DuplicateFindings:
        """For a text that has a signature."""
        if text not in self._ready:
            following = bisect_right(self._due, text)
            ahead = [text, *self._due[following : following + _AHEAD]]
            self._ready = self._load(next(filled(ahead, self._size, _BYTES_AHEAD)))
        return self._ready.pop(text)

    def _size(self, text: int) -> int:
        sql = "SELECT max(length(data)) FROM contents WHERE text = ?"
        return int(self._pairs.store.scalar(sql, (text,)))

    def _load(self, texts: Sequence[int]) -> dict[int, DuplicateFindings]:
        rows = self._pairs.store.execute(
            """SELECT own.text, own.id, is_exact, key, witnesses, recurring, firsts
            FROM signatures AS own LEFT JOIN copies ON copies.signature = own.id
            LEFT JOIN repeats ON repeats.signature = own.id
            LEFT JOIN signatures AS kept ON kept.id = original
            LEFT JOIN texts ON texts.id = kept.text
            WHERE own.text IN (SELECT value FROM json_each(?))""",
            (json.dumps(texts),),
        ).fetchall()
        pairs = {row[1]: [(row[1], other) for other in _listed(row[4])] for row in rows}
        shared = self._pairs.compare(shared_grams, [pair for own in pairs.values() for pair in own])
        found = {}
        for text, signature, is_exact, original, _, recurring, firsts in rows:
            copy = Drop(DUPLICATE if is_exact else NEAR_DUPLICATE, f"of {original}")
            seen = b"".join(shared.get(pair, b"") for pair in pairs[signature])
            found[text] = DuplicateFindings(
                None if is_exact is None else copy,
                seen if self._compares_paragraphs else None,
                frozenset(_listed(recurring)),
                frozenset(_listed(firsts)),
                self._pairs.signs,
            )
        return found


def _listed(stored: str | None) -> list[int]:
    return json.loads(stored) if stored else []
