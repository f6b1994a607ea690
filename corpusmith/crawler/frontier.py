"""The frontier: every URL that the crawler knows, and what became of it, in SQLite.

frontier.sql has the tables. Each URL stands once, in its canonical form, and belongs to a section:
the URLs of one host that have the same ``Tier`` and the same shape of path. Sections and hosts have
a score, which ``prioritiser`` learns from what their pages yield. A host's next URL comes from its
lowest tier, and there from the section with the best score; within the section, the least tried
comes first, then the longest unvisited, then the first found. Indexes serve both steps, so the
queue is never held in memory.

Invariants:

    - A URL stays waiting until the transaction that records its outcome, so a killed crawl has
      nothing to put back.
    - That transaction also records the WARC file's length. Bytes past it are cut off by the next
      run, and their URLs are still waiting.
    - ``sections.waiting`` is the number of the section's waiting URLs; triggers keep it so.
    - Only the holder of the crawl lock writes (see ``run.locked_frontier``).
"""

import re
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from enum import IntEnum, StrEnum
from pathlib import Path
from typing import Any

from corpusmith.core.errors import InputError, check_version
from corpusmith.crawler.urls import host_of

VERSION = 1
FILE = "frontier.db"
UNTRIED_SCORE = 0.5

_LANGUAGE_PARAMETERS = ("lang", "language", "lng", "hl", "locale")


class LinkKind(StrEnum):
    """What a URL is fetched for. The values are stored."""

    PAGE = "page"
    ARTICLE = "article"
    """Named by a recipe, or as a translation: kept, but its links are not followed."""
    LISTING = "listing"
    """A recipe's list of articles: followed, but not kept."""
    SITEMAP_OR_FEED = "guide"
    """A sitemap or a feed."""


class UrlState(StrEnum):
    """What has become of a URL. The values are stored."""

    WAITING = "waiting"
    DONE = "done"
    REDIRECTED = "redirected"
    FAILED = "failed"
    """For a cause that may pass."""
    LEFT = "left"
    """Not asked for."""


class Tier(IntEnum):
    """A host's URLs are taken tier by tier. Only FOUND ones are ever given up."""

    SEED = 0
    DIRECT = 1
    FOUND = 2
    REVISIT = 3


@dataclass(frozen=True)
class Link:
    """A canonical URL to queue. ``depth`` counts the links from a seed to it."""

    url: str
    depth: int
    kind: LinkKind = LinkKind.PAGE
    recipe: str = ""
    redirects: int = 0

    @property
    def is_seed(self) -> bool:
        return self.depth == 0 and self.kind is LinkKind.PAGE

    @property
    def tier(self) -> Tier:
        if self.kind in (LinkKind.ARTICLE, LinkKind.LISTING):
            return Tier.DIRECT
        return Tier(min(self.depth, Tier.FOUND))


@dataclass(frozen=True)
class FrontierEntry:
    """A waiting URL. Its fields are those of the table, in the order of ``_NEXT``."""

    id: int
    url: str
    section: int
    source: int | None
    kind: LinkKind
    recipe: str
    depth: int
    redirects: int
    attempts: int
    etag: str
    modified: str
    digest: str
    tier: Tier

    @property
    def host(self) -> str:
        return host_of(self.url)

    @property
    def is_text(self) -> bool:
        return self.kind in (LinkKind.PAGE, LinkKind.ARTICLE)


_NEXT = """
    SELECT urls.id, url, section, source, kind, recipe, depth, redirects, attempts, etag, modified,
        digest, tier
    FROM urls JOIN sections ON sections.id = section
    WHERE state = 'waiting' AND section = (
        SELECT id FROM sections WHERE host = ? AND waiting > 0 ORDER BY tier, score DESC LIMIT 1)
    ORDER BY attempts, fetched, urls.id LIMIT 1
"""


