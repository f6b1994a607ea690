"""What a page says about itself: title, author, date, licence and reservations."""

import html
import json
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import chain, islice
from typing import Any
from urllib.parse import urljoin

from corpusmith.cleaning.extraction.blocks import Element, blocks_of
from corpusmith.cleaning.extraction.robots_directives import OWN_AGENT, robots_directives
from corpusmith.text.calendars import may_be_gregorian
from corpusmith.text.dates import iso_date
from corpusmith.text.normalise import mend_mojibake, tidy

_TITLES = ("og:title", "twitter:title", "dc.title", "dcterms.title", "citation_title", "headline")
_AUTHORS = (
    *("author", "article:author", "dc.creator", "dcterms.creator", "citation_author"),
    *("parsely-author", "sailthru.author", "byl"),
)
_DATES = (
    *("article:published_time", "og:article:published_time", "datepublished", "date", "pubdate"),
    *("dc.date.issued", "dcterms.issued", "dc.date", "dcterms.date", "dcterms.created"),
    *("publishdate", "publish-date", "publish_date", "citation_publication_date", "citation_date"),
    *("parsely-pub-date", "sailthru.date", "og:published_time"),
)
_SEPARATOR = re.compile(r" [-–—|»«·:/›]+ ")
_BYLINE = re.compile(r"(?:^|[\s_-])(?:author|byline|autor|writer)(?:[_-]?name)?(?:\s|$)", re.I)
_DATELINE = re.compile(r"date|datum|publish|posted|time|meta", re.I)
_PUBLISHED = re.compile(r'"datePublished"\s*:\s*"([^"]{8,40})"')
_BY = re.compile(r"^(?:(?:posted |written )?by|von|par|por|autor:|автор:) ", re.I)
_NOT_THE_TEXT = re.compile(r"comment|related|sidebar|widget", re.I)
_ROBOTS = ("robots", OWN_AGENT)
_LONGEST = 300


def page_fields(tree: Element, url: str = "") -> dict[str, str]:
    """``url`` is the page's address, if that is known."""
    meta = _meta_tags(tree)
    article = next(linked_data(tree, "datePublished"), {})
    links = _links(tree)
    url = url or links.get("canonical") or meta.get("og:url", "")
    robots = _robots_rules(tree)
    author = next(filter(_is_name, _authors(tree, meta, article)), "")
    fields = {
        "title": _title(tree, meta, article),
        "author": _BY.sub("", author).strip(" ,"),
        "date": _date(tree, meta, article, url),
        "url": url if url.startswith(("http://", "https://")) else "",
        "licence_url": _absolute(url, links.get("license", "")),
        "noindex": "yes" if "noindex" in robots else "",
        "tdm_reserved": "yes" if meta.get("tdm-reservation") == "1" or "noai" in robots else "",
    }
    return {name: tidy(mend_mojibake(value)) for name, value in fields.items() if value}


def _robots_rules(tree: Element) -> set[str]:
    """The tags for all robots and those for this one add up."""
    tags = (tag for tag in tree.iter("meta") if tag.get("name", "").strip().lower() in _ROBOTS)
    return robots_directives(tag.get("content", "") for tag in tags)


def _meta_tags(tree: Element) -> dict[str, str]:
    meta: dict[str, str] = {}
    for tag in tree.iter("meta"):
        name = tag.get("property") or tag.get("name") or tag.get("itemprop")
        if name and (content := tag.get("content", "").strip()):
            meta.setdefault(name.lower(), content)
    return meta


def _links(tree: Element) -> dict[str, str]:
    links: dict[str, str] = {}
    for link in tree.xpath("//link[@rel][@href] | //a[contains(@rel, 'license')][@href]"):
        for relation in link.get("rel").lower().split():
            links.setdefault(relation, link.get("href").strip())
    return links


def _absolute(base: str, link: str) -> str:
    try:
        address = urljoin(base, link) if link else ""
    except ValueError:
        return ""
    return address if address.startswith(("http://", "https://")) else ""


def linked_data(tree: Element, key: str) -> Iterator[dict[str, Any]]:
    """The page's JSON-LD items that have ``key``."""
    for script in tree.iter("script"):
        if script.get("type") == "application/ld+json" and key in (script.text or ""):
            try:
                data = json.loads(script.text or "", strict=False)
            except (ValueError, RecursionError):
                continue
            items = data.get("@graph", [data]) if isinstance(data, dict) else data
            if isinstance(items, list):
                yield from (item for item in items if isinstance(item, dict) and key in item)


