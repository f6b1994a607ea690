"""The funnel: what came in, what was dropped and why, and what was kept."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from corpusmith.core.texts import Stage
from corpusmith.pipeline.workspace import Workspace


@dataclass(frozen=True)
class Status:
    """``fetched + added`` equals the dropped texts plus ``waiting`` plus ``kept``."""

    language: str
    fetched: int
    added: int
    dropped: Mapping[str, int]
    """Whole texts, by reason."""
    dropped_paragraphs: Mapping[str, int]
    waiting: int
    """Texts that no build has finished with."""
    kept: int
    tokens: int


@dataclass(frozen=True)
class Dropped:
    text: int
    source: str
    reason: str
    detail: str
    paragraph: str | None


def corpus_status(workspace: Workspace) -> Status:
    store = workspace.store
    by_reason = """SELECT reason, count(*) FROM drops WHERE (paragraph IS NULL) = ?
        GROUP BY reason ORDER BY count(*) DESC, reason"""
    with store.snapshot():
        origins = dict(store.execute("SELECT origin, count(*) FROM texts GROUP BY origin"))
        dropped = dict(store.execute(by_reason, (True,)))
        paragraphs = dict(store.execute(by_reason, (False,)))
        kept, tokens = store.execute(
            "SELECT count(*), total(tokens) FROM results WHERE stage = ? AND digest IS NOT NULL",
            (Stage.ANNOTATE,),
        ).fetchone()
    return Status(
        language=workspace.language.code,
        fetched=origins.get("crawl", 0),
        added=origins.get("file", 0),
        dropped=dropped,
        dropped_paragraphs=paragraphs,
        waiting=sum(origins.values()) - sum(dropped.values()) - kept,
        kept=kept,
        tokens=int(tokens),
    )


def list_dropped(workspace: Workspace, reason: str | None = None) -> Iterator[Dropped]:
    """Dropped texts and paragraphs, in corpus order."""
    rows = workspace.store.execute(
        """SELECT id, key, reason, detail, paragraph FROM drops JOIN texts ON id = text
        WHERE ?1 IS NULL OR reason = ?1 ORDER BY id, drops.rowid""",
        (reason,),
    )
    return (Dropped(*row) for row in rows)


def dropped_text(workspace: Workspace, text: int) -> str:
    """The text as the last stage that kept it left it; empty if none was ever extracted."""
    sql = "SELECT max(stage) FROM results WHERE text = ? AND digest IS NOT NULL"
    stage = workspace.store.scalar(sql, (text,))
    is_page = workspace.store.scalar(
        "SELECT (stages >> ?) & 1 FROM texts WHERE id = ?", (Stage.EXTRACT, text)
    )
    if stage is None or (stage == Stage.ORIGINAL and is_page):
        return ""
    document = workspace.texts.document(text, Stage(stage))
    return document.text if document else ""