class Frontier:
    """The connection to a crawl folder's frontier.db, which is made if it is missing.

    A statement commits at once unless it is inside ``transaction``. To settle a URL is to take it
    out of the queue with its outcome.
    """

    def __init__(self, folder: Path) -> None:
        path = folder / FILE
        self._connection = sqlite3.connect(path, isolation_level=None, timeout=60)
        try:
            version = self.scalar("PRAGMA user_version")
        except sqlite3.DatabaseError as error:
            self.close()
            raise InputError(path, f"{error}. Delete it to crawl from the start.") from None
        check_version(path, version, VERSION)
        self.execute("PRAGMA synchronous = NORMAL")
        self.execute("PRAGMA secure_delete = ON")
        if not version:
            self.execute("PRAGMA journal_mode = WAL")
            schema = Path(__file__).with_suffix(".sql").read_text(encoding="utf-8")
            self._connection.executescript(
                f"BEGIN; {schema} PRAGMA user_version = {VERSION}; COMMIT;"
            )

    def execute(self, sql: str, values: Sequence[object] = ()) -> sqlite3.Cursor:
        return self._connection.execute(sql, values)

    def scalar(self, sql: str, values: Sequence[object] = ()) -> Any:
        rows = self.execute(sql, values).fetchall()
        return rows[0][0] if rows else None

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self.execute("BEGIN IMMEDIATE")
        with self._connection:
            yield

    def close(self) -> None:
        self._connection.close()

    def add(self, link: Link, source: int | None = None, score: float = UNTRIED_SCORE) -> bool:
        """Queue a URL that is new, or nearer to a seed than was known; say whether it waits now.

        ``score`` is what to expect of its section, if that is new too.
        """
        row = self.execute(
            "SELECT depth, kind, recipe, state FROM urls WHERE url = ?", (link.url,)
        ).fetchone()
        if row is None:
            section = self._section_for(link, score)
            self.execute(
                """INSERT INTO urls (url, section, source, kind, recipe, depth, redirects)
                VALUES (?, ?, ?, ?, ?, ?, ?)""",
                (link.url, section, source, link.kind, link.recipe, link.depth, link.redirects),
            )
            return True
        known, state = Link(link.url, row[0], LinkKind(row[1]), row[2]), row[3]
        is_unread = known.tier is Tier.FOUND and state in (UrlState.WAITING, UrlState.LEFT)
        is_translation = link.kind is LinkKind.ARTICLE and not link.recipe
        if recast := link if is_unread and is_translation else _in_new_role(known, link):
            self.execute(
                """UPDATE urls SET depth = ?, kind = ?, recipe = ?, section = ?, state = 'waiting',
                etag = '', modified = '', digest = '' WHERE url = ?""",
                (recast.depth, recast.kind, recast.recipe, self._section_for(recast), link.url),
            )
            return True
        if link.depth >= known.depth and not (link.recipe and state == UrlState.LEFT):
            return False
        state = UrlState.WAITING if state == UrlState.LEFT else state
        self.execute(
            "UPDATE urls SET depth = ?, section = ?, state = ? WHERE url = ?",
            (link.depth, self._section_for(link, score), state, link.url),
        )
        if link.recipe and not known.recipe:
            sql = "UPDATE urls SET kind = ?, recipe = ? WHERE url = ? AND state = 'waiting'"
            self.execute(sql, (link.kind, link.recipe, link.url))
        return bool(state == UrlState.WAITING)

    def _section_for(self, link: Link, score: float = UNTRIED_SCORE) -> int:
        return self.section(host_of(link.url), link.tier, _path_shape(link), score)

    def section(self, host: str, tier: Tier, path: str, score: float = UNTRIED_SCORE) -> int:
        key = (host, tier, path)
        found = self.scalar("SELECT id FROM sections WHERE (host, tier, path) = (?, ?, ?)", key)
        if found is None:
            self.execute("INSERT OR IGNORE INTO hosts (name, score) VALUES (?, ?)", (host, score))
            found = self.execute(
                "INSERT INTO sections (host, tier, path, score) VALUES (?, ?, ?, ?)", (*key, score)
            ).lastrowid
        return int(found or 0)

    def next_of(self, host: str) -> FrontierEntry | None:
        """The host's most promising URL."""
        row = self.execute(_NEXT, (host,)).fetchone()
        return FrontierEntry(*row) if row else None

    def waiting_by_host(self) -> dict[str, int]:
        sql = "SELECT host, sum(waiting) FROM sections WHERE waiting > 0 GROUP BY host"
        return dict(self.execute(f"{sql} ORDER BY min(id)"))

    def settle(self, entry: FrontierEntry, state: UrlState, note: str = "") -> None:
        """Take a URL out of the queue. Only a failed one keeps its count of attempts."""
        attempts = entry.attempts + 1 if state is UrlState.FAILED else 0
        self.execute(
            """UPDATE urls SET state = ?1, note = ?2, attempts = ?3, fetched = ?4,
            changed = iif(changed, changed, ?4) WHERE id = ?5""",
            (state, note, attempts, time.time(), entry.id),
        )

    def postpone(self, entry: FrontierEntry) -> None:
        self.execute("UPDATE urls SET attempts = attempts + 1 WHERE id = ?", (entry.id,))

    def requeue(self, url: str) -> None:
        self.execute("UPDATE urls SET state = 'waiting' WHERE url = ?", (url,))

    def note_version(self, entry: FrontierEntry, etag: str, modified: str, digest: str) -> None:
        self.execute(
            """UPDATE urls SET etag = ?1, modified = ?2, digest = ?3,
            changed = iif(digest = ?3, changed, ?4) WHERE id = ?5""",
            (etag, modified, digest, time.time(), entry.id),
        )

    def leave_section(self, section: int, reason: str) -> int:
        sql = "UPDATE urls SET state = 'left', note = ? WHERE section = ? AND state = 'waiting'"
        return self.execute(sql, (reason, section)).rowcount

    def fail_wrong_scheme(self, origin: str, reason: str) -> bool:
        """Fail the URLs of an origin that has never answered, if they stand in others' way.

        A host has one queue for http and https, and many hosts speak only one of them.
        """
        waiting = "state = 'waiting' AND section IN (SELECT id FROM sections WHERE host = ?1)"
        values = host_of(origin), f"{origin}/"
        has_answered = self.scalar("SELECT 1 FROM robots WHERE origin = ?", (origin,))
        others = f"SELECT 1 FROM urls WHERE {waiting} AND instr(url, ?2) != 1 LIMIT 1"
        if has_answered or not self.scalar(others, values):
            return False
        self.execute(
            f"""UPDATE urls SET state = 'failed', note = ?3, attempts = attempts + 1
            WHERE {waiting} AND instr(url, ?2) = 1""",
            (*values, reason),
        )
        return True

    def redirects_back(self, url: str, target: str, limit: int) -> bool:
        """Whether the known redirects lead from ``target`` to ``url``."""
        sql = "SELECT note FROM urls WHERE url = ? AND state = 'redirected'"
        for _ in range(limit + 1):
            if target in (url, None):
                break
            target = self.scalar(sql, (target,))
        return target == url

    def redirects(self) -> dict[str, str]:
        """Where each URL that redirects leads next."""
        return dict(self.execute("SELECT url, note FROM urls WHERE state = 'redirected'"))

    def mark(self, name: str) -> bool:
        """Remember a fact from run to run, and say whether it is new."""
        return self.execute("INSERT OR IGNORE INTO marks VALUES (?)", (name,)).rowcount > 0

    def unmark(self, name: str) -> None:
        self.execute("DELETE FROM marks WHERE name = ?", (name,))

    def forget(self, url: str) -> None:
        self.execute("DELETE FROM urls WHERE url = ?", (url,))
        self.execute("DELETE FROM seeds WHERE url = ?", (url,))

    def not_fetched(self) -> Iterator[tuple[str, str]]:
        """The URLs that were left or that failed, each with its reason."""
        return self.execute("SELECT url, note FROM urls WHERE state IN ('left', 'failed')")


def _in_new_role(known: Link, link: Link) -> Link | None:
    """A URL that has become a seed or a listing, and so must be read again for its links.

    A front page may be both: a page with a recipe.
    """
    if link.is_seed and not known.is_seed and known.kind is not LinkKind.SITEMAP_OR_FEED:
        return replace(link, recipe=known.recipe if known.kind is LinkKind.LISTING else "")
    if link.kind is LinkKind.LISTING and not known.recipe:
        return replace(known, recipe=link.recipe) if known.is_seed else link
    return None


def _path_shape(link: Link) -> str:
    """What a URL shares with its likes: ``/ru/news/2011/5.html`` gives ``/ru/news``."""
    if link.kind is not LinkKind.PAGE:
        return link.kind
    path, _, query = link.url.split("/", 3)[3].partition("?")
    segments = re.sub(r"\d+", "0", path).strip("/").split("/")
    if not query:
        return "/" + "/".join(segments[:-1][:2])
    pairs = (pair.partition("=") for pair in query.split("&"))
    names = {name + (value if name in _LANGUAGE_PARAMETERS else "") for name, _, value in pairs}
    return f"/{'/'.join(segments[:2])}?{'&'.join(sorted(names))}"
