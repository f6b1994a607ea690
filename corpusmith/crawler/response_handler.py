"""Handles a response: archives the page, scores its yield, and queues its links."""

import logging
import sqlite3
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import xxhash
from lxml import etree

from corpusmith.cleaning.extraction.blocks import Element, paragraphs_of
from corpusmith.cleaning.extraction.pages import parse_html
from corpusmith.cleaning.extraction.resiliparse_text import fast_paragraphs
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.reasons import HTTP_ERROR, NOT_TEXT
from corpusmith.core.settings.crawl import CrawlSettings
from corpusmith.crawler.alternates import alternates, version_in
from corpusmith.crawler.cookies import SessionCookies
from corpusmith.crawler.frontier import (
    UNTRIED_SCORE,
    Frontier,
    FrontierEntry,
    Link,
    LinkKind,
    UrlState,
)
from corpusmith.crawler.http import RENDERED, Failure, Response
from corpusmith.crawler.links import (
    Links,
    forbids_following,
    is_sitemap_or_feed,
    page_encoding,
    page_links,
    refresh_targets,
    resolve_all,
    robots_tags,
    sitemap_or_feed_links,
)
from corpusmith.crawler.prioritiser import Prioritiser
from corpusmith.crawler.recipes import listed_links
from corpusmith.crawler.rendering.shells import is_shell
from corpusmith.crawler.scope import Scope
from corpusmith.crawler.stats import CrawlStats
from corpusmith.crawler.urls import host_of, resolve
from corpusmith.crawler.warc_files import CrawlArchive
from corpusmith.text.decoding import decode

logger = logging.getLogger(__name__)

_SCORED_CHARACTERS = 1_000_000
_IS_DEEP = etree.XPath(f"boolean({'/*' * 200})")
_MOST_STALE_LISTINGS = 5
_MOST_SHELL_WORDS = 30
_RENDERED_MARK = "rendered "
"""Starts the digest of a rendered page."""
_RIGHTS_HEADERS = ("x-robots-tag", "tdm-reservation")


