"""The texts in the store, and what each stage of the build has made of them.

A result records the stage's settings and the digest of its input. It is stale when either has
changed, and only stale results are made again.
"""

import json
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from enum import Enum, IntEnum
from functools import cache
from typing import Literal, NamedTuple

from corpusmith.core.document import Document, Drop
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.portions import filled
from corpusmith.core.reasons import REMOVED, UNREADABLE
from corpusmith.core.serialisation import Packed, unpack_document
from corpusmith.storage.keys import is_positional
from corpusmith.storage.store import Store, now


class Stage(IntEnum):
    """The order in which a text is worked on. The numbers are stored."""

    ORIGINAL = 0
    EXTRACT = 1
    CLEAN = 2
    DEDUPLICATE = 3
    ANNOTATE = 4


class Intake(Enum):
    """What adding a text did."""

    NEW = "new"
    CHANGED = "changed"
    UNCHANGED = "unchanged"
    ERASED = "erased"


class StageResult(NamedTuple):
    """What a stage made of the input with the digest ``source``. No content drops the text."""

    text: int
    source: str
    content: Packed | None
    """It needs no ``data`` if the store has that digest for the text already."""
    drops: Sequence[Drop] = ()


FieldSource = Literal["found", "derived", "given"]

_UNTOUCHED = "untouched"
"""The settings of a result whose stage does not work on that text."""

_HANDED_ON_AT_ONCE = 20_000
_KEYS_AT_ONCE = 500
_READ_AT_ONCE, _READ_BYTES = 200, 1 << 20
_EACH = "(SELECT value FROM json_each(?1))"

_STALE = """
    FROM results AS before
    JOIN texts ON texts.id = before.text
    LEFT JOIN results AS own ON own.text = before.text AND own.stage = ?1
    WHERE before.stage = ?1 - 1 AND before.digest IS NOT NULL AND (texts.stages >> ?1) & 1 = ?2
    AND (own.settings IS NOT ?3 OR own.input IS NOT before.digest)
    AND before.text >= coalesce(
        (SELECT below FROM checked WHERE stage = ?1 AND (settings = ?3 OR NOT ?2)), 0
    )
"""


