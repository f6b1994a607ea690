"""The texts in the store, and what each stage of the build has made of them.

A result records the stage's settings and the digest of its input. It is stale when either has
changed, and only stale results are made again.
"""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from enum import Enum, IntEnum
from typing import Literal

from corpusmith.core.document import Document, Drop
from corpusmith.core.fingerprint import fingerprint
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


FieldSource = Literal["found", "derived", "given"]

_UNTOUCHED = "untouched"
"""The settings of a result whose stage does not work on that text."""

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
        mask = sum(1 << stage for stage in set(stages))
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
        record = self._insert if known is None else self.put
        if isinstance(content, Drop):
            record(text, Stage.ORIGINAL, "", "", None, [content])
        else:
            record(text, Stage.ORIGINAL, "", "", content, [])
        return text, Intake.NEW if known is None else Intake.CHANGED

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
        last = max(Stage) if content is None else stage
        for table in ("results", "drops"):
            self.store.execute(
                f"DELETE FROM {table} WHERE text = ? AND stage BETWEEN ? AND ?", (text, stage, last)
            )
        self._insert(text, stage, settings, source, content, drops)
        self._forget_unused([text])

    def stale(self, stage: Stage, settings: str) -> list[tuple[int, str]]:
        """The id and input digest of each text that the stage has to work on, in corpus order."""
        sql = f"SELECT before.text, before.digest {_STALE} ORDER BY before.text"
        return self.store.execute(sql, (stage, 1, settings)).fetchall()

    def pass_through(self, stage: Stage) -> int:
        """Hand on, as they are, the new texts that the stage does not work on, and count them."""
        rows = self.store.execute(
            f"SELECT before.text, before.digest, before.tokens, own.stage IS NOT NULL {_STALE}",
            (stage, 0, _UNTOUCHED),
        ).fetchall()
        if not rows:
            return 0
        redone = [text for text, _, _, had_result in rows if had_result]
        with self.store.transaction():
            self.store.execute_many(
                "REPLACE INTO results VALUES (?, ?, ?, ?, ?, ?)",
                [(stage, text, _UNTOUCHED, digest, digest, size) for text, digest, size, _ in rows],
            )
            self.store.execute_many(
                "DELETE FROM drops WHERE text = ? AND stage = ?", [(text, stage) for text in redone]
            )
            self._forget_unused(redone)
        return len(rows)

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
        self.store.execute(
            "UPDATE results SET settings = '' WHERE text = ? AND stage = ?", (text, stage)
        )

    def forget(self, text: int, stage: Stage) -> None:
        """Remove the results of this stage and the later ones."""
        for table in ("results", "drops"):
            self.store.execute(f"DELETE FROM {table} WHERE text = ? AND stage >= ?", (text, stage))
        self._forget_unused([text])

    def set_fields(self, text: int, source: FieldSource, fields: Mapping[str, str]) -> None:
        """Record one source's fields. Given ones add up; the others replace the earlier ones."""
        if source != "given":
            self.store.execute(f"UPDATE fields SET {source} = NULL WHERE text = ?", (text,))
        self.store.execute_many(
            f"""INSERT INTO fields (text, name, {source}) VALUES (?, ?, ?)
            ON CONFLICT DO UPDATE SET {source} = excluded.{source}""",
            [(text, name, value) for name, value in fields.items() if value],
        )
        self.store.execute("DELETE FROM fields WHERE text = ? AND value IS NULL", (text,))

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

    def _insert(
        self,
        text: int,
        stage: Stage,
        settings: str,
        source: str,
        content: Packed | None,
        drops: Sequence[Drop],
    ) -> None:
        execute = self.store.execute
        digest, tokens = (content.digest, content.tokens) if content else (None, 0)
        execute(
            "INSERT INTO results VALUES (?, ?, ?, ?, ?, ?)",
            (stage, text, settings, source, digest, tokens),
        )
        if content:
            execute("INSERT OR IGNORE INTO contents VALUES (?, ?, ?)", (text, digest, content.data))
        for drop in drops:
            execute(
                "INSERT INTO drops VALUES (?, ?, ?, ?, ?)",
                (text, stage, drop.reason, drop.detail, drop.paragraph),
            )

    def _forget_unused(self, texts: Iterable[int]) -> None:
        self.store.execute_many(
            """DELETE FROM contents WHERE text = ?1 AND digest NOT IN
            (SELECT digest FROM results WHERE text = ?1 AND digest IS NOT NULL)""",
            [(text,) for text in texts],
        )