def _text(element: Element) -> str:
    return " ".join(" ".join(element.itertext()).split())


def _title(tree: Element, meta: Mapping[str, str], article: Mapping[str, Any]) -> str:
    """The headline, without the site's name that the window's title adds."""
    stated = [*(meta.get(name) for name in _TITLES), article.get("headline")]
    stated.append(tree.findtext(".//title"))
    titles = [tidy(html.unescape(title)) for title in stated if title and isinstance(title, str)]
    site = meta.get("og:site_name", "")
    headings = [_heading(heading) for heading in islice(tree.iter("h1"), 20)]
    headings = [heading for heading in headings if heading and heading != site]
    named = [heading for heading in headings if any(heading in title for title in titles)]
    longest_part = max(_SEPARATOR.split(titles[0]), key=len) if titles else ""
    if named and len(max(named, key=len)) * 2 >= len(longest_part):
        return max(named, key=len)[:_LONGEST]
    if not titles:
        return headings[0][:_LONGEST] if headings else ""
    parts = _SEPARATOR.split(titles[0])
    names_site = len(parts) > 1 and (parts[-1] == site or (not site and "og:title" not in meta))
    if names_site and parts[-1] != longest_part:
        return titles[0].removesuffix(parts[-1]).rstrip(" -–—|»«·:/›")[:_LONGEST]
    return titles[0][:_LONGEST]


def _heading(element: Element) -> str:
    return tidy(" ".join(block.text for block in blocks_of(element)))


def _authors(tree: Element, meta: Mapping[str, str], article: Mapping[str, Any]) -> Iterator[str]:
    stated = article.get("author")
    people = stated if isinstance(stated, list) else [stated]
    names = [person.get("name") if isinstance(person, dict) else person for person in people]
    yield "; ".join(html.unescape(name) for name in names if isinstance(name, str))
    yield from (meta.get(name, "") for name in _AUTHORS)
    for element in tree.xpath("//body//*[@rel='author' or @itemprop='author']"):
        if _is_about_the_text(element):
            yield _text(next(iter(element.xpath(".//*[@itemprop='name']")), element))
    for element in tree.iter("span", "a", "p", "div", "address"):
        if _is_byline(element.get("class", "")) and _is_about_the_text(element):
            yield _text(element)


@lru_cache(4096)
def _is_byline(classes: str) -> bool:
    return bool(_BYLINE.search(classes))


@lru_cache(4096)
def _is_dateline(classes: str) -> bool:
    return bool(_DATELINE.search(classes))


def _is_name(text: str) -> bool:
    return 1 < len(text) <= 100 and not re.search(r"https?:|www\.|\d{3}|@", text)


def _date(tree: Element, meta: Mapping[str, str], article: Mapping[str, Any], url: str) -> str:
    language = tree.get("lang") or meta.get("og:locale", "")
    stated = [str(article.get("datePublished", "")), *(meta.get(name, "") for name in _DATES)]
    for text in chain(stated, _datelines(tree, url)):
        if found := text and iso_date(text, language):
            return found
    month = re.search(r"/((?:19|20)\d\d)/(0[1-9]|1[0-2])/", url)
    return f"{month[1]}-{month[2]}" if month and may_be_gregorian(int(month[1])) else ""


def _datelines(tree: Element, url: str) -> Iterator[str]:
    """Where a page may give its date, the most trustworthy place first."""
    for element in tree.xpath("//*[@itemprop='datePublished']"):
        yield element.get("datetime") or element.get("content") or _text(element)
    yield url
    for element in tree.iter("time", "abbr"):
        if _is_about_the_text(element):
            yield element.get("datetime") or element.get("title") or _text(element)
    for element in tree.iter("span", "p", "div", "small", "li", "dd", "h2"):
        is_dateline = _is_dateline(element.get("class", "")) and len(element) < 6
        if is_dateline and len(text := _text(element)) < 120 and _is_about_the_text(element):
            yield text
    for script in tree.iter("script"):
        yield from _PUBLISHED.findall(script.text or "")[:1]
    under_headline = tree.xpath("(//h1)[last()]/following::text()[position() < 60]")
    yield from (line for text in under_headline if 7 < len(line := text.strip()) < 70)


def _is_about_the_text(element: Element) -> bool:
    return not any(
        outer.tag in ("aside", "nav")
        or (outer.tag != "body" and _NOT_THE_TEXT.match(outer.get("id") or outer.get("class", "")))
        for outer in element.iterancestors()
    )
