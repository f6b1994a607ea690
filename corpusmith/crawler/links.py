"""The links of a page, a sitemap or a feed."""

import json
import re
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from lxml import etree

from corpusmith.cleaning.extraction.blocks import Element
from corpusmith.crawler.plan import AGENT
from corpusmith.crawler.urls import resolve
from corpusmith.text.decoding import decode
from corpusmith.text.xml import recover_elements

MOST_LINKS = 50_000
LARGEST_SITEMAP = 50 << 20

_NO_TEXT = re.compile(
    r"\.(jpe?g|png|gif|webp|avif|svg|ico|bmp|tiff?|mp[34]|m4[av]|og[gv]|wav|avi|mov|mkv|webm|flv"
    r"|wm[av]|css|js|woff2?|ttf|eot|zip|rar|7z|tar|exe|msi|dmg|apk|iso|xlsx?|pptx?|ics)(\?|$)",
    re.IGNORECASE,
)
_REFRESH = re.compile(r"url\s*=\s*['\"]?([^'\"]+)", re.IGNORECASE)
_FEED_TYPES = ("application/rss+xml", "application/atom+xml", "application/feed+json")
_SITEMAP_OR_FEED_START = re.compile(
    rb"<(\w+:)?(urlset|sitemapindex|rss|feed|RDF)[\s>]|^\s*\{.*jsonfeed\.org", re.DOTALL
)


@dataclass(frozen=True)
class Links:
    pages: list[str] = field(default_factory=list)
    sitemaps_and_feeds: list[str] = field(default_factory=list)
    """Sitemaps and feeds."""


def forbids_following(directives: Iterable[str]) -> bool:
    """Whether X-Robots-Tag headers or robots meta tags say nofollow to this crawler."""
    for line in map(str.lower, directives):
        agent = re.match(r"\s*(?!max-|unavailable_after)([\w-]+)\s*:", line)
        if agent and agent[1] != AGENT.lower():
            continue
        if re.search(r"\bnofollow\b|(^|,)\s*none\b", line[agent.end() if agent else 0 :]):
            return True
    return False


def page_links(tree: Element, url: str) -> Links:
    """The links that the page lets a crawler follow."""
    pages, feeds, directives = [], [], []
    for element in tree.iter("a", "area", "link", "frame", "iframe", "meta"):
        tag, relation = element.tag, element.get("rel", "").lower()
        target = element.get("src" if tag.endswith("frame") else "href")
        if tag == "meta":
            content = element.get("content", "")
            if element.get("name", "").lower() in ("robots", AGENT.lower()):
                directives.append(content)
            elif element.get("http-equiv", "").lower() == "refresh":
                pages += _REFRESH.findall(content)
        elif target is None or "nofollow" in relation:
            continue
        elif tag == "link" and element.get("type", "").lower() in _FEED_TYPES:
            feeds.append(target)
        elif tag != "link" or relation == "next" or element.get("hreflang"):
            pages.append(target)
    if forbids_following(directives):
        return Links()
    url = base_of(tree, url)
    return Links(resolve_all(url, pages), resolve_all(url, feeds))


def base_of(tree: Element, url: str) -> str:
    """What the page's relative links are relative to."""
    base = tree.find(".//base[@href]")
    return url if base is None else resolve(url, base.get("href")) or url


def resolve_all(base: str, references: Iterable[str]) -> list[str]:
    """Canonical URLs, each once, without those that plainly name no text."""
    distinct = list(dict.fromkeys(references))[:MOST_LINKS]
    urls = (resolve(base, reference) for reference in distinct if not reference.startswith("#"))
    return list(dict.fromkeys(url for url in urls if url and not _names_no_text(url)))


def is_sitemap_or_feed(body: bytes, url: str) -> bool:
    """Whether this is a sitemap or a feed, whatever type the server gave it."""
    start = _unzipped(body, 2048)[:2048]
    if re.search(rb"<html|<!doctype html", start.partition(b"<![CDATA[")[0], re.IGNORECASE):
        return False
    is_url_list = "sitemap" in url and start.lstrip().startswith(b"http")
    return is_url_list or bool(_SITEMAP_OR_FEED_START.search(start))


def sitemap_or_feed_links(body: bytes, url: str) -> Links:
    """The entries of a sitemap (XML, text or gzipped) or of an RSS, Atom or JSON feed."""
    body = _unzipped(body, LARGEST_SITEMAP).removeprefix(b"\xef\xbb\xbf").lstrip()
    if body.startswith(b"{"):
        return Links(resolve_all(url, _json_feed(body)))
    if body.startswith(b"http"):
        return Links(resolve_all(url, decode(body).split()))
    pages: list[str] = []
    sitemaps_and_feeds: list[str] = []
    for parent, reference in _xml_entries(body):
        (sitemaps_and_feeds if parent == "sitemap" else pages).append(reference)
    return Links(resolve_all(url, pages), resolve_all(url, sitemaps_and_feeds))


def _names_no_text(url: str) -> bool:
    # From the path on: .zip and .mov are also top-level domains.
    return bool(_NO_TEXT.search(url.partition("?")[0], url.index("/", len("https://"))))


def _unzipped(body: bytes, limit: int) -> bytes:
    if not body.startswith(b"\x1f\x8b"):
        return body
    try:
        return zlib.decompressobj(wbits=31).decompress(body, limit)
    except zlib.error:
        return b""


def _json_feed(body: bytes) -> list[str]:
    try:
        return [item["url"] for item in json.loads(body)["items"] if type(item.get("url")) is str]
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return []


def _xml_entries(body: bytes) -> Iterator[tuple[str, str]]:
    """Each link, after the name of the entry that holds it."""
    # Many sitemaps leave the ampersands of their URLs unescaped.
    pieces = re.split(rb"(<!\[CDATA\[[^\]]*\]\]>)", body)
    pieces[::2] = [re.sub(rb"&(?!#?\w+;)", b"&amp;", piece) for piece in pieces[::2]]
    entries = recover_elements(b"".join(pieces), ("{*}url", "{*}sitemap", "{*}item", "{*}entry"))
    try:
        for entry in entries:
            for link in entry.iterchildren("{*}loc", "{*}link"):
                reference = (link.get("href") or link.text or "").strip()
                if reference and link.get("rel", "alternate") == "alternate":
                    yield entry.tag.rpartition("}")[2], reference
    except etree.XMLSyntaxError:
        return
