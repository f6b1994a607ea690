"""Keeping by hand what a build has dropped.

A decision belongs to its text, and goes when that is erased. It overrules only the filters of the
build: what is kept is still compared with barred and erased texts, and has its text's rights.
"""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from corpusmith.cleaning.keeping import Keeping, paragraph_key
from corpusmith.core import reasons
from corpusmith.core.document import Drop
from corpusmith.core.errors import UsageError
from corpusmith.metadata.history import default_editor
from corpusmith.rights.service.views import owner_metadata
from corpusmith.storage.removed_blocks import removed_blocks
from corpusmith.storage.store import Store, now
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace

_JUDGEMENTS = frozenset(
    {reasons.NO_MAIN_TEXT, reasons.OTHER_LANGUAGE, reasons.TOO_SHORT, reasons.TABLE}
    | {reasons.DUPLICATE, reasons.NEAR_DUPLICATE, reasons.RECURRING}
)
"""The reasons for dropping a whole text that an editor can overrule."""


@dataclass(frozen=True)
class Kept:
    """A text, or one paragraph of it, that is kept by hand."""

    text: int
    """The text's number."""
    source: str
    """Its URL, or its file and its place there."""
    paragraph: str | None
    """None for the whole text. Empty if the text is refused or withdrawn."""
    reason: str
    """Why it had been dropped."""
    editor: str
    at: str


class Review:
    """Overrules the filters of the build. The next build applies a decision, and so do all later.

    A ``source`` is a text's number, its URL or its file, as ``Corpus.dropped`` gives them; the end
    of a name will do if no other text has it. A ``paragraph`` is a paragraph's words, or enough of
    them to tell it from the text's other ones.
    """

    def __init__(self, workspace: Workspace, editor: str = "") -> None:
        self._workspace, self._store = workspace, workspace.store
        self._editor = editor or default_editor()

    def keep(self, source: int | str, paragraph: str | None = None) -> Kept:
        """Keep a dropped text whole, or one dropped paragraph of a text."""
        with self._store.transaction():
            text, key = self._find(source)
            if text in owner_metadata(self._workspace).clearance.barred:
                raise UsageError(
                    f"{key} is refused or withdrawn, or is a copy of a text that is barred or "
                    "erased. Nothing of it can be kept by hand."
                )
            drop = self._drop(text, key, paragraph)
            words, at = drop.paragraph or "", now()
            self._store.execute(
                "REPLACE INTO kept_by_hand VALUES (?, ?, ?, ?, ?, ?)",
                (text, words, self._original(text, words), drop.reason, self._editor, at),
            )
            self._note_change(text)
        return Kept(text, key, drop.paragraph, drop.reason, self._editor, at)

    def undo(self, source: int | str, paragraph: str | None = None) -> None:
        """Leave a paragraph to the filters again; with no ``paragraph``, all of the text."""
        with self._store.transaction():
            text, key = self._find(source)
            sql = "SELECT paragraph FROM kept_by_hand WHERE text = ?"
            kept = [words for (words,) in self._store.execute(sql, (text,))]
            if not kept:
                raise UsageError(f"Nothing of {key} is kept by hand.")
            if paragraph is not None:
                kept = [_only_match(paragraph, kept, f"kept paragraph of {key}")]
            self._store.execute_many(
                "DELETE FROM kept_by_hand WHERE text = ? AND paragraph = ?",
                [(text, words) for words in kept],
            )
            self._note_change(text)

    def kept(self) -> list[Kept]:
        """The decisions, the latest first."""
        rows = self._store.execute(
            """SELECT text, key, paragraph, reason, editor, at FROM kept_by_hand
            JOIN texts ON id = text ORDER BY kept_by_hand.rowid DESC"""
        ).fetchall()
        barred = owner_metadata(self._workspace).clearance.barred if rows else frozenset()
        return [
            Kept(text, key, ("" if text in barred else words) if words else None, *about)
            for text, key, words, *about in rows
        ]

    def _find(self, source: int | str) -> tuple[int, str]:
        select = "SELECT id, key FROM texts WHERE"
        if isinstance(source, int):
            tries = [("id = ?1", str(source))]
        else:
            tries = [("key = ?1", source), ("key = ?1", str(Path(source).absolute()))]
            tries += [("substr(key, -length(?1)) = ?1", source)]
        for condition, value in tries:
            found = self._store.execute(f"{select} {condition} LIMIT 2", (value,)).fetchall()
            if len(found) > 1:
                raise UsageError(f'"{source}" may be {found[0][1]} or {found[1][1]}. Say which.')
            if found:
                return found[0][0], found[0][1]
        raise UsageError(f'The corpus has no text "{source}". An erased text cannot come back.')

    def _drop(self, text: int, key: str, paragraph: str | None) -> Drop:
        drops = drops_of(self._store, text)
        whole = next((drop for drop in drops if drop.paragraph is None), None)
        if whole and not can_keep(whole.reason, None):
            raise UsageError(f'{key} was dropped as "{whole.reason}", which keeping cannot mend.')
        if paragraph is not None:
            by_words = {drop.paragraph: drop for drop in reversed(drops) if drop.paragraph}
            return by_words[_only_match(paragraph, list(by_words), f"dropped paragraph of {key}")]
        if whole is None:
            raise UsageError(f"{key} was not dropped as a whole. Name a paragraph that it lost.")
        return whole

    def _original(self, text: int, words: str) -> str:
        cleaned = self._workspace.texts.document(text, Stage.CLEAN)
        respelled = (p.orig for p in (cleaned.paragraphs if cleaned else ()) if p.text == words)
        return next(filter(None, respelled), words)

    def _note_change(self, text: int) -> None:
        self._store.execute("INSERT OR IGNORE INTO keeping_changed VALUES (?)", (text,))


