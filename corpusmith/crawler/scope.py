"""Where a run may go, and what it starts from."""

import logging
import time
from collections.abc import Callable, Iterable, Iterator

from corpusmith.core.errors import UsageError
from corpusmith.core.settings.crawl import Recipe
from corpusmith.crawler.barred_hosts import BarredHosts
from corpusmith.crawler.frontier import Frontier, FrontierEntry, Link, LinkKind, Tier
from corpusmith.crawler.plan import CrawlPlan
from corpusmith.crawler.prioritiser import HOST_PATIENCE
from corpusmith.crawler.urls import host_of, is_within, name_of, numbered, seed_url, site_of

logger = logging.getLogger(__name__)

_MOST_ATTEMPTS = 6
"""Over all runs, before a failing URL waits for a recrawl."""
_SECOND_CHANCE_PAGES = 5
_WEEK = 7 * 24 * 3600
_NAMED_IN_PUBLIC = "named in public "

_OF_HOST = "section IN (SELECT id FROM sections WHERE host = ?1)"
_RETRY = f"""UPDATE urls SET state = 'waiting'
    WHERE {_OF_HOST} AND state = 'failed' AND attempts < ?2"""
_COOKIE_SOURCES = """SELECT url FROM urls WHERE state = 'redirected'
    AND id IN (SELECT substr(name, 15) + 0 FROM marks WHERE name GLOB 'cookie source *')"""
_HAS_PAGES = "SELECT 1 FROM urls WHERE digest != '' LIMIT 1"
# A page is looked at every run for a week, then after half as long as it has stood unchanged.
_DUE = f"(depth = 0 OR fetched - changed < {_WEEK} OR ?2 - fetched > (fetched - changed) / 2)"


