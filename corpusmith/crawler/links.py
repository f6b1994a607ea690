"""The links of a page, a sitemap or a feed."""

import codecs
import json
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import urljoin, urlsplit

from lxml import etree
from w3lib.encoding import html_body_declared_encoding, resolve_encoding

from corpusmith.cleaning.extraction.blocks import Element
from corpusmith.cleaning.extraction.robots_directives import OWN_AGENT, robots_directives
from corpusmith.crawler.urls import resolve, with_encoded_query
from corpusmith.text.charsets import guess_encoding
from corpusmith.text.decoding import decode
from corpusmith.text.xml import recover_elements

MOST_LINKS = 50_000
LARGEST_SITEMAP = 50 << 20

_NO_TEXT = re.compile(
    r"\.(jpe?g|png|gif|webp|avif|svg|ico|bmp|tiff?|mp[34]|m4[av]|og[gv]|wav|avi|mov|mkv|webm|flv"
    r"|wm[av]|css|js|woff2?|ttf|eot|zip|rar|7z|tar|exe|msi|dmg|apk|iso|xlsx?|pptx?|ics)(\?|$)",
    re.IGNORECASE,
)
_REFRESH = re.compile(r"\s*[\d.]*[\s;,]*(?:url\s*=\s*)?(['\"]?)(.*)", re.IGNORECASE | re.DOTALL)
_URL_LINE = re.compile(rb"^\s*https?://", re.IGNORECASE | re.MULTILINE)
_XML_BASE = "{http://www.w3.org/XML/1998/namespace}base"
_FEED_TYPES = ("application/rss+xml", "application/atom+xml", "application/feed+json")
_SITEMAP_OR_FEED_START = re.compile(
    rb"<(\w+:)?(urlset|sitemapindex|rss|feed|RDF)[\s>]|^\s*\{.*jsonfeed\.org", re.DOTALL
)


@dataclass(frozen=True)
class Links:
    """The addresses found in one response."""

    pages: list[str] = field(default_factory=list)
    sitemaps_and_feeds: list[str] = field(default_factory=list)


def forbids_following(directives: Iterable[str]) -> bool:
    """Whether X-Robots-Tag headers or robots meta tags say nofollow to this crawler."""
    return "nofollow" in robots_directives(directives)


def robots_tags(tree: Element) -> list[str]:
    """The contents of the meta tags for all robots and for this one."""
    names = ("robots", OWN_AGENT)
    tags = (tag for tag in tree.iter("meta") if tag.get("name", "").strip().lower() in names)
    return [tag.get("content", "") for tag in tags]


def refresh_targets(content: str) -> list[str]:
    """The link, if any, of a Refresh header or meta tag such as ``5; url=/next``."""
    found = _REFRESH.match(content)
    assert found
    target = found[2].partition(found[1])[0] if found[1] else found[2]
    return [target] if target.strip() else []


def page_encoding(body: bytes, declared: str | None, letters: str) -> str:
    """The encoding of a page's queries. A page in plain ASCII can only be taken at its word."""
    if not body.isascii():
        return guess_encoding(body, declared, letters).encoding
    named = resolve_encoding(declared or "") or html_body_declared_encoding(body)
    # Servers say Latin-1 when nobody has told them anything.
    return (html_body_declared_encoding(body) or named) if named == "cp1252" else named or "utf-8"


def page_links(tree: Element, url: str, encoding: str = "utf-8") -> Links:
    """The links that the page lets a crawler follow. ``encoding`` is the page's own."""
    pages, feeds = [], []
    for element in tree.iter("a", "area", "link", "frame", "iframe", "meta"):
        tag, relation = element.tag, element.get("rel", "").lower()
        target = element.get("src" if tag.endswith("frame") else "href")
        if tag == "meta":
            if element.get("http-equiv", "").lower() == "refresh":
                pages += refresh_targets(element.get("content", ""))
        elif target is None or "nofollow" in relation:
            continue
        elif tag == "link" and element.get("type", "").lower() in _FEED_TYPES:
            feeds.append(target)
        elif tag != "link" or relation == "next" or element.get("hreflang"):
            pages.append(target)
    if forbids_following(robots_tags(tree)):
        return Links()
    url = base_of(tree, url)
    return Links(resolve_all(url, pages, encoding), resolve_all(url, feeds, encoding))