class ResponseHandler:
    """Each method settles one URL. The caller wraps it in a transaction of the frontier."""

    def __init__(
        self,
        settings: CrawlSettings,
        frontier: Frontier,
        archive: CrawlArchive,
        scope: Scope,
        prioritiser: Prioritiser,
        stats: CrawlStats,
        letters: str,
        is_erased: Callable[[str], bool],
        wake: Callable[[str], None],
        cookies: SessionCookies,
    ) -> None:
        self._settings = settings
        self._frontier = frontier
        self._archive = archive
        self._scope = scope
        self._prioritiser = prioritiser
        self._stats = stats
        self._letters = letters
        self._is_erased = is_erased
        self._wake = wake
        self._cookies = cookies
        self._asked_with_cookies: set[str] = set()

    def read(self, entry: FrontierEntry, response: Response) -> int:
        """Settle a URL by its response, and return the new words that it gave."""
        if response.location:
            self._redirect(entry, response.location)
            return 0
        is_unchanged = response.status == 304 and bool(entry.digest)
        if not (200 <= response.status < 300 or is_unchanged):
            self.drop(entry, Failure(HTTP_ERROR, str(response.status), response.is_temporary_fault))
            return 0
        self._frontier.settle(entry, UrlState.DONE)
        if is_unchanged or self._is_shell_of_rendered(entry, response):
            self._count_unchanged(entry)
            return 0
        digest = _digest(response)
        validators = response.header("etag"), response.header("last-modified")
        self._frontier.note_version(entry, *validators, digest)
        try:
            return self._read_body(entry, response, is_known=digest == entry.digest)
        except (OSError, sqlite3.Error, CorpusmithError):
            raise
        except Exception as error:
            # The page is stored by now. If it stopped the crawl, it would stop every later one too.
            self._stats.note_error(entry.url, "could not be read for links", type(error).__name__)
            return 0

    def drop(self, entry: FrontierEntry, failure: Failure) -> None:
        """Settle a URL that gave nothing of use."""
        state = UrlState.FAILED if failure.temporary else UrlState.DONE
        self._frontier.settle(entry, state, failure.reason)
        self._prioritiser.learn(entry, 0)
        if entry.kind != LinkKind.SITEMAP_OR_FEED and (
            failure.reason != NOT_TEXT or not entry.depth
        ):
            self._stats.note_error(entry.url, failure.reason, failure.detail)
        if entry.is_text:
            self._archive.write_drop(entry, failure.reason, failure.detail)
            self._stats.count_page(entry.host)
            self._stats.dropped[failure.reason] += 1

    def note_rendering(
        self,
        entry: FrontierEntry,
        page: Response,
        targets: list[str],
        refused: Mapping[str, Failure],
    ) -> None:
        """Queue where a page's scripts wanted to go, and count their refused requests."""
        for url, failure in refused.items():
            self._stats.left[f"{failure.reason} (asked by a page)"] += 1
            logger.debug("%s did not get %s: %s", entry.url, url, failure.summary)
        if (tree := parse_html(page.body.decode())) is None:
            return
        if _may_follow(page) and not forbids_following(robots_tags(tree)):
            self._follow_moves(entry, targets, may_leave_site=is_shell(tree))
        if refused and is_shell(tree):
            causes = (f"{url}: {failure.summary}" for url, failure in list(refused.items())[:3])
            self._stats.note_error(entry.url, "empty after rendering", "; ".join(causes))

    def queue(
        self, source: FrontierEntry, links: Iterable[Link], score: float = UNTRIED_SCORE
    ) -> int:
        """Add the links that are in scope, and return how many of them were new."""
        added = 0
        for link in links:
            host = host_of(link.url)
            if host in self._scope and self._frontier.add(link, source.section, score):
                if self._is_erased(link.url):
                    self._frontier.forget(link.url)
                else:
                    added += 1
                    self._wake(host)
        return added

    def _redirect(self, entry: FrontierEntry, location: str) -> None:
        target, limit = resolve(entry.url, location), self._settings.max_redirects
        if target is None:
            return self.drop(entry, Failure("bad redirect", "not to an http or https URL"))
        if self._frontier.redirects_back(entry.url, target, limit):
            return self._close_loop(entry, target)
        if entry.redirects >= limit:
            return self.drop(entry, Failure("bad redirect", f"more than {limit} in a row"))
        if host_of(target) not in self._scope:
            if entry.depth:
                return self.drop(entry, Failure("redirect to another site", host_of(target)))
            self._scope.follow_move(entry.host, host_of(target))
        self._frontier.settle(entry, UrlState.REDIRECTED, target)
        logger.debug("%s redirects to %s", entry.url, target)
        self.queue(
            entry, [Link(target, entry.depth, entry.kind, entry.recipe, entry.redirects + 1)]
        )
        return None

    def _is_shell_of_rendered(self, entry: FrontierEntry, response: Response) -> bool:
        """A run that does not render must not put an empty shell in the place of a page's text."""
        if self._settings.render or not entry.digest.startswith(_RENDERED_MARK):
            return False
        tree = parse_html(decode(response.body, response.charset, self._letters))
        if tree is None or not is_shell(tree):
            return False
        self._stats.shells[entry.host] += 1
        return True

    def _close_loop(self, entry: FrontierEntry, target: str) -> None:
        """A site that sets a cookie and leads back is asked once more, with the cookie."""
        if target in self._asked_with_cookies or not self._cookies.header_for(target):
            self.drop(entry, Failure("bad redirect", "a loop"))
            return
        self._asked_with_cookies.add(target)
        self._frontier.settle(entry, UrlState.REDIRECTED, target)
        self._frontier.requeue(target)
        if target != entry.url:
            self._scope.note_cookie_source(entry)
        self._wake(host_of(target))

    def _follow_moves(
        self, entry: FrontierEntry, targets: list[str], may_leave_site: bool = True
    ) -> None:
        """A seed that leads on by Refresh or by a script has moved, as if it redirected."""
        if entry.redirects >= self._settings.max_redirects:
            return
        for target in resolve_all(entry.url, targets):
            if may_leave_site and not entry.depth and host_of(target) not in self._scope:
                self._scope.follow_move(entry.host, host_of(target))
            link = Link(target, entry.depth + 1, entry.kind, entry.recipe, entry.redirects + 1)
            self.queue(entry, [link])

    def _count_unchanged(self, entry: FrontierEntry) -> None:
        self._stats.reached += 1
        if entry.is_text:
            self._stats.count_page(entry.host)
            self._stats.unchanged += 1
            logger.debug("Unchanged: %s", entry.url)

    def _read_body(self, entry: FrontierEntry, response: Response, is_known: bool) -> int:
        if response.refresh and _may_follow(response):
            self._follow_moves(entry, refresh_targets(response.refresh))
        is_announced = entry.kind == LinkKind.SITEMAP_OR_FEED
        if is_sitemap_or_feed(response.body, entry.url, is_announced):
            self._read_sitemap_or_feed(entry, response)
            return 0
        if is_announced:
            # /sitemap.xml is only a guess, which many sites answer with their front page.
            if not (entry.url.endswith("/sitemap.xml") or entry.redirects):
                self._stats.note_error(entry.url, "is neither a sitemap nor a feed")
            return 0
        if entry.is_text and is_known:
            self._count_unchanged(entry)
        elif entry.is_text:
            self._archive.write_response(entry, response)
            self._stats.count_page(entry.host)
            self._stats.stored += 1
            self._stats.reached += 1
        is_html = response.is_html
        # PDF and Word files are read by the build, so they neither raise nor lower a score.
        if not (is_html or response.media_type == "text/plain"):
            return 0
        text = decode(response.body, response.charset, self._letters)
        tree, words = parse_html(text) if is_html else None, 0
        if entry.is_text and not is_known:
            words = self._prioritiser.new_words(entry.url, _paragraphs(text, tree))
            self._stats.count_words(entry.host, words)
            logger.debug("Stored %s: %d new words", entry.url, words)
        self._prioritiser.learn(entry, words)
        may_be_shell = words <= _MOST_SHELL_WORDS and not self._settings.render
        if may_be_shell and tree is not None and is_shell(tree):
            self._stats.shells[entry.host] += 1
        if tree is not None and _may_follow(response):
            if words and self._settings.translations:
                self._follow_translations(entry, tree)
            self._follow(entry, response, tree, UNTRIED_SCORE if words else UNTRIED_SCORE / 2)
        return words

    def _follow(
        self, entry: FrontierEntry, response: Response, tree: Element, score: float
    ) -> None:
        encoding = page_encoding(response.body, response.charset, self._letters)
        if entry.recipe and entry.kind != LinkKind.ARTICLE:
            self._follow_listing(entry, tree, encoding)
        if entry.kind == LinkKind.PAGE:
            self._follow_links(entry, page_links(tree, entry.url, encoding), score)

    def _follow_translations(self, entry: FrontierEntry, tree: Element) -> None:
        """As articles, since a path with no text in the language would soon be given up."""
        versions = {} if forbids_following(robots_tags(tree)) else alternates(tree, entry.url)
        urls = filter(None, (version_in(versions, code) for code in self._settings.translations))
        self.queue(entry, [Link(url, entry.depth + 1, LinkKind.ARTICLE) for url in urls])

    def _follow_links(self, entry: FrontierEntry, links: Links, score: float) -> None:
        onward = [Link(url, entry.depth + 1) for url in links.pages]
        # Deeper pages mostly offer the feeds of their own comments.
        if self._settings.sitemaps and (not entry.depth or entry.url.endswith(f"{entry.host}/")):
            onward += [
                Link(url, entry.depth + 1, LinkKind.SITEMAP_OR_FEED)
                for url in links.sitemaps_and_feeds
            ]
        self.queue(entry, onward, score)

    def _read_sitemap_or_feed(self, entry: FrontierEntry, response: Response) -> None:
        self._stats.reached += 1
        self._frontier.execute("UPDATE urls SET kind = 'guide' WHERE id = ?", (entry.id,))
        self._prioritiser.learn(replace(entry, kind=LinkKind.SITEMAP_OR_FEED), 0)
        if self._settings.sitemaps or not entry.depth:
            links = sitemap_or_feed_links(response.body, entry.url)
            self.queue(entry, (Link(url, entry.depth + 1) for url in links.pages))
            self.queue(
                entry,
                (
                    Link(url, entry.depth + 1, LinkKind.SITEMAP_OR_FEED)
                    for url in links.sitemaps_and_feeds
                ),
            )

    def _follow_listing(self, entry: FrontierEntry, tree: Element, encoding: str) -> None:
        self._stats.reached += 1
        recipe = self._settings.recipes.get(entry.recipe)
        if recipe is None:
            return
        articles, further = listed_links(recipe, tree, entry.url, encoding)
        if not articles:
            self._stats.note_error(entry.url, f'"links" of recipe {entry.recipe} finds nothing')
        links = (Link(url, 1, LinkKind.ARTICLE, entry.recipe) for url in articles)
        # A listing's depth counts the listings since the last that had a new article.
        depth = 1 if self.queue(entry, links) else entry.depth + 1
        if depth <= _MOST_STALE_LISTINGS:
            self.queue(entry, (Link(url, depth, LinkKind.LISTING, entry.recipe) for url in further))


def _paragraphs(text: str, tree: Element | None) -> list[str]:
    """A quick guess at the main text; the build takes more care."""
    if tree is None:
        return text[:_SCORED_CHARACTERS].splitlines()
    # On elements that are nested thousands deep, the fast extractor would hang the crawl.
    found = paragraphs_of(tree) if _IS_DEEP(tree) else fast_paragraphs(text[:_SCORED_CHARACTERS])
    return [paragraph.text for paragraph in found]


def _may_follow(response: Response) -> bool:
    return not forbids_following(response.all_headers("x-robots-tag"))


def _digest(response: Response) -> str:
    digest = xxhash.xxh3_64(response.body)
    digest.update(repr([response.all_headers(name) for name in _RIGHTS_HEADERS]).encode())
    return (_RENDERED_MARK if response.header(RENDERED.lower()) else "") + digest.hexdigest()
