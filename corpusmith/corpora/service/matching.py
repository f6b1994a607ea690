"""Decides which stored text each text of a file is, whatever has moved since it was added.

A stored text may be matched if it has left its place: its file is being read and does not have it
there unchanged, or its file is gone, or it left its file earlier. While a file is still there, the
same content elsewhere is a copy, and a text of its own. The first rule that applies decides:

1. The same content; of several, the one with the same id, then with the same fields.
2. The same id or path, also in a file that has moved.
3. Nearly the same content, in the same file or in a lost one of the same name.
4. The only text of a file, before and after.

A row's number never decides anything.
"""

import json
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from corpusmith.core.file_names import folded_name, is_same_file, last_part
from corpusmith.core.reasons import REMOVED
from corpusmith.rights.copies.contents import Contents
from corpusmith.rights.copies.finder import Finder
from corpusmith.rights.copies.sketch import sketch_of
from corpusmith.rights.resolution import Clearance
from corpusmith.storage.keys import is_positional, unplaced_key

_STORED = """SELECT id, key, file, coalesce(digest, ''), (stages >> 1) & 1, (
        SELECT json_group_object(name, found) FROM fields
        WHERE fields.text = id AND found IS NOT NULL AND name != 'id'
    ) FROM texts JOIN results ON text = id AND stage = 0
    WHERE substr(key, 1, length(file)) = file AND {} ORDER BY digest IS NULL, id"""
_IN_FILES = "file IN (SELECT value FROM json_each(?))"


@dataclass(frozen=True, slots=True)
class Placed:
    """A text in a file: a stored one by its id, or one that is being added by its number."""

    number: int
    key: str
    file: str
    digest: str
    """Of the packed content; empty if there is none."""
    is_page: bool
    fields: Mapping[str, str]
    """Those that came with it, but for the id. A page's are part of its digest."""

    @property
    def own_key(self) -> str | None:
        return None if is_positional(self.key, self.file) else self.key


