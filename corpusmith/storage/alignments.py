"""The stored alignments of texts with their translations.

All positions count tokens from the start of their own text, and are stored as little-endian
32-bit integers. A bead is a row of five: ``START`` and ``END`` in the original, ``OTHER_START`` and
``OTHER_END`` in the translation, and ``CONFIDENCE`` in thousandths. Beads are sorted by ``START``,
have tokens on both sides and share none; they need not be in the translation's order. Tokens in no
bead have no counterpart. A word link is a row of two, a token of each text. Links are sorted, and
each lies in one bead.

An alignment holds only for the two built texts whose digests it records.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from corpusmith.storage.store import Store

Rows = NDArray[np.int32]

START, END, OTHER_START, OTHER_END, CONFIDENCE = range(5)
CERTAIN = 1000

_COLUMNS = "original, text, original_digest, digest, method, beads"


@dataclass(frozen=True, eq=False)
class Alignment:
    """The beads of one text and its translation, with the editors' mends applied."""

    original: int
    text: int
    original_digest: str
    digest: str
    method: str
    beads: Rows


def rows_of(values: Sequence[Sequence[int]] | Rows, width: int) -> Rows:
    return np.array(values, np.int32).reshape(-1, width)


def _packed(rows: Rows) -> bytes:
    return rows.astype("<i4").tobytes()


def _unpacked(data: bytes | None, width: int) -> Rows:
    return np.frombuffer(data or b"", "<i4").reshape(-1, width)


class Alignments:
    """Those in one store of translations. A caller wraps its writes in a transaction."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def __iter__(self) -> Iterator[Alignment]:
        rows = self._store.execute(f"SELECT {_COLUMNS} FROM alignments ORDER BY original")
        return map(self._alignment, rows.fetchall())

    def of(self, original: int) -> Alignment | None:
        sql = f"SELECT {_COLUMNS} FROM alignments WHERE original = ?"
        row = self._store.execute(sql, (original,)).fetchone()
        return row and self._alignment(row)

    def inputs(self) -> dict[int, tuple[str, str, str]]:
        """For each original, the settings and the two digests that it was aligned with."""
        sql = "SELECT original, settings, original_digest, digest FROM alignments"
        return {row[0]: row[1:] for row in self._store.execute(sql)}

    def proposed(self, original: int) -> Rows:
        sql = "SELECT proposed FROM alignments WHERE original = ?"
        return _unpacked(self._store.scalar(sql, (original,)), 5)

    def links(self, alignment: Alignment) -> Rows:
        """None, if a build has meanwhile aligned other versions of the texts."""
        sql = "SELECT links FROM alignments WHERE (original, original_digest, digest) = (?, ?, ?)"
        values = alignment.original, alignment.original_digest, alignment.digest
        return _unpacked(self._store.scalar(sql, values), 2)

    def sizes(self) -> dict[int, tuple[int, int]]:
        """For each original, its number of beads, and the corpus's when its words were linked."""
        sql = "SELECT original, length(beads) / 20, linked_among FROM alignments ORDER BY original"
        return {original: (own, among) for original, own, among in self._store.execute(sql)}

    def put(self, alignment: Alignment, settings: str, proposed: Rows) -> None:
        self._store.execute(
            "REPLACE INTO alignments VALUES (?, ?, ?, ?, ?, ?, ?, ?, 0, x'')",
            (
                *(alignment.original, alignment.text, settings),
                *(alignment.original_digest, alignment.digest, alignment.method),
                *(_packed(proposed), _packed(alignment.beads)),
            ),
        )

    def put_beads(self, original: int, beads: Rows, links: Rows) -> None:
        """``links`` serve until the next build has linked the words of the new beads."""
        sql = "UPDATE alignments SET beads = ?, links = ?, linked_among = 0 WHERE original = ?"
        self._store.execute(sql, (_packed(beads), _packed(links), original))

    def put_links(self, alignment: Alignment, links: Rows, among: int) -> None:
        """Nothing is stored if an editor has changed the beads meanwhile."""
        sql = "UPDATE alignments SET links = ?, linked_among = ? WHERE original = ? AND beads = ?"
        self._store.execute(
            sql, (_packed(links), among, alignment.original, _packed(alignment.beads))
        )

    def remove(self, original: int) -> None:
        self._store.execute("DELETE FROM alignments WHERE original = ?", (original,))

    @staticmethod
    def _alignment(row: tuple[int, int, str, str, str, bytes]) -> Alignment:
        return Alignment(*row[:5], _unpacked(row[5], 5))
