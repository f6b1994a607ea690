"""Barring a host: it is crawled no more, and a build drops the pages that it has given."""

import json
from collections.abc import Iterable

from corpusmith.core.settings.editing import change_settings
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace

_KEYS = ("crawl", "barred_hosts")
_APPLIED = "barred hosts"
"""In the store's state: a JSON list of the hosts that the last build took as barred."""


def bar_host(workspace: Workspace, host: str) -> None:
    """A crawl that is running stops asking it within a few seconds."""
    from corpusmith.crawler.barred_hosts import barred_name

    _save(workspace, [*workspace.settings.crawl.barred_hosts, barred_name(host)])


def lift_bar(workspace: Workspace, host: str) -> None:
    _save(workspace, [each for each in workspace.settings.crawl.barred_hosts if each != host])


def barred_pages(workspace: Workspace, hosts: Iterable[str] | None = None) -> set[int]:
    """The crawled texts of these hosts; by default, of those that are barred now."""
    if not (names := list(workspace.settings.crawl.barred_hosts if hosts is None else hosts)):
        return set()
    from corpusmith.crawler.barred_hosts import BarredHosts
    from corpusmith.crawler.urls import host_of

    barred = BarredHosts(names)
    sql = "SELECT id, key FROM texts WHERE origin = 'crawl' AND key LIKE '%://%'"
    return {text for text, url in workspace.store.execute(sql) if host_of(url) in barred}


def pages_with_new_bars(workspace: Workspace) -> set[int]:
    """The texts whose host has been barred, or freed, since the last build."""
    applied = json.loads(workspace.store.recall(_APPLIED) or "[]")
    if applied == workspace.settings.crawl.barred_hosts:
        return set()
    return barred_pages(workspace) ^ barred_pages(workspace, applied)


def take_up_bars(workspace: Workspace) -> set[int]:
    """Have this build clean those texts again, and return all the texts that it is to drop."""
    store, hosts = workspace.store, workspace.settings.crawl.barred_hosts
    pages, applied = barred_pages(workspace, hosts), json.loads(store.recall(_APPLIED) or "[]")
    if hosts != applied:
        with store.transaction():
            for text in pages ^ barred_pages(workspace, applied):
                workspace.texts.invalidate(text, Stage.CLEAN)
            store.remember(_APPLIED, json.dumps(hosts))
    return pages


def _save(workspace: Workspace, hosts: list[str]) -> None:
    workspace.store.check_writable()
    change_settings(workspace.settings_path, {_KEYS: list(dict.fromkeys(hosts))})
