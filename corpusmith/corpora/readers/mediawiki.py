"""MediaWiki dumps. Each article's last revision is stored, and ``build`` strips its markup."""

from collections.abc import Iterator
from urllib.parse import quote

from corpusmith.core.document import Drop, Incoming, Page, site_field
from corpusmith.corpora.extractors.dispatch import WIKITEXT
from corpusmith.corpora.extractors.wiki_links import with_namespaces
from corpusmith.corpora.extractors.wiki_rules import plain_name
from corpusmith.corpora.source import EMPTY, Source, TextKeys
from corpusmith.corpora.xml_events import Event, Start, inside, read_events, subtree


def read_mediawiki(source: Source) -> Iterator[Incoming]:
    keys = TextKeys(source)
    events = read_events(source)
    site: dict[str, str] = {}
    namespaces: dict[str, str] = {}
    for event in events:
        if isinstance(event, Start) and event.tag == "siteinfo":
            about = subtree(event, events)
            site = {child.tag: child.text or "" for child in about}
            namespaces = {
                plain_name(each.text): each.get("key", "0")
                for each in about.iter("namespace")
                if each.text
            }
        elif isinstance(event, Start) and event.tag == "page":
            page = _page(inside(events))
            content = _content(page, site, namespaces)
            if isinstance(content, Drop):
                yield keys.dropped(page.get("id", ""), content)
            else:
                yield keys.incoming(content)


def _page(events: Iterator[Event]) -> dict[str, str]:
    """One revision at a time, since a full history may have thousands."""
    page: dict[str, str] = {}
    for event in events:
        if isinstance(event, Start):
            child = subtree(event, events)
            if child.tag == "revision":
                page.update({name: child.findtext(name, "") for name in ("text", "timestamp")})
            else:
                page[child.tag] = child.text or ""
    return page


def _content(page: dict[str, str], site: dict[str, str], namespaces: dict[str, str]) -> Page | Drop:
    title, text = page.get("title", ""), page.get("text", "")
    if "redirect" in page or text[:9].upper() == "#REDIRECT":
        return Drop("redirect", title)
    # Old dumps have no <ns>.
    prefix = plain_name(title.partition(":")[0]) if ":" in title else ""
    if page.get("ns", namespaces.get(prefix, "0")).strip() != "0":
        return Drop("not an article", title)
    if not text.strip():
        return Drop(EMPTY, title)
    fields = {
        "id": page.get("id", ""),
        "title": title,
        "date": page.get("timestamp", "")[:10],
        "source": site.get("sitename", ""),
        **_address(site.get("base", ""), title),
    }
    data = with_namespaces(text, namespaces).encode()
    return Page(data, WIKITEXT, "utf-8", {k: v for k, v in fields.items() if v})


def _address(main_page: str, title: str) -> dict[str, str]:
    host = site_field(main_page)
    name = quote(title.replace(" ", "_"), safe="/:(),")
    return {"url": f"{main_page.rpartition('/')[0]}/{name}", "site": host} if host else {}
