"""The search for copies and repeated paragraphs among all stored signatures.

It runs whenever a signature has come or gone. Texts are numbered in order of rank (see
``compared_texts``), and three kinds of hash are each sorted to find those that texts share:

    bands        give the candidates of each text, and so the tables copies and unlike
    anchors      give, for each original, the first originals to have its 7-grams: its witnesses
    paragraphs   salted with the site, give what recurs; with the witnesses, the table repeats

The tables are thus a function of the present signatures alone, whatever was added or removed in
between and wherever a build was killed. Only the rows that differ are written, and each makes its
text's result stale in the same transaction. Words are compared by workers, and only for new pairs.
A pair that no worker could compare counts as unlike until the next build has tried it again.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np
import xxhash

from corpusmith.cleaning.dedup.candidates import Candidates, Pair
from corpusmith.cleaning.dedup.comparison import Likeness, likeness
from corpusmith.cleaning.dedup.shared_hashes import Entries, Groups, Numbers, shared_hashes
from corpusmith.cleaning.dedup.signatures import distinct
from corpusmith.cleaning.service.compared_texts import UNSETTLED
from corpusmith.cleaning.service.text_pairs import TextPairs
from corpusmith.core.portions import filled
from corpusmith.core.settings.cleaning import CleaningSettings
from corpusmith.storage.texts import Stage, Texts

RECURRING_PAGES = 4
_WINDOW = 2_000
"""Texts that are settled in one transaction."""
_BYTES_AT_ONCE = 4 << 20
"""Of hashes: the number of texts would be no bound, since they may be books."""

_Rows = Mapping[int, tuple[object, ...]]
"""By the id of a signature, the other values of its row."""


class DuplicateSearch:
    """One search. Two numbers are often held as one, the first in the high 32 bits."""

    def __init__(self, texts: Texts, settings: CleaningSettings, pairs: TextPairs) -> None:
        self._texts, self._store, self._settings, self._pairs = texts, texts.store, settings, pairs
        rows = self._store.execute("SELECT id, text FROM signatures ORDER BY rank")
        self._ids, self._text_ids = np.fromiter(rows, np.dtype((np.int64, 2))).T.copy()
        self._by_id = np.argsort(self._ids)
        self._sorted_ids = self._ids[self._by_id]
        self._is_original = np.ones(len(self._ids), bool)
        self._uncompared: set[Pair] = set()

    def __len__(self) -> int:
        return len(self._ids)

    def run(self, advance: Callable[[int], None]) -> None:
        settings, everything = self._settings, range(len(self))
        windows = [everything[start : start + _WINDOW] for start in everything[::_WINDOW]]
        candidates = Candidates(self._shared("bands", settings.duplicate_texts))
        unlike = [np.empty(0, np.int64)]
        for window in windows:
            unlike.append(self._settle_copies(candidates, window))
            advance(len(window))
        witnesses = self._witnesses(np.concatenate(unlike))
        recurring, firsts = self._recurring()
        for window in windows:
            self._save_repeats(window, witnesses, recurring, firsts)
        self._store.remember(UNSETTLED, bool(self._uncompared))

    def _settle_copies(self, candidates: Candidates, window: range) -> Numbers:
        """Returns each original of the window with each of its candidates."""
        ids = self._ids
        stored_copies, stored_unlike = self._rows("copies", window), self._rows("unlike", window)
        known = self._known_pairs(stored_copies, stored_unlike)
        copies, unlike, pairs = {}, {}, []
        for text, verdict in candidates.settle(window, known, self._compare).items():
            if others := [n for n in verdict.unlike if (text, n) not in self._uncompared]:
                unlike[int(ids[text])] = (json.dumps(ids[others].tolist()),)
            if verdict.original is None:
                pairs += [text << 32 | other for other in verdict.unlike]
            else:
                self._is_original[text] = False
                original = int(ids[verdict.original])
                copies[int(ids[text])] = int(self._text_ids[text]), original, verdict.is_exact
        with self._store.transaction():
            self._replace("unlike", stored_unlike, unlike)
            self._invalidate(self._replace("copies", stored_copies, copies))
        return np.array(pairs, np.int64)

    def _known_pairs(self, copies: _Rows, unlike: _Rows) -> dict[Pair, Likeness]:
        """What earlier searches found of the pairs whose texts are both still there."""
        by_ids: dict[tuple[object, object], Likeness] = {
            (own, other): Likeness.UNLIKE
            for own, (others,) in unlike.items()
            for other in json.loads(str(others))
        }
        for own, (_, original, is_exact) in copies.items():
            by_ids[own, original] = Likeness.SAME if is_exact else Likeness.NEAR
        ids = np.array(list(by_ids), np.int64).reshape(-1, 2)
        numbers = self._numbers(ids)
        are_present = (self._ids[numbers] == ids).all(axis=1)
        rows = zip(numbers.tolist(), by_ids.values(), are_present, strict=True)
        return {(own, other): found for (own, other), found, is_present in rows if is_present}

    def _compare(self, pairs: list[Pair]) -> dict[Pair, Likeness]:
        named = [(own, other) for own, other in self._ids[np.array(pairs)].tolist()]
        found = self._pairs.compare(partial(likeness, self._settings.similarity), named)
        names = dict(zip(pairs, named, strict=True))
        self._uncompared.update(pair for pair, ids in names.items() if ids not in found)
        return {pair: found.get(ids, Likeness.UNLIKE) for pair, ids in names.items()}

    def _witnesses(self, candidates: Numbers) -> Numbers:
        """Each original with each of its witnesses, sorted. Its candidates are witnesses too."""
        if not self._settings.duplicate_paragraphs:
            return candidates[:0]
        pairs = [candidates]
        for groups in self._shared("anchors"):
            firsts = groups.first_owners
            pairs.append(distinct((groups.owners << 32 | firsts)[groups.owners != firsts]))
        return distinct(np.concatenate(pairs))

    def _recurring(self) -> tuple[Numbers, Numbers]:
        """Each original with each paragraph that recurs, sorted; and those on their first page."""
        recurring, firsts = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
        for groups in self._shared("paragraphs", self._settings.recurring_paragraphs):
            texts = groups.owners >> 32
            is_another = np.diff(groups.group << 32 | texts, prepend=-1) != 0
            recurs = np.bincount(groups.group, is_another)[groups.group] >= RECURRING_PAGES
            recurring.append(groups.owners[recurs])
            firsts.append(groups.owners[recurs & (texts == groups.first_owners >> 32)])
        return np.sort(np.concatenate(recurring)), np.sort(np.concatenate(firsts))

    def _save_repeats(
        self, window: range, witnesses: Numbers, recurring: Numbers, firsts: Numbers
    ) -> None:
        lists: dict[int, tuple[list[int], ...]] = defaultdict(lambda: ([], [], []))
        for column, pairs in enumerate((witnesses, recurring, firsts)):
            start, end = np.searchsorted(pairs, (window.start << 32, window.stop << 32))
            texts, values = np.divmod(pairs[start:end], 1 << 32)
            values = self._ids[values] if pairs is witnesses else values
            for own, value in zip(self._ids[texts].tolist(), values.tolist(), strict=True):
                lists[own][column].append(value)
        # A list of numbers is printed as its JSON, in a fraction of the time.
        rows = {own: tuple(map(str, columns)) for own, columns in lists.items()}
        with self._store.transaction():
            self._invalidate(self._replace("repeats", self._rows("repeats", window), rows))

    def _shared(self, kind: str, is_wanted: bool = True) -> Iterator[Groups]:
        return shared_hashes(self._entries(kind) if is_wanted else (), self._store.path.parent)

    def _entries(self, kind: str) -> Iterator[Entries]:
        """The hashes of all texts that are not known to be copies. A paragraph has its number."""
        of_sites = kind == "paragraphs"
        cursor = self._store.execute(
            f"""SELECT id, {kind}, site FROM signatures JOIN signature_hashes ON signature = id
            WHERE site != '' OR NOT ?""",
            (of_sites,),
        )
        for rows in filled(cursor, lambda row: len(row[1]), _BYTES_AT_ONCE):
            ids, blobs, sites = zip(*rows, strict=True)
            hashes, counts = np.frombuffer(b"".join(blobs), "<u8"), [len(b) // 8 for b in blobs]
            owners = self._numbers(np.array(ids)).repeat(counts)
            wanted = self._is_original[owners]
            if of_sites:
                salts = [xxhash.xxh3_64_intdigest(site.encode()) for site in sites]
                hashes = hashes ^ np.array(salts, np.uint64).repeat(counts)
                starts = (np.cumsum(counts) - counts).repeat(counts)
                owners = owners << 32 | np.arange(len(owners)) - starts
            yield hashes[wanted], owners[wanted]

    def _numbers(self, ids: Numbers) -> Numbers:
        """The numbers of the texts with these signatures. One that is gone gets any number."""
        return self._by_id.take(np.searchsorted(self._sorted_ids, ids), mode="clip")

    def _rows(self, table: str, window: range) -> _Rows:
        sql = f"SELECT * FROM {table} WHERE signature IN (SELECT value FROM json_each(?))"
        ids = json.dumps(self._ids[window.start : window.stop].tolist())
        return {row[0]: row[1:] for row in self._store.execute(sql, (ids,))}

    def _replace(self, table: str, stored: _Rows, rows: _Rows) -> list[int]:
        """Write the rows that differ, and return their signatures."""
        changed = [own for own in sorted({*stored, *rows}) if stored.get(own) != rows.get(own)]
        gone = [(own,) for own in changed if own in stored]
        self._store.execute_many(f"DELETE FROM {table} WHERE signature = ?", gone)
        if new := [(own, *rows[own]) for own in changed if own in rows]:
            marks = ", ".join("?" * len(new[0]))
            self._store.execute_many(f"INSERT INTO {table} VALUES ({marks})", new)
        return changed

    def _invalidate(self, signatures: list[int]) -> None:
        texts = self._text_ids[self._numbers(np.array(signatures, np.int64))]
        self._texts.invalidate_all(texts.tolist(), Stage.DEDUPLICATE)