class Scope:
    """The sites of the run's seeds and recipes, or the whole web; in either case, one part."""

    def __init__(self, plan: CrawlPlan, frontier: Frontier) -> None:
        self._plan = plan
        self._frontier = frontier
        known = [url for (url,) in frontier.execute("SELECT url FROM seeds")]
        everything = not (plan.seeds or plan.recipes)
        self.seeds = known if everything else list(plan.seeds)
        self._recipes = {
            name: recipe
            for name, recipe in plan.settings.recipes.items()
            if everything or name in plan.recipes
        }
        hosts = _hosts(self.seeds, self._recipes.values())
        if not hosts:
            raise UsageError("There is nothing to crawl yet. Give a URL, or a file of seeds.")
        self.barred = BarredHosts(plan.settings.barred_hosts)
        self.named = {name_of(host) for host in (*hosts, *map(host_of, known))}
        """The host names that the user gave, which may therefore be private."""
        self.named -= self._named_in_public({name_of(host_of(url)) for url in known})
        self._sites = {site for site in map(site_of, hosts) if plan.part.holds(site)}
        for site, target in frontier.execute("SELECT site, target FROM moves").fetchall():
            if site in self._sites:
                self._sites.add(target)

    def __contains__(self, host: str) -> bool:
        if host in self.barred:
            return False
        if is_within(host, self._sites):
            return True
        return self._plan.web and self._plan.part.holds(site_of(host))

    def follow_move(self, host: str, target: str) -> None:
        """Take in the site to which a seed redirects."""
        logger.info("A seed on %s redirects to %s, which is crawled too", host, target)
        self._sites.add(site_of(target))
        for site in self._sites:
            if is_within(host, {site}) and site != site_of(target):
                sql = "INSERT OR IGNORE INTO moves VALUES (?, ?)"
                self._frontier.execute(sql, (site, site_of(target)))

    def note_cookie_source(self, entry: FrontierEntry) -> None:
        """Remember a URL that hands out a cookie which its site demands: each run needs its own."""
        self._frontier.mark(f"cookie source {entry.id}")

    def waiting_by_host(self) -> dict[str, int]:
        waiting = self._frontier.waiting_by_host()
        return {host: count for host, count in waiting.items() if host in self}

    def prepare(self, is_erased: Callable[[str], bool]) -> bool:
        """Queue what the run starts from, and say whether it goes over known pages again."""
        plan, frontier = self._plan, self._frontier
        with frontier.transaction():
            for link in self._starting_points():
                if host_of(link.url) in self and not is_erased(link.url):
                    frontier.add(link)
                    if link.is_seed:
                        frontier.execute("INSERT OR IGNORE INTO seeds VALUES (?)", (link.url,))
            resumes = not frontier.mark(f"unfinished {plan.job}")
            is_idle = not self.waiting_by_host()
            # Naming what is already done can only mean that it is to be looked at again.
            repeats = bool(plan.seeds or plan.recipes) and is_idle and not resumes
            thorough = plan.recrawl or (repeats and not plan.job)
            if plan.web and frontier.mark("across the web"):
                # Until now, links to other sites were not kept: pages must be read in full again.
                forgotten = "UPDATE urls SET etag = '', modified = '' WHERE digest != ''"
                thorough |= frontier.execute(forgotten).rowcount > 0
            if plan.settings.render:
                # What these sites gave so far may be empty shells.
                marks = [frontier.mark(f"rendered {site}") for site in self._sites]
                thorough |= any(marks) and frontier.scalar(_HAS_PAGES) is not None
            again = thorough or (bool(plan.job) and (is_idle or not resumes))
            for (host,) in frontier.execute("SELECT name FROM hosts").fetchall():
                if host in self:
                    frontier.execute(_RETRY, (host, _MOST_ATTEMPTS))
                    if again:
                        self._revisit(host, thorough)
            self._queue_cookie_sources()
        logger.info("Resumes a run: %s; revisits known pages: %s", resumes, again)
        return again

    def finish(self) -> None:
        self._frontier.unmark(f"unfinished {self._plan.job}")

    def _named_in_public(self, known: set[str]) -> set[str]:
        """The hosts that only a public server's editors have named. No run trusts them."""
        for name in {name_of(host_of(url)) for url in self._plan.seeds}:
            if not self._plan.public_only:
                self._frontier.unmark(f"{_NAMED_IN_PUBLIC}{name}")
            elif name not in known:
                self._frontier.mark(f"{_NAMED_IN_PUBLIC}{name}")
        sql = "SELECT name FROM marks WHERE name GLOB ?"
        marks = self._frontier.execute(sql, (f"{_NAMED_IN_PUBLIC}*",))
        return {mark.removeprefix(_NAMED_IN_PUBLIC) for (mark,) in marks}

    def _queue_cookie_sources(self) -> None:
        waiting = self.waiting_by_host()
        for (url,) in self._frontier.execute(_COOKIE_SOURCES).fetchall():
            if host_of(url) in waiting:
                self._frontier.requeue(url)

    def _starting_points(self) -> Iterator[Link]:
        yield from (Link(url, 0) for url in self.seeds)
        for name, recipe in self._recipes.items():
            for template in recipe.listings:
                yield from (
                    Link(seed_url(url), 0, LinkKind.LISTING, name) for url in numbered(template)
                )
            for template in recipe.urls:
                yield from (
                    Link(seed_url(url), 1, LinkKind.ARTICLE, name) for url in numbered(template)
                )

    def _revisit(self, host: str, thorough: bool) -> None:
        execute = self._frontier.execute
        # Pages that lead to new ones keep their place; the others wait until the new are done.
        execute(
            f"""UPDATE urls SET state = 'waiting', attempts = 0,
            section = iif(depth = 0 OR kind = 'guide', section, ?3)
            WHERE {_OF_HOST} AND state NOT IN ('waiting', 'left')
            AND (?4 OR kind = 'guide' OR {_DUE})""",
            (host, time.time(), self._frontier.section(host, Tier.REVISIT, ""), thorough),
        )
        patience = self._plan.settings.patience
        for table, key, limit in (
            ("sections", "host", patience),
            ("hosts", "name", patience * HOST_PATIENCE),
        ):
            barren = 0 if thorough else max(limit - _SECOND_CHANCE_PAGES, 0)
            execute(f"UPDATE {table} SET barren = min(barren, ?) WHERE {key} = ?", (barren, host))
        if thorough:
            execute(
                f"UPDATE urls SET state = 'waiting' WHERE {_OF_HOST} AND state = 'left'", (host,)
            )


def distrust_named(frontier: Frontier, recipes: Iterable[Recipe]) -> None:
    """Count the hosts of all seeds and recipes as named by a public server's editors."""
    seeds = [url for (url,) in frontier.execute("SELECT url FROM seeds")]
    with frontier.transaction():
        for host in _hosts(seeds, recipes):
            frontier.mark(f"{_NAMED_IN_PUBLIC}{name_of(host)}")


def _hosts(seeds: Iterable[str], recipes: Iterable[Recipe]) -> list[str]:
    templates = [url for recipe in recipes for url in (*recipe.urls, *recipe.listings)]
    firsts = [seed_url(next(numbered(template))) for template in templates]
    return [host_of(url) for url in (*seeds, *firsts)]
