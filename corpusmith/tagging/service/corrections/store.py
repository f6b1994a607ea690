"""Stored corrections, and their way into the built texts.

The table ``corrections`` has a row for each, with its context and values as JSON. Every change also
puts its text in ``corrections_pending``, in the same transaction; the next build empties it.
"""

import json
import logging
from collections.abc import Iterator

from corpusmith.core.serialisation import pack
from corpusmith.storage.store import Store, now
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.corrections.anchoring import Correction, locate, with_corrections

logger = logging.getLogger(__name__)


def corrections_of(store: Store, text: int) -> list[Correction]:
    rows = store.execute(
        "SELECT id, position, before, word, after, analysis, editor, made FROM corrections "
        "WHERE text = ? ORDER BY id",
        (text,),
    )
    return [
        Correction(
            number, at, _words(before), word, _words(after), json.loads(values), editor, made
        )
        for number, at, before, word, after, values, editor, made in rows
    ]


def _words(stored: str) -> tuple[str, ...]:
    return tuple(json.loads(stored))


def corrected_texts(store: Store) -> Iterator[int]:
    rows = store.execute("SELECT DISTINCT text FROM corrections ORDER BY text").fetchall()
    return (text for (text,) in rows)


def store_correction(store: Store, text: int, correction: Correction) -> None:
    """Its id and its time are given here."""
    before, after, values = map(
        json.dumps, (correction.before, correction.after, correction.values)
    )
    with store.transaction():
        store.execute(
            "INSERT INTO corrections VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                text,
                correction.position,
                before,
                correction.word,
                after,
                values,
                correction.editor,
                now(),
            ),
        )
        store.execute("INSERT OR IGNORE INTO corrections_pending VALUES (?)", (text,))


def delete_correction(store: Store, number: int) -> bool:
    with store.transaction():
        text = store.scalar("SELECT text FROM corrections WHERE id = ?", (number,))
        if text is not None:
            store.execute("DELETE FROM corrections WHERE id = ?", (number,))
            store.execute("INSERT OR IGNORE INTO corrections_pending VALUES (?)", (text,))
    return text is not None


def pending_texts(store: Store) -> set[int]:
    return {text for (text,) in store.execute("SELECT text FROM corrections_pending")}


def invalidate_pending(workspace: Workspace) -> None:
    """Have the texts with new corrections annotated again.

    The build does this, and not the editor: a build under way could overwrite the editor's mark.
    """
    store = workspace.store
    if pending_texts(store):
        with store.transaction():
            for text in pending_texts(store):
                logger.debug("Text %d has new corrections, and will be annotated again", text)
                workspace.texts.invalidate(text, Stage.ANNOTATE)
            store.execute("DELETE FROM corrections_pending")


def misfits_note(workspace: Workspace) -> str:
    """Says how many corrections of built texts have no token, if any."""
    count = 0
    for text in corrected_texts(workspace.store):
        if document := workspace.texts.document(text):
            corrections = corrections_of(workspace.store, text)
            count += len(corrections) - len(locate(corrections, document.words))
    if not count:
        return ""
    return (
        f"Corrections that fit no token, since the text or its tokens have changed: {count:,}. "
        'They are kept, and "corpusmith corrections list" shows them.'
    )


def correct_imported(workspace: Workspace) -> None:
    """Lay corrections on annotated input, which the stage has handed on as it was."""
    store, texts = workspace.store, workspace.texts
    rows = store.execute(
        """SELECT id, settings, input FROM texts JOIN results ON text = id AND stage = ?1
        WHERE id IN (SELECT text FROM corrections) AND NOT (stages >> ?1) & 1 AND digest = input""",
        (Stage.ANNOTATE,),
    ).fetchall()
    for text, settings, source in rows:
        document = texts.document(text)
        corrected = document and with_corrections(document, corrections_of(store, text))
        if corrected and corrected != document:
            logger.debug("Correcting the imported annotation of text %d", text)
            with store.transaction():
                texts.put(text, Stage.ANNOTATE, settings, source, pack(corrected))