class Matching:
    """Matches ``arrivals``, whose packed content ``read`` gives. The caller holds a transaction."""

    def __init__(
        self,
        contents: Contents,
        clearance: Clearance,
        arrivals: Sequence[Placed],
        read: Callable[[int], bytes],
    ) -> None:
        self._contents, self._store, self._clearance = contents, contents.store, clearance
        self._arrivals, self._read = arrivals, read
        self._waiting = {arrival.number: arrival for arrival in arrivals}
        self._left: dict[int, Placed] = {}
        self._homes: dict[str, str] = {}
        self.matches: dict[int, Placed] = {}

    def match(self, files: Collection[str], settled: Collection[int]) -> None:
        """Fill in ``matches``. ``files`` are being read, and have ``settled`` texts unchanged."""
        rows = self._store.execute("SELECT DISTINCT file FROM texts WHERE file != ''")
        others = [file for (file,) in rows if file not in files]
        self._homes = _respelled_files(others, files)
        lost = {*self._homes, *filter(_is_lost, others)}
        stored = self._stored(_IN_FILES, json.dumps([*files, *lost]))
        removed = self._stored(
            "id IN (SELECT text FROM drops WHERE stage = 0 AND reason = ?)", REMOVED
        )
        self._left = {one.number: one for one in stored + removed if one.number not in settled}
        if not self._left:
            return
        self._match_by_content()
        self._find_moved_files(lost, stored)
        self._pair(lambda one: one.own_key, lambda one: one.own_key and self._moved_key(one))
        self._match_near(files, lost)
        before = Counter(one.file for one in stored if one.digest)
        after = Counter(one.file for one in self._arrivals)
        self._pair(
            lambda one: one.file if after[one.file] == 1 and not one.own_key else None,
            lambda one: (
                one.file if before[one.file] == 1 and one.digest and not one.own_key else None
            ),
        )

    def move(self) -> None:
        """Give each matched text its arrival's key, and take that key from any other text."""
        places = {
            one.number: (self._moved_key(one), self._homes[one.file])
            for one in self._left.values()
            if one.file in self._homes
        }
        for number, one in self.matches.items():
            arrival = self._arrivals[number]
            if (one.key, one.file) != (arrival.key, arrival.file):
                places[one.number] = arrival.key, arrival.file
        sql = "UPDATE OR IGNORE texts SET key = ?, file = ? WHERE id = ?"
        self._store.execute_many(
            sql, [(unplaced_key(file, text), file, text) for text, (_, file) in places.items()]
        )
        for arrival in self._arrivals:
            holder = self._store.scalar("SELECT id FROM texts WHERE key = ?", (arrival.key,))
            match = self.matches.get(arrival.number)
            if holder and (holder != match.number if match else not arrival.own_key):
                self._store.execute(sql, (unplaced_key(arrival.file, holder), arrival.file, holder))
        taken = {arrival.key for arrival in self._arrivals}
        self._store.execute_many(
            sql,
            [
                (key, file, text)
                for text, (key, file) in places.items()
                if text not in self._left or key not in taken
            ],
        )

    def _stored(self, condition: str, value: str) -> list[Placed]:
        rows = self._store.execute(_STORED.format(condition), (value,))
        return [
            Placed(text, key, file, digest, bool(is_page), {} if is_page else json.loads(fields))
            for text, key, file, digest, is_page, fields in rows
        ]

    def _match_by_content(self) -> None:
        old = {text: self._contents.identity(text) for text in self._left}
        new = {number: self._contents.identity_in(self._read(number)) for number in self._waiting}

        def pair_by(detail: Callable[[Placed], Hashable]) -> None:
            self._pair(
                lambda one: (new[one.number], detail(one)),
                lambda one: (old[one.number], detail(one)),
            )

        self._pair(
            lambda one: one.own_key and (new[one.number], one.key),
            lambda one: (old[one.number], one.key),
        )
        pair_by(lambda one: (one.file, frozenset(one.fields.items())))
        pair_by(lambda one: (last_part(one.key), frozenset(one.fields.items())))
        pair_by(lambda one: frozenset(one.fields.items()))
        # Erased content is only ever a copy that the corpus has kept, with that copy's fields.
        for number in [one for one in self._waiting if self._contents.is_erased(new[one])]:
            del self._waiting[number]
        pair_by(lambda one: one.file)
        pair_by(lambda _one: None)

    def _find_moved_files(self, lost: Collection[str], stored: Iterable[Placed]) -> None:
        """A lost file has moved if most of its texts are in one new file of the same name."""
        sizes = Counter(one.file for one in stored if one.digest)
        moves = Counter(
            (one.file, self._arrivals[number].file) for number, one in self.matches.items()
        )
        for (old, new), count in moves.items():
            if old in lost and 2 * count >= sizes[old] and last_part(old) == last_part(new):
                self._homes[old] = new

    def _moved_key(self, one: Placed) -> str:
        return self._homes.get(one.file, one.file) + one.key.removeprefix(one.file)

    def _match_near(self, files: Collection[str], lost: Collection[str]) -> None:
        names = {last_part(one.file) for one in self._waiting.values()}
        forms = [
            (one, form)
            for one in self._left.values()
            if (one.file in files or one.file in lost) and last_part(one.file) in names
            for form in self._contents.forms(one.number)[:1]
        ]
        if not forms:
            return
        finder = Finder([sketch_of(form, is_coarse=False) for _, form in forms])
        arriving = (
            ((one, len(form)), form)
            for one in list(self._waiting.values())
            for form in self._contents.forms_in(self._read(one.number))
        )
        for (arrival, length), numbers in finder.search(arriving):
            near = [
                one
                for one, form in map(forms.__getitem__, numbers)
                if one.number in self._left
                and length / 2 <= len(form) <= length * 2
                and self._may_be(arrival, one)
                and (one.file == arrival.file or _is_namesake(one, arrival, lost))
            ]
            # Of several, none is known to be this text. It is barred if any of them is.
            if len(near) == 1:
                self._join(arrival, near[0])

    def _pair(
        self, of_arrival: Callable[[Placed], Hashable], of_stored: Callable[[Placed], Hashable]
    ) -> None:
        """Match arrivals and stored texts that have an equal mark, in order. None is no mark."""
        if not self._waiting:
            return
        groups: dict[Hashable, tuple[list[Placed], list[Placed]]] = defaultdict(lambda: ([], []))
        for arrival in self._waiting.values():
            if (mark := of_arrival(arrival)) is not None:
                groups[mark][0].append(arrival)
        for one in self._left.values():
            if (mark := of_stored(one)) in groups:
                groups[mark][1].append(one)
        for arrivals, stored in groups.values():
            if len(stored) > len(arrivals):
                # Nothing tells which of them has stayed, so it is the one with the fewest rights.
                stored.sort(
                    key=lambda one: (not one.digest, self._clearance.of(one.number).cleared)
                )
            queue = deque(stored)
            for arrival in arrivals:
                if queue and self._may_be(arrival, queue[0]):
                    self._join(arrival, queue.popleft())

    def _may_be(self, arrival: Placed, one: Placed) -> bool:
        if arrival.file == one.file or arrival.key == self._moved_key(one) == arrival.own_key:
            return True
        if one.number in self._clearance.barred_directly:
            # Its holder may cover a field that the arrival lacks. As a copy it is barred for sure.
            return arrival.fields == one.fields and one.digest in (arrival.digest, "")
        return all(one.fields.get(name, value) == value for name, value in arrival.fields.items())

    def _join(self, arrival: Placed, one: Placed) -> None:
        self.matches[arrival.number] = self._left.pop(one.number)
        del self._waiting[arrival.number]


def _respelled_files(stored: Iterable[str], files: Iterable[str]) -> dict[str, str]:
    """Where case is ignored, a file that was renamed only in that still answers to its old name."""
    by_folded = {folded_name(file): file for file in files}
    pairs = ((old, by_folded.get(folded_name(old))) for old in stored)
    return {old: new for old, new in pairs if new and is_same_file(Path(old), Path(new))}


def _is_lost(file: str) -> bool:
    try:
        return not Path(file).exists()
    except OSError:
        return True


def _is_namesake(one: Placed, arrival: Placed, lost: Collection[str]) -> bool:
    return one.file in lost and last_part(one.file) == last_part(arrival.file)
