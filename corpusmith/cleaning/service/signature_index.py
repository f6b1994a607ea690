"""The stored signatures, and the search for copies and repeated paragraphs among them.

Each text has a rank (see ``compared_texts``). To settle a text is to compare it with the originals
of lower rank that share a MinHash band with it. It is a copy of the first that is similar enough,
and otherwise an original. The tables are:

    signatures, signature_hashes   each text's rank, site and ``Signature``
    unsettled                      the ranks that are yet to be compared
    originals, copies              the result for each settled text
    bands                          band hash to ranks: the buckets of the LSH
    anchors                        7-gram hash to the lowest original that has it
    site_paragraphs                hash of site and paragraph to the originals that have it
    witnesses                      for each text, the originals that it was compared with

Texts are settled in order of rank, and whether one is a copy depends only on lower ranks. Whatever
could change that unsettles the text, in the same transaction: a new original does so through
``bands`` and ``anchors``, a deleted one through ``witnesses`` and the schema's triggers. So the
outcome is that of one pass over the present texts, whatever was added or removed in between and
wherever a build was killed.
"""

import json
import logging
from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np
import xxhash

from corpusmith.cleaning.dedup.paragraphs import DuplicateFindings
from corpusmith.cleaning.dedup.signatures import (
    HashedWords,
    Hashes,
    Signature,
    contained,
    distinct,
    similarity,
)
from corpusmith.core.document import Drop
from corpusmith.core.reasons import DUPLICATE, NEAR_DUPLICATE
from corpusmith.core.settings.cleaning import CleaningSettings
from corpusmith.storage.texts import Stage, Texts

logger = logging.getLogger(__name__)

RECURRING_PAGES = 4
"""The trigger site_paragraph_gone has this number too."""

_PER_BAND = 8
"""Candidates taken from one bucket; pages made from one template would fill it without end."""
_CACHED_BYTES = 32 << 20
_EACH = "(SELECT value FROM json_each(?1))"


