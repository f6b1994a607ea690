"""The editors' saved queries and their history of searches.

Both keep a search as the parameters of its concordance's address, so that one made in the browser
runs on the command line, and the other way round. As with labels, a change is a single statement
that makes no revision of the store.
"""

import json
import logging
import sqlite3
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from corpusmith.core.errors import UsageError, suggest
from corpusmith.core.view import Audience, Where, read_conditions
from corpusmith.metadata.filters import conditions_of
from corpusmith.metadata.history import default_editor
from corpusmith.query.hits import Hits
from corpusmith.query.labels.places import checked_name, label_name
from corpusmith.query.selection import Selection
from corpusmith.query.service.hit_quota import within_quota
from corpusmith.query.service.search_request import SearchRequest, run_search
from corpusmith.query.service.searcher import Searcher
from corpusmith.storage.store import now
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

FEW_TEXTS = 100
"""A saved query with hits in no more texts than this is erased with the last of them."""

Options = Mapping[str, Any]

_OF_THE_SEARCH = (
    "q",
    "step",
    "where",
    "subcorpus",
    "rest",
    "strategy",
    "match_case",
    "ignore_diacritics",
)


@dataclass(frozen=True)
class SavedQuery:
    """A search that an editor has saved, or has made lately."""

    name: str
    """Empty in the history."""
    query: str
    options: Mapping[str, Any]
    """The other parameters of its address, such as ``where``, ``step`` and ``sort``."""
    hits: int
    """How many it had at the time."""
    editor: str
    made: str


class Queries:
    """The saved queries, which all editors share, and one editor's history."""

    def __init__(self, workspace: Workspace, searcher: Searcher, editor: str | None = None) -> None:
        self._store, self._searcher = workspace.store, searcher
        self._editor = editor or default_editor()

    def save(
        self,
        name: str,
        query: str,
        *,
        where: Where | None = None,
        subcorpus: str | None = None,
        sort: Sequence[str] = (),
    ) -> None:
        """Keep a query under a name, replacing any other. ``Hits.query`` has the filters too."""
        pairs = [f"{field}={value}" for field, values in conditions_of(where) for value in values]
        keys = [sort] if isinstance(sort, str) else list(sort)
        save_options(self, name, {"q": query, "where": pairs, "subcorpus": subcorpus, "sort": keys})

    def run(self, name: str) -> Hits:
        """The present hits of a saved query, filtered and sorted as it was."""
        options = saved_options(self, name)
        return in_order(search_with(self, options)[1], options)

    def remove(self, name: str) -> None:
        saved_options(self, name)
        self._store.execute("DELETE FROM saved_queries WHERE name = ?", (label_name(name),))

    def saved(self) -> list[SavedQuery]:
        """By name."""
        sql = "SELECT name, options, hits, editor, made FROM saved_queries ORDER BY name"
        return [_entry(*row) for row in self._store.execute(sql)]

    def history(self) -> list[SavedQuery]:
        """The editor's last 200 searches in the browser and on the command line, latest first."""
        sql = """SELECT options, hits, editor, made FROM query_history WHERE editor = ?
            ORDER BY id DESC"""
        return [_entry("", *row) for row in self._store.execute(sql, (self._editor,))]

    def clear_history(self) -> None:
        self._store.execute("DELETE FROM query_history WHERE editor = ?", (self._editor,))


def refined(options: Options, further: Options) -> dict[str, Any]:
    """Further conditions and steps are added; any other option that is given replaces its own."""
    merged = dict(options)
    for name, value in further.items():
        if value:
            merged[name] = [*options.get(name, ()), *value] if name in ("where", "step") else value
    return merged


def in_order(hits: Hits, options: Options) -> Hits:
    keys, reverse = options.get("sort", ()), options.get("reverse", False)
    return hits.sort(*keys, reverse=reverse) if keys or reverse else hits


def search_with(
    queries: Queries, options: Options, *, cleared: bool = False
) -> tuple[Selection, Hits]:
    """The selection and unsorted hits for the parameters of an address.

    They are the owner's or, if ``cleared``, what a release may quote.
    """
    where = read_conditions(options.get("where") or (), "A condition")
    audience = Audience.RELEASE if cleared else Audience.OWNER
    selection = queries._searcher.select(audience, where, options.get("subcorpus") or None)
    selection = selection.rest() if options.get("rest") else selection
    request = SearchRequest(
        options["q"],
        strategy=options.get("strategy", "standard"),
        match_case=options.get("match_case", False),
        ignore_diacritics=options.get("ignore_diacritics", False),
        steps=options.get("step") or (),
    )
    return selection, within_quota(run_search(selection, request))


def save_options(queries: Queries, name: str, options: Options) -> None:
    """The search is run first, so that one with a fault is not saved."""
    name, hits = checked_name(name, "A saved query's name"), search_with(queries, options)[1]
    in_order(hits.sample(1), options)
    values = name, _packed(options), len(hits), queries._editor, now(), json.dumps(_few_texts(hits))
    queries._store.execute("REPLACE INTO saved_queries VALUES (NULL, ?, ?, ?, ?, ?, ?)", values)


def saved_options(queries: Queries, name: str) -> dict[str, Any]:
    saved = {entry.name: entry for entry in queries.saved()}
    if (entry := saved.get(label_name(name))) is None:
        raise UsageError(f'There is no saved query "{name}". {suggest(name, saved)}')
    return {"q": entry.query, **entry.options}


def note_search(queries: Queries, options: Options, hits: int) -> None:
    """Put a search into the history, unless the store is busy or read-only: it must not wait."""
    store = queries._store
    search = _packed({name: options.get(name) for name in _OF_THE_SEARCH})
    patience = store.scalar("PRAGMA busy_timeout")
    store.execute("PRAGMA busy_timeout = 20")
    try:
        values = queries._editor, search, _packed(options), hits, now()
        store.execute("REPLACE INTO query_history VALUES (NULL, ?, ?, ?, ?, ?)", values)
    except sqlite3.OperationalError as error:
        logger.info("A search was left out of the history: %s", error)
    finally:
        store.execute(f"PRAGMA busy_timeout = {patience}")


def _packed(options: Options) -> str:
    given = {name: value for name, value in options.items() if value not in (None, "", [])}
    return json.dumps(given, sort_keys=True)


def _entry(name: str, packed: str, hits: int, editor: str, made: str) -> SavedQuery:
    options = json.loads(packed)
    return SavedQuery(name, options.pop("q"), options, hits, editor, made)


def _few_texts(hits: Hits) -> list[int]:
    """The texts with hits, or failing that the searched ones; none if they are many."""
    found, texts = hits._found, hits._found.texts()
    for scope in () if len(hits) else found.context.scopes:
        texts += scope.visible.texts_at(scope.searched.starts)
    is_about_texts = len(hits) or found.context.rest().tokens
    return texts if is_about_texts and len(texts) <= FEW_TEXTS else []