def base_of(tree: Element, url: str) -> str:
    """What the page's relative links are relative to."""
    base = tree.find(".//base[@href]")
    return url if base is None else resolve(url, base.get("href")) or url


def resolve_all(base: str, references: Iterable[str], encoding: str = "utf-8") -> list[str]:
    """Canonical URLs, each once, without those that plainly name no text."""
    distinct = list(dict.fromkeys(references))[:MOST_LINKS]
    urls = (
        resolve(base, with_encoded_query(it, encoding)) for it in distinct if not it.startswith("#")
    )
    return list(dict.fromkeys(url for url in urls if url and not _names_no_text(url)))


def is_sitemap_or_feed(body: bytes, url: str, is_announced: bool = False) -> bool:
    """Whether this is a sitemap or a feed, whatever type the server gave it.

    A list of URLs may have any name if it ``is_announced`` as a sitemap, as by robots.txt.
    """
    start = _without_mark(_unzipped(body, 2048)[:2048])
    if re.search(rb"<html|<!doctype html", start.partition(b"<![CDATA[")[0], re.IGNORECASE):
        return False
    is_url_list = (
        _URL_LINE.search(start) if is_announced else "sitemap" in url and _URL_LINE.match(start)
    )
    return bool(is_url_list or _SITEMAP_OR_FEED_START.search(start))


def sitemap_or_feed_links(body: bytes, url: str) -> Links:
    """The entries of a sitemap (XML, text or gzipped) or of an RSS, Atom or JSON feed."""
    body = _without_mark(_unzipped(body, LARGEST_SITEMAP)).lstrip()
    if body.startswith(b"{"):
        return Links(resolve_all(url, _json_feed(body)))
    if not _SITEMAP_OR_FEED_START.search(body[:2048]):
        return Links(resolve_all(url, re.findall(r"(?i)https?://\S+", decode(body))))
    pages: list[str] = []
    sitemaps_and_feeds: list[str] = []
    for parent, reference in _xml_entries(body, url):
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


def _without_mark(body: bytes) -> bytes:
    """Without a byte-order mark. UTF-16 becomes UTF-8, and loses its XML declaration."""
    if body.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return re.sub(r"^<\?xml[^>]*>", "", body.decode("utf-16", "replace")).encode()
    return body.removeprefix(codecs.BOM_UTF8)


def _json_feed(body: bytes) -> list[str]:
    try:
        return [item["url"] for item in json.loads(body)["items"] if type(item.get("url")) is str]
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return []


def _xml_entries(body: bytes, url: str) -> Iterator[tuple[str, str]]:
    """Each link, after the name of the entry that holds it."""
    # Many sitemaps leave the ampersands of their URLs unescaped.
    pieces = re.split(rb"(<!\[CDATA\[[^\]]*\]\]>)", body)
    pieces[::2] = [re.sub(rb"&(?!#?\w+;)", b"&amp;", piece) for piece in pieces[::2]]
    entries = recover_elements(b"".join(pieces), ("{*}url", "{*}sitemap", "{*}item", "{*}entry"))
    try:
        for entry in entries:
            # A malformed address costs only its own entry.
            with suppress(ValueError):
                name = entry.tag.rpartition("}")[2]
                yield from ((name, link) for link in _entry_links(entry, url))
    except etree.XMLSyntaxError:
        return


def _entry_links(entry: Element, url: str) -> list[str]:
    """An RSS guid counts if it is a permalink, and no link leads to the same host."""
    links = []
    for link in entry.iterchildren("{*}loc", "{*}link"):
        reference = (link.get("href") or link.text or "").strip()
        if reference and link.get("rel", "alternate") == "alternate":
            is_whole = reference.startswith(("http://", "https://"))
            links.append(reference if is_whole else urljoin(_xml_base(link, url), reference))
    for guid in entry.iterchildren("{*}guid"):
        reference = (guid.text or "").strip()
        is_permalink = guid.get("isPermaLink", "true").strip().lower() == "true"
        is_url = reference.startswith(("http://", "https://"))
        hosts = {urlsplit(link).hostname for link in links}
        if is_permalink and is_url and urlsplit(reference).hostname not in hosts:
            links.append(reference)
    return links


def _xml_base(element: Element, url: str) -> str:
    for outer in reversed([element, *element.iterancestors()]):
        url = urljoin(url, outer.get(_XML_BASE, "").strip())
    return url