class Texts:
    """Reads and writes texts. A caller wraps its writes in one of the store's transactions.

    ``texts`` has a row for each text, with a bit mask of the stages that work on it. ``results``
    has a row for each stage that a text has reached; its digest names a row of ``contents``, which
    stages that change nothing share. A result without a digest drops the text: ``drops`` says why,
    and later stages have no result. ``checked`` gives the id below which a stage is up to date.
    """

    def __init__(self, store: Store) -> None:
        self.store = store

    def add(
        self, key: str, content: Packed | Drop, origin: str, stages: Iterable[Stage], file: str = ""
    ) -> tuple[int | None, Intake]:
        """Take a text in, or replace the one with this key. An erased text gets no id."""
        mask = _mask(frozenset(stages))
        known = self.store.execute(
            """SELECT id, stages, digest FROM texts JOIN results ON text = id AND stage = 0
            WHERE key = ?""",
            (key,),
        ).fetchone()
        if known is None:
            if self.is_erased(key):
                return None, Intake.ERASED
            text = self.store.scalar(
                "INSERT INTO texts VALUES (NULL, ?, ?, ?, ?, ?) RETURNING id",
                (key, origin, file, mask, now()),
            )
        else:
            text, old_mask, old_digest = known
            if isinstance(content, Drop):
                # A copy that cannot be read never replaces one that could.
                if old_digest is not None:
                    return text, Intake.UNCHANGED
            elif (old_mask, old_digest) == (mask, content.digest):
                return text, Intake.UNCHANGED
            self.store.execute("UPDATE texts SET stages = ? WHERE id = ?", (mask, text))
            # The caller resets the found fields, which only extraction can fill in again.
            self.invalidate(text, Stage.EXTRACT)
        record = self._insert if known is None else self.put_all
        if isinstance(content, Drop):
            record(Stage.ORIGINAL, "", [StageResult(text, "", None, [content])])
        else:
            record(Stage.ORIGINAL, "", [StageResult(text, "", content)])
        return text, Intake.NEW if known is None else Intake.CHANGED

    def free_keys(self, keys: Sequence[str]) -> set[str]:
        """Those of the keys that no text has, and that are not refused."""
        free = set(keys)
        for start in range(0, len(keys), _KEYS_AT_ONCE):
            some = keys[start : start + _KEYS_AT_ONCE]
            sql = f"SELECT key FROM texts WHERE key IN ({', '.join('?' * len(some))})"
            free.difference_update(key for (key,) in self.store.execute(sql, some))
        has_refusals = self.store.scalar("SELECT 1 FROM erased")
        return {key for key in free if not self.is_erased(key)} if has_refusals else free

    def add_new(
        self, origin: str, texts: Sequence[tuple[str, str, frozenset[Stage], Packed]]
    ) -> range:
        """Take in texts, each as its free key, file, stages and content, and return their ids."""
        time = now()
        self.store.insert(
            "INSERT INTO texts (key, origin, file, stages, added)",
            [(key, origin, file, _mask(stages), time) for key, file, stages, _ in texts],
        )
        last = self.store.scalar("SELECT last_insert_rowid()")
        ids = range(last - len(texts) + 1, last + 1)
        results = [StageResult(text, "", own[-1]) for text, own in zip(ids, texts, strict=True)]
        self._insert(Stage.ORIGINAL, "", results)
        return ids

    def put(
        self,
        text: int,
        stage: Stage,
        settings: str,
        source: str,
        content: Packed | None,
        drops: Sequence[Drop] = (),
    ) -> None:
        """Record a stage's result for the input with digest ``source``; None drops the text."""
        self.put_all(stage, settings, [StageResult(text, source, content, drops)])

    def put_all(self, stage: Stage, settings: str, results: Sequence[StageResult]) -> None:
        """The same for many texts, in a few statements."""
        redone = self._having_reached(stage, [result.text for result in results])
        replaced = [
            (text, stage, stage if content else max(Stage))
            for text, _, content, _ in results
            if text in redone
        ]
        for table in ("results", "drops"):
            sql = f"DELETE FROM {table} WHERE text = ? AND stage BETWEEN ? AND ?"
            self.store.execute_many(sql, replaced)
        self._insert(stage, settings, results)
        self._forget_unused(redone)

    def stale(self, stage: Stage, settings: str) -> list[tuple[int, str]]:
        """The id and input digest of each text that the stage has to work on, in corpus order."""
        sql = f"SELECT before.text, before.digest {_STALE} ORDER BY before.text"
        return self.store.execute(sql, (stage, 1, settings)).fetchall()

    def new_bytes(self, stage: Stage) -> int:
        """Roughly, the packed size of the first texts that are new to the build and to a stage."""
        sql = """SELECT total(size) FROM (
            SELECT length(data) AS size FROM texts JOIN contents ON text = id
            WHERE id >= coalesce((SELECT below FROM checked WHERE stage = ?1), 0)
            AND (stages >> ?1) & 1 LIMIT 10000)"""
        return int(self.store.scalar(sql, (stage,)))

    def pass_through(self, stage: Stage) -> int:
        """Hand on, as they are, the new texts that the stage does not work on, and count them."""
        rows = self.store.execute(f"SELECT before.text {_STALE}", (stage, 0, _UNTOUCHED))
        texts = [text for (text,) in rows]
        self.hand_on(stage, _UNTOUCHED, texts)
        return len(texts)

    def hand_on(self, stage: Stage, settings: str, texts: Sequence[int]) -> None:
        """Record that a stage leaves these texts as they are, in transactions of its own."""
        for start in range(0, len(texts), _HANDED_ON_AT_ONCE):
            some = texts[start : start + _HANDED_ON_AT_ONCE]
            with self.store.transaction():
                redone = self._having_reached(stage, some)
                self.store.execute(
                    f"""REPLACE INTO results SELECT ?2, text, ?3, digest, digest, tokens
                    FROM results WHERE text IN {_EACH} AND stage = ?2 - 1""",
                    (json.dumps(some), stage, settings),
                )
                self.store.execute_many(
                    "DELETE FROM drops WHERE text = ? AND stage = ?",
                    [(text, stage) for text in redone],
                )
                self._forget_unused(redone)

    def mark_checked(self, stage: Stage, settings: str) -> None:
        """Note how far a stage is up to date, for the next build to start from there."""
        with self.store.transaction():
            # Asked again under the lock: an editor may have made a result stale meanwhile.
            first_stale = [
                self.store.scalar(f"SELECT min(before.text) {_STALE}", (stage, worked, expected))
                for worked, expected in ((1, settings), (0, _UNTOUCHED))
            ]
            beyond = self.store.scalar("SELECT coalesce(max(id), 0) + 1 FROM texts")
            self.store.execute(
                """INSERT INTO checked VALUES (?1, ?2, ?3) ON CONFLICT DO
                UPDATE SET settings = ?2, below = ?3 WHERE (settings, below) != (?2, ?3)""",
                (stage, settings, min(filter(None, [*first_stale, beyond]))),
            )

    def invalidate(self, text: int, stage: Stage) -> None:
        """Have the next build make this result again. Until then the old one serves."""
        self.invalidate_all([text], stage)

    def invalidate_all(self, texts: Sequence[int], stage: Stage) -> None:
        sql = f"UPDATE results SET settings = '' WHERE text IN {_EACH} AND stage = ?2"
        self.store.execute(sql, (json.dumps(texts), stage))

    def forget(self, text: int, stage: Stage) -> None:
        """Remove the results of this stage and the later ones."""
        for table in ("results", "drops"):
            self.store.execute(f"DELETE FROM {table} WHERE text = ? AND stage >= ?", (text, stage))
        self._forget_unused([text])

    def set_fields(self, text: int, source: FieldSource, fields: Mapping[str, str]) -> None:
        """Record one source's fields. Given ones add up; the others replace the earlier ones."""
        self.set_all_fields(source, {text: fields})

    def set_all_fields(self, source: FieldSource, texts: Mapping[int, Mapping[str, str]]) -> None:
        """The same for many texts."""
        execute, ids, cleared = self.store.execute, [json.dumps(list(texts))], 0
        if source != "given":
            sql = f"UPDATE fields SET {source} = NULL WHERE text IN {_EACH} AND {source} NOT NULL"
            cleared = execute(sql, ids).rowcount
        self.store.insert(
            f"INSERT INTO fields (text, name, {source})",
            [(text, *field) for text, own in texts.items() for field in own.items() if field[1]],
            f"ON CONFLICT DO UPDATE SET {source} = excluded.{source}",
        )
        if cleared:
            execute(f"DELETE FROM fields WHERE text IN {_EACH} AND value IS NULL", ids)

    def original(self, key: str) -> tuple[int | None, str | None]:
        """The id of the text with this key, and the digest of its content as it came."""
        sql = "SELECT id, digest FROM texts JOIN results ON text = id AND stage = 0 WHERE key = ?"
        return self.store.execute(sql, (key,)).fetchone() or (None, None)

    def found_ids(self, file: str) -> dict[int, str]:
        """The field ``id`` that each text of a file came with."""
        sql = """SELECT id, found FROM texts JOIN fields ON text = id AND name = 'id'
            WHERE file = ? AND found IS NOT NULL"""
        return dict(self.store.execute(sql, (file,)))

    def absent(self, file: str, present: Container[int]) -> list[int]:
        """The texts and the faults that are stored for a file, other than those ``present``."""
        rows = self.store.execute(
            """SELECT id FROM texts LEFT JOIN drops ON text = id AND stage = 0
            WHERE file = ? AND coalesce(reason, ?2) = ?2""",
            (file, UNREADABLE),
        )
        return [text for (text,) in rows if text not in present]

    def remove(self, absent: Iterable[int], file: str) -> list[int]:
        """Drop what a file has ceased to hold, and return the texts among it."""
        removed = []
        for text in absent:
            if self.store.scalar(
                "SELECT digest FROM results WHERE text = ? AND stage = 0", (text,)
            ):
                self.put(text, Stage.ORIGINAL, "", "", None, [Drop(REMOVED, file)])
                removed.append(text)
            else:
                # Only the record of a fault that has since been mended.
                self.store.execute("DELETE FROM texts WHERE id = ?", (text,))
        return removed

    def packed(self, text: int, digest: str) -> bytes | None:
        """Packed content; None if a build or an erasure has since removed it."""
        sql = "SELECT data FROM contents WHERE text = ? AND digest = ?"
        data: bytes | None = self.store.scalar(sql, (text, digest))
        return data

    def each_packed(self, contents: Sequence[tuple[int, str]]) -> Iterator[bytes]:
        """The same for many ids and digests, in order, with nothing for one that was removed."""
        # In a left join, the list's order is the rows'.
        sql = """SELECT coalesce(data, x'') FROM json_each(?) LEFT JOIN contents
            ON text = json_extract(value, '$[0]') AND digest = json_extract(value, '$[1]')"""
        done = 0
        while some := contents[done : done + _READ_AT_ONCE]:
            # No cursor stays open while the caller writes.
            with closing(self.store.execute(sql, (json.dumps(some),))) as rows:
                portion = next(filled((data for (data,) in rows), len, _READ_BYTES))
            done += len(portion)
            yield from portion

    def result(self, text: int, stage: Stage = Stage.ANNOTATE) -> bytes | None:
        """The text as a stage left it, packed; None if it was dropped or has not got that far."""
        data: bytes | None = self.store.scalar(
            "SELECT data FROM results JOIN contents USING (text, digest) "
            "WHERE text = ? AND stage = ?",
            (text, stage),
        )
        return data

    def document(self, text: int, stage: Stage = Stage.ANNOTATE) -> Document | None:
        """The same, unpacked."""
        data = self.result(text, stage)
        return None if data is None else unpack_document(data)

    def kept(self, stage: Stage = Stage.ANNOTATE) -> Iterator[tuple[int, str, int]]:
        """The id, digest and token count of each text that passed a stage, in corpus order."""
        return self.store.execute(
            "SELECT text, digest, tokens FROM results "
            "WHERE stage = ? AND digest IS NOT NULL ORDER BY text",
            (stage,),
        )

    def is_erased(self, key: str) -> bool:
        sql = "SELECT 1 FROM erased WHERE key_digest = ?"
        return bool(self.store.scalar(sql, (fingerprint(key),)))

    def erase(self, text: int) -> None:
        """Delete a text, and refuse its key from now on, unless that only says where it stood."""
        sql = "DELETE FROM texts WHERE id = ? RETURNING key, file"
        for key, file in self.store.execute(sql, (text,)).fetchall():
            if not is_positional(key, file):
                self.refuse(key)

    def refuse(self, key: str) -> None:
        """Take in no new text with this key."""
        self.store.execute("INSERT OR IGNORE INTO erased VALUES (?)", (fingerprint(key),))

    def _having_reached(self, stage: Stage, texts: Sequence[int]) -> set[int]:
        sql = f"SELECT text FROM results WHERE text IN {_EACH} AND stage >= ?2"
        return {text for (text,) in self.store.execute(sql, (json.dumps(texts), stage))}

    def _insert(self, stage: Stage, settings: str, results: Sequence[StageResult]) -> None:
        rows, contents, reasons = [], [], []
        for text, source, content, drops in results:
            digest, tokens = (content.digest, content.tokens) if content else (None, 0)
            rows.append((int(stage), text, settings, source, digest, tokens))
            if content and content.data:
                contents.append((text, digest, content.data))
            reasons += [(text, stage, drop.reason, drop.detail, drop.paragraph) for drop in drops]
        self.store.insert("INSERT INTO results", rows)
        self.store.insert("INSERT OR IGNORE INTO contents", contents)
        self.store.insert("INSERT INTO drops", reasons)

    def _forget_unused(self, texts: Iterable[int]) -> None:
        self.store.execute_many(
            """DELETE FROM contents WHERE text = ?1 AND digest NOT IN
            (SELECT digest FROM results WHERE text = ?1 AND digest IS NOT NULL)""",
            [(text,) for text in texts],
        )


@cache
def _mask(stages: frozenset[Stage]) -> int:
    return sum(1 << stage for stage in stages)
