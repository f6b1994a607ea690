"""Reads a whole corpus against its checksums, and clears away what a build can make again."""

import logging
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass

from corpusmith.core.document import Drop
from corpusmith.core.progress import SILENT, Progress
from corpusmith.core.serialisation import is_intact
from corpusmith.query.service.index import check_index
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

_SHOWN_STORE_FAULTS = 10


@dataclass(frozen=True)
class Fault:
    """One damaged thing: the database, a stored text or a file of the index."""

    message: str
    repairable: bool
    """Whether a build can make the damaged thing again."""


def verify(
    workspace: Workspace, *, discard: bool = False, progress: Progress = SILENT
) -> list[Fault]:
    """Find all damage. ``discard`` removes what is damaged, for the next build to replace."""
    with (workspace.writing if discard else workspace.reading)("verify"):
        if faults := list(_check_database(workspace)):
            # Nothing is written to a database whose own structure is broken.
            return faults
        for text, digest in _damaged_contents(workspace, progress):
            faults.append(_content_fault(workspace, text, digest, discard))
        with progress.task("Checking the index"):
            faults += [Fault(message, True) for message in check_index(workspace, discard=discard)]
    for side in workspace.translations().values():
        faults += verify(side, discard=discard, progress=progress)
    return faults


def _check_database(workspace: Workspace) -> Iterator[Fault]:
    store = workspace.store
    try:
        rows = store.execute(f"PRAGMA integrity_check({_SHOWN_STORE_FAULTS})").fetchall()
        findings = [finding for (finding,) in rows if finding != "ok"]
        orphans = {table for table, *_ in store.execute("PRAGMA foreign_key_check")}
        findings += [f"rows of {table} belong to nothing" for table in sorted(orphans)]
    except sqlite3.DatabaseError as error:
        findings = [str(error)]
    for finding in findings:
        yield Fault(f"{store.path}: {finding}. Restore it from a backup.", False)


def _damaged_contents(workspace: Workspace, progress: Progress) -> list[tuple[int, str]]:
    sql = "SELECT DISTINCT text, digest FROM results WHERE digest IS NOT NULL ORDER BY text, stage"
    contents = workspace.store.execute(sql).fetchall()
    logger.info("Checking %d stored contents against their digests", len(contents))
    damaged = []
    with progress.task("Checking texts", len(contents)) as advance:
        for text, digest in contents:
            if not is_intact(workspace.texts.packed(text, digest) or b"", digest):
                damaged.append((text, digest))
            advance(1)
    return damaged


def _content_fault(workspace: Workspace, text: int, digest: str, discard: bool) -> Fault:
    store = workspace.store
    key, origin = store.execute("SELECT key, origin FROM texts WHERE id = ?", (text,)).fetchone()
    sql = "SELECT min(stage) FROM results WHERE text = ? AND digest = ?"
    stage = store.scalar(sql, (text, digest))
    if stage == Stage.ORIGINAL:
        # A recrawl would find the page unchanged and store nothing, so the WARC files must serve.
        is_archived = origin == "crawl" and any(workspace.crawl_folder.glob("*.warc.gz"))
        if discard:
            with store.transaction():
                workspace.texts.put(text, Stage.ORIGINAL, "", "", None, [Drop("damaged")])
                if is_archived:
                    store.execute("DELETE FROM harvested")
        advice = "" if is_archived else " Add or crawl it again."
        return Fault(f"{key}: its stored original is damaged.{advice}", is_archived)
    if discard and stage is not None:
        with store.transaction():
            workspace.texts.forget(text, Stage(stage))
    return Fault(f"{key}: what the build made of it is damaged.", True)
