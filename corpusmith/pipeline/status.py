"""What came into a corpus, what was dropped and why, and what was kept."""

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from corpusmith.core.errors import UsageError, suggest
from corpusmith.parallel.service.status import TranslationStatus, translation_statuses
from corpusmith.rights.service.views import owner_metadata
from corpusmith.storage.removed_blocks import block_counts, pages_with_blocks, removed_blocks
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace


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
    translations: Mapping[str, TranslationStatus] = field(default_factory=dict)
    """By language."""


@dataclass(frozen=True)
class Dropped:
    """A text, or one paragraph of it, that a stage left out."""

    text: int
    """The text's number."""
    source: str
    """Its URL, or its file and its place there."""
    reason: str
    detail: str
    paragraph: str | None
    """None when the whole text was dropped."""
    is_barred: bool
    """The text is refused or withdrawn: it is listed, but none of its words are shown."""


def corpus_status(workspace: Workspace) -> Status:
    """Counted in one snapshot, so that the figures add up while a build is running."""
    store = workspace.store
    by_reason = """SELECT reason, count(*) FROM drops WHERE (paragraph IS NULL) = ?
        GROUP BY reason ORDER BY count(*) DESC, reason"""
    with store.snapshot():
        origins = dict(store.execute("SELECT origin, count(*) FROM texts GROUP BY origin"))
        dropped = dict(store.execute(by_reason, (True,)))
        paragraphs = Counter(dict(store.execute(by_reason, (False,)))) + block_counts(store)
        kept, tokens = store.execute(
            "SELECT count(*), total(tokens) FROM results WHERE stage = ? AND digest IS NOT NULL",
            (Stage.ANNOTATE,),
        ).fetchone()
    return Status(
        language=workspace.language.code,
        fetched=origins.get("crawl", 0),
        added=origins.get("file", 0),
        dropped=dropped,
        dropped_paragraphs=dict(paragraphs.most_common()),
        waiting=sum(origins.values()) - sum(dropped.values()) - kept,
        kept=kept,
        tokens=int(tokens),
        translations=translation_statuses(workspace),
    )


def check_reason(workspace: Workspace, reason: str) -> None:
    """Refuse a reason for which nothing was dropped, and suggest the nearest one."""
    reasons = [name for (name,) in workspace.store.execute("SELECT DISTINCT reason FROM drops")]
    reasons += block_counts(workspace.store)
    if reason not in reasons:
        raise UsageError(f'Nothing was dropped as "{reason}". {suggest(reason, reasons)}')


def list_dropped(workspace: Workspace, reason: str | None = None) -> Iterator[Dropped]:
    """Dropped texts and paragraphs, in corpus order."""
    rows = workspace.store.execute(
        """SELECT id, key, reason, detail, paragraph FROM drops JOIN texts ON id = text
        WHERE ?1 IS NULL OR reason = ?1 ORDER BY id, drops.rowid""",
        (reason,),
    )
    barred = owner_metadata(workspace).clearance.barred
    blocks = (
        (text, source, block.reason, "", block.paragraph)
        for text, source in pages_with_blocks(workspace.store, reason)
        for block in removed_blocks(workspace.store, text)
        if reason in (None, block.reason)
    )
    merged = heapq.merge(rows, blocks, key=lambda row: row[0])
    for text, source, its_reason, detail, paragraph in merged:
        is_barred = text in barred
        shown = "" if is_barred and paragraph else paragraph
        yield Dropped(text, source, its_reason, detail, shown, is_barred)


def dropped_words(workspace: Workspace, drop: Dropped) -> str:
    """The paragraph; or the text as the last stage that kept it left it, if it was extracted."""
    if drop.paragraph is not None or drop.is_barred:
        return drop.paragraph or ""
    sql = "SELECT max(stage) FROM results WHERE text = ? AND digest IS NOT NULL"
    stage = workspace.store.scalar(sql, (drop.text,))
    is_page = workspace.store.scalar(
        "SELECT (stages >> ?) & 1 FROM texts WHERE id = ?", (Stage.EXTRACT, drop.text)
    )
    if stage is None or (stage == Stage.ORIGINAL and is_page):
        return ""
    document = workspace.texts.document(drop.text, Stage(stage))
    return document.text if document else ""