def can_keep(reason: str, paragraph: str | None) -> bool:
    """Whether a drop is a filter's judgement, as against a fault that left no words."""
    return reason in _JUDGEMENTS if paragraph is None else bool(paragraph.strip())


def drops_of(store: Store, text: int) -> list[Drop]:
    """All that one text has lost, the blocks of its page last."""
    sql = "SELECT reason, detail, paragraph FROM drops WHERE text = ? ORDER BY rowid"
    return [*(Drop(*row) for row in store.execute(sql, (text,))), *removed_blocks(store, text)]


def changed_texts(store: Store) -> set[int]:
    """The texts with a decision that no build has taken up."""
    return {text for (text,) in store.execute("SELECT text FROM keeping_changed")}


def take_up_decisions(workspace: Workspace) -> None:
    """Have this build work on those texts again. What is decided meanwhile waits for the next."""
    store = workspace.store
    if changed_texts(store):
        with store.transaction():
            for text in changed_texts(store):
                for stage in (Stage.EXTRACT, Stage.CLEAN, Stage.DEDUPLICATE):
                    workspace.texts.invalidate(text, stage)
            store.execute("DELETE FROM keeping_changed")


def decisions(store: Store) -> dict[int, Keeping]:
    """By text, for those that have any."""
    wholes, paragraphs = set(), defaultdict[int, dict[str, str]](dict)
    for text, original, reason in store.execute("SELECT text, original, reason FROM kept_by_hand"):
        if original:
            paragraphs[text][paragraph_key(original)] = reason
        else:
            wholes.add(text)
    return {text: Keeping(text in wholes, paragraphs[text]) for text in {*wholes, *paragraphs}}


def _only_match(words: str, paragraphs: list[str], what: str) -> str:
    if words in paragraphs:
        return words
    wanted, keys = paragraph_key(words), {each: paragraph_key(each) for each in paragraphs if each}
    equal = [each for each, key in keys.items() if key == wanted]
    found = equal[:1] or [each for each, key in keys.items() if wanted and wanted in key]
    if not found:
        raise UsageError(f'No {what} has "{words[:60]}".')
    if len(found) > 1:
        raise UsageError(f'More than one {what} has "{words[:60]}". Give more of its words.')
    return found[0]