class SignatureIndex:
    """Call ``add`` for each new text, ``settle_next`` until it is False, and then ``findings``.

    The caller wraps the writes in transactions. An instance caches 7-grams by rank, so it serves
    one build.
    """

    def __init__(self, texts: Texts, settings: CleaningSettings) -> None:
        self._texts, self._store, self._settings = texts, texts.store, settings
        self._grams: dict[int, Hashes] = {}
        self._cached = 0

    def add(self, rank: int, text: int, source: str, site: str, signature: Signature) -> None:
        execute = self._store.execute
        execute("INSERT INTO signatures VALUES (?, ?, ?, ?)", (rank, text, source, site))
        hashes = signature.bands, signature.paragraphs, signature.ends, signature.anchors
        execute(
            "INSERT INTO signature_hashes VALUES (?, ?, ?, ?, ?, ?)",
            (rank, *hashes, signature.words),
        )
        execute("INSERT OR IGNORE INTO unsettled VALUES (?)", (rank,))

    def settle_next(self, up_to: int) -> bool:
        """Settle the lowest unsettled rank; False if there is none up to the given one."""
        rank = self._store.scalar("SELECT min(rank) FROM unsettled")
        if rank is None or rank > up_to:
            return False
        row = self._store.execute(
            """SELECT text, site, bands, anchors, paragraphs
            FROM signatures JOIN signature_hashes USING (rank) WHERE rank = ?""",
            (rank,),
        ).fetchone()
        if row:
            self._settle(rank, *row)
        self._store.execute("DELETE FROM unsettled WHERE rank = ?", (rank,))
        return True

    def findings(self, text: int) -> DuplicateFindings:
        """For a settled text. One that takes no part in the comparison has none."""
        row = self._store.execute(
            """SELECT signatures.rank, signatures.site, paragraphs, is_exact, key FROM signatures
            JOIN signature_hashes USING (rank) LEFT JOIN copies USING (rank)
            LEFT JOIN signatures AS kept ON kept.rank = original
            LEFT JOIN texts ON texts.id = kept.text WHERE signatures.text = ?""",
            (text,),
        ).fetchone()
        if row is None:
            return DuplicateFindings()
        rank, site, paragraphs, is_exact, original = row
        if is_exact is not None:
            return DuplicateFindings(
                Drop(DUPLICATE if is_exact else NEAR_DUPLICATE, f"of {original}")
            )
        hashes = _site_hashes(site, paragraphs)
        firsts = {found: ranks[0] for found, ranks in self._recurring(hashes)}
        return DuplicateFindings(
            seen=self._seen(rank) if self._settings.duplicate_paragraphs else None,
            recurring=frozenset(n for n, found in enumerate(hashes) if found in firsts),
            first_to_have=frozenset(
                n for n, found in enumerate(hashes) if firsts.get(found) == rank
            ),
        )

    def _settle(
        self, rank: int, text: int, site: str, bands: bytes, anchors: bytes, paragraphs: bytes
    ) -> None:
        execute = self._store.execute
        self._texts.invalidate(text, Stage.DEDUPLICATE)
        for table in ("bands", "witnesses", "copies"):
            execute(f"DELETE FROM {table} WHERE rank = ?", (rank,))
        band_list = _as_json(bands if self._settings.duplicate_texts else b"")
        witnesses = self._candidates(rank, band_list)
        copy = self._first_similar(rank, witnesses)
        if copy:
            logger.debug("Text %d (rank %d) is a copy of rank %d", text, rank, copy[0])
            execute("DELETE FROM originals WHERE rank = ?", (rank,))
            execute("INSERT INTO copies VALUES (?, ?, ?)", (rank, *copy))
        else:
            if execute("INSERT OR IGNORE INTO originals VALUES (?)", (rank,)).rowcount:
                self._add_original(rank, band_list, _site_hashes(site, paragraphs))
            if self._settings.duplicate_paragraphs:
                witnesses += self._claim_anchors(rank, _as_json(anchors))
        execute(
            "INSERT OR IGNORE INTO bands SELECT value, ?2, ?3 FROM json_each(?1)",
            (band_list, not copy, rank),
        )
        self._store.execute_many(
            "INSERT OR IGNORE INTO witnesses VALUES (?, ?)", [(rank, other) for other in witnesses]
        )

    def _candidates(self, rank: int, bands: str) -> list[int]:
        sql = f"""SELECT DISTINCT rank FROM json_each(?1) AS band CROSS JOIN bands
            WHERE hash = band.value AND is_original = 1 AND rank IN (
                SELECT rank FROM bands WHERE hash = band.value AND is_original = 1 AND rank < ?2
                ORDER BY rank LIMIT {_PER_BAND})
            ORDER BY rank"""
        return self._column(sql, bands, rank)

    def _first_similar(self, rank: int, candidates: list[int]) -> tuple[int, bool] | None:
        """The first candidate that is similar enough by its words, and whether it is identical."""
        if not candidates:
            return None
        words = self._words(rank)
        shingles = words.shingles()
        for candidate in candidates:
            other = self._words(candidate)
            if np.array_equal(words.hashes, other.hashes):
                return candidate, True
            if similarity(shingles, other.shingles()) >= self._settings.similarity:
                return candidate, False
        return None

    def _add_original(self, rank: int, bands: str, site_hashes: list[int]) -> None:
        """A new original may be the original of later texts, or make a paragraph recur."""
        self._store.execute(
            f"""INSERT OR IGNORE INTO unsettled SELECT rank FROM bands
            WHERE hash IN {_EACH} AND is_original IN (0, 1) AND rank > ?2""",
            (bands, rank),
        )
        self._store.execute(
            "INSERT OR IGNORE INTO site_paragraphs SELECT value, ?2 FROM json_each(?1)",
            (json.dumps(site_hashes), rank),
        )
        affected = {r for _, ranks in self._recurring(site_hashes) if rank in ranks for r in ranks}
        for other in affected:
            text = self._store.scalar("SELECT text FROM signatures WHERE rank = ?", (other,))
            self._texts.invalidate(text, Stage.DEDUPLICATE)

    def _claim_anchors(self, rank: int, anchors: str) -> list[int]:
        """Take the anchors that no earlier text has, and return the texts that have the others."""
        owners = self._column(f"SELECT DISTINCT rank FROM anchors WHERE hash IN {_EACH}", anchors)
        for later in (owner for owner in owners if owner > rank):
            relying = self._column("SELECT rank FROM witnesses WHERE witness = ?", later)
            self._unsettle([later, *relying])
        self._store.execute(
            """INSERT INTO anchors SELECT value, ?2 FROM json_each(?1) WHERE true
            ON CONFLICT DO UPDATE SET rank = ?2 WHERE rank > ?2""",
            (anchors, rank),
        )
        return [owner for owner in owners if owner < rank]

    def _recurring(self, site_hashes: list[int]) -> Iterator[tuple[int, list[int]]]:
        """Each of the paragraphs that recurs, with the first pages that have it."""
        rows = self._store.execute(
            f"""SELECT hash, rank FROM json_each(?1) AS own CROSS JOIN site_paragraphs
            WHERE hash = own.value AND rank IN (
                SELECT rank FROM site_paragraphs WHERE hash = own.value
                ORDER BY rank LIMIT {RECURRING_PAGES})
            ORDER BY hash, rank""",
            (json.dumps([*set(site_hashes)]),),
        ).fetchall()
        for found, group in groupby(rows, key=lambda row: row[0]):
            if len(ranks := [rank for _, rank in group]) == RECURRING_PAGES:
                yield found, ranks

    def _seen(self, rank: int) -> bytes:
        witnesses = self._column("SELECT witness FROM witnesses WHERE rank = ?", rank)
        if not witnesses:
            return b""
        grams = distinct(self._words(rank).grams()[0])
        seen = np.zeros(len(grams), bool)
        for witness in witnesses:
            seen |= contained(grams, self._sorted_grams(witness))
        return grams[seen].tobytes()

    def _sorted_grams(self, rank: int) -> Hashes:
        if rank not in self._grams:
            if self._cached > _CACHED_BYTES:
                self._grams, self._cached = {}, 0
            self._grams[rank] = distinct(self._words(rank).grams()[0])
            self._cached += self._grams[rank].nbytes + 200
        return self._grams[rank]

    def _words(self, rank: int) -> HashedWords:
        sql = "SELECT words, ends FROM signature_hashes WHERE rank = ?"
        return HashedWords.unpacked(*self._store.execute(sql, (rank,)).fetchone())

    def _unsettle(self, ranks: Iterable[int]) -> None:
        self._store.execute_many("INSERT OR IGNORE INTO unsettled VALUES (?)", zip(ranks))

    def _column(self, sql: str, *values: object) -> list[int]:
        return [value for (value,) in self._store.execute(sql, values)]


def _as_json(hashes: bytes) -> str:
    """As JSON, which is how SQLite takes a list."""
    return json.dumps(np.frombuffer(hashes, "<i8").tolist())


def _site_hashes(site: str, paragraphs: bytes) -> list[int]:
    if not site:
        return []
    salt = xxhash.xxh3_64_intdigest(site.encode()) >> 1
    return [found ^ salt for found in np.frombuffer(paragraphs, "<i8").tolist()]
