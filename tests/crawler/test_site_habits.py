"""What real sites do with robots.txt, sitemaps, feeds, redirects, cookies and addresses."""

import gzip
import zipfile
from datetime import date
from pathlib import Path

import pytest

from corpusmith.core.errors import CorpusmithError
from corpusmith.crawler.links import forbids_following, refresh_targets, sitemap_or_feed_links
from corpusmith.crawler.robots_rules import RobotsRules
from corpusmith.crawler.traps import trap_in
from corpusmith.crawler.urls import canonical, seed_url

SITE = "http://a.tj"


@pytest.mark.parametrize(
    ("text", "path", "allowed"),
    [
        ("User-agent: corpus\nAllow: /\n\nUser-agent: *\nDisallow: /x", "/x", False),
        ("User-agent: corpusmith-news\nDisallow: /", "/x", True),
        ("User-agent: Corpusmith/2.1 (crawler)\nDisallow: /x", "/x", False),
        ("User-agent: corpusmith\nDisallow:\nUser-agent: *\nDisallow: /", "/x", True),
        ("User-agent: corpusmith\nUser-agent: b\nDisallow: /x", "/x", False),
        ("User-agent: *\nAllow: /d/index.html\nDisallow: /d/", "/d/", False),
        ("User-agent: *\nAllow: /d/index.html\nDisallow: /d/", "/d/index.html", True),
        ("User-agent: *\nAllow: /index.html\nDisallow: /index.html?", "/index.html?a", False),
        ("User-agent: *\nDisallow: /x\nAllow: /x", "/x", True),
        ("User-agent: *\rDisallow: /*.php$ # old", "/a.php/b.php", False),
        ("User-agent: *\nDisallow: /*.php$", "/a.php?b", True),
        # RFC 9309, sections 2.2.2 and 2.2.3.
        ("User-agent: *\nDisallow: /foo/bar/ツ", "/foo/bar/%E3%83%84", False),
        ("User-agent: *\nDisallow: /foo/bar/%62%61%7A", "/foo/bar/baz", False),
        ("User-agent: *\nDisallow: /file-with-a-%2A.html", "/file-with-a-*.html", False),
        ("User-agent: *\nDisallow: /foo-%24", "/foo-$", False),
    ],
)
def test_robots_rules(text, path, allowed):
    assert RobotsRules(text).allow(SITE + path) == allowed


@pytest.mark.parametrize(
    ("header", "forbids"),
    [
        ("otherbot: noindex, corpusmith: nofollow", True),
        ("corpusmith: noindex, otherbot: nofollow", False),
        ("max-image-preview: none", False),
    ],
)
def test_a_rule_after_a_name_is_for_that_agent(header, forbids):
    assert forbids_following([header]) == forbids


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_text_sitemap_may_have_any_name(web, go, encoding):
    web.file(f"{SITE}/robots.txt", f"Sitemap: {SITE}/all.gz\nSitemap: {SITE}/junk")
    web.file(f"{SITE}/all.gz", gzip.compress(f"# all\r\n{SITE}/1\r\n{SITE}/2".encode(encoding)))
    web.file(f"{SITE}/junk", "Nothing here")
    web.page(f"{SITE}/")
    report = go(SITE)
    assert {f"{SITE}/1", f"{SITE}/2"} < set(web.asked)
    assert f"{SITE}/junk: is neither a sitemap nor a feed" in report.errors


def test_feeds_give_permalinks_and_follow_xml_base():
    rss = b"""<rss><channel><item><guid>http://a.tj/1</guid></item><item><guid>77</guid></item>
        <item><guid isPermaLink="false">http://a.tj/2</guid></item>
        <item><link>http://a.tj/3</link><guid>http://a.tj/?p=3</guid></item></channel></rss>"""
    assert sitemap_or_feed_links(rss, f"{SITE}/rss").pages == [f"{SITE}/1", f"{SITE}/3"]
    atom = b"""<feed xml:base="/blog/"><entry xml:base="2020/"><link href="a"/></entry>
        <entry><link href="b"/></entry></feed>"""
    found = sitemap_or_feed_links(atom, f"{SITE}/atom").pages
    assert found == [f"{SITE}/blog/2020/a", f"{SITE}/blog/b"]


@pytest.mark.parametrize("content", ["0;url=/it's", '3, URL = "/it\'s"', "0.5; /it's"])
def test_spellings_of_refresh(content):
    assert refresh_targets(content) == ["/it's"]
    assert refresh_targets("300") == []


def test_redirects_and_refreshes_of_any_type_are_followed(site, go, ingested):
    site.page("/", "/old", "/wait", "/photo")
    site.routes["/old"] = 301, {"Location": "/new", "Content-Type": "application/binary"}, b"x"
    site.routes["/wait"] = 200, {"Refresh": "2; url=/next", "Content-Type": "image/gif"}, b"x"
    site.routes["/photo"] = 200, {"Location": "/never", "Content-Type": "image/gif"}, b"x"
    site.page("/new")
    site.page("/next")
    go(site.url)
    assert set(site.asked_pages) == {"/", "/old", "/new", "/wait", "/next", "/photo"}
    assert ingested()[f"{site.url}/photo"] == "not text"


@pytest.mark.parametrize("media_type", ["application/rtf", "text/rtf"])
def test_a_linked_rtf_file_is_kept(site, go, media_type):
    site.page("/", "/a")
    site.routes["/a"] = 200, {"Content-Type": media_type}, rb"{\rtf1 Rain falls.}"
    assert go(site.url).stored == 2


@pytest.mark.parametrize("query", ["сўз ә", "&#1089;&#1118;&#1079; &#1241;"])
def test_a_query_is_sent_in_the_encoding_of_its_page(web, go, query):
    page = f'<meta charset="windows-1251"><a href="/&#1103;?q={query}#top">.</a>'
    web.file(f"{SITE}/", page.encode("cp1251", "xmlcharrefreplace"), "text/html")
    go(SITE)
    assert web.asked_pages[1] == f"{SITE}/%D1%8F?q=%F1%A2%E7%20%26%231241%3B"


@pytest.mark.parametrize(
    ("typed", "host"),
    [
        ("भारत.भारत", "xn--h2brj9c.xn--h2brj9c"),
        ("https://ශ්\u200dරී.lk", "xn--10cl1a0b660p.lk"),
        ("Faß.de", "xn--fa-hia.de"),
        ("https://b%C3%BCcher.de", "xn--bcher-kva.de"),
        ("例え。テスト", "xn--r8jz45g.xn--zckzah"),
    ],
)
def test_international_hosts(typed, host):
    assert seed_url(typed) == f"https://{host}/"


def test_a_wide_slash_does_not_end_a_host():
    assert canonical("http://a.tj／b.tj/") is None


def test_archives_of_other_eras_are_no_calendars():
    for path in ("/2079/11/", "/2566/01/30/", "/news?date=1399/04/02"):
        assert trap_in(SITE + path) is None
    for ahead in (5, 60, 546):
        assert trap_in(f"{SITE}/{date.today().year + ahead}/01/") == "calendar"


@pytest.mark.parametrize("gate", ["/", "/gate"])
def test_a_session_cookie_is_sent_back_and_not_stored(web, go, workspace, gate):
    setting = 302, {"Location": "/", "Set-Cookie": "visit=k3y; Path=/"}, b""

    def front(request):
        if request.headers.get("Cookie") == "visit=k3y":
            return web.html(web.prose(1), "http://b.tj/")
        return setting if gate == "/" else (302, {"Location": gate}, b"")

    web.routes |= {f"{SITE}/": front, f"{SITE}/gate": setting}
    web.page("http://b.tj/")
    assert go(SITE, web=True).stored == 2
    assert not any("Cookie" in headers for url, headers, _ in web.requests if "b.tj" in url)
    for path in workspace.crawl_folder.glob("*.gz"):
        assert b"k3y" not in gzip.decompress(path.read_bytes())


def test_a_later_run_gets_a_cookie_of_its_own(web, go):
    def guarded(request):
        if "Cookie" in request.headers:
            return web.html(web.prose(request.url), "/1", "/2")
        return 302, {"Location": "/gate"}, b""

    web.routes |= {SITE + path: guarded for path in ("/", "/1", "/2")}
    web.routes[f"{SITE}/gate"] = 302, {"Location": "/", "Set-Cookie": "a=1"}, b""
    assert go(SITE, max_pages=1).stored == 1
    assert go().stored == 2


def test_an_endless_chain_of_refreshes_ends(web, go, configure):
    configure(max_redirects=3, recipes={"daily": {"urls": [f"{SITE}/a"], "body": "p"}})
    web.fallback = lambda url: web.html(web.prose(url), headers={"Refresh": f"0; url={url}a"})
    assert go().stored == 4


def test_a_frontier_of_format_1_is_crawled_on(web, go, workspace):
    workspace.crawl_folder.mkdir(exist_ok=True)
    with zipfile.ZipFile(Path(__file__).parents[1] / "releases/format-1.zip") as archive:
        (workspace.crawl_folder / "frontier.db").write_bytes(
            archive.read("corpus/crawl/frontier.db")
        )
    web.fallback = lambda url: web.html(web.prose(url))
    # The stub's pages have no links, so all but the seed come from the old frontier.
    assert go(recrawl=True).stored > 5


def test_a_loop_with_cookies_ends(web, go):
    web.routes[f"{SITE}/"] = 302, {"Location": "/", "Set-Cookie": "a=1"}, b""
    with pytest.raises(CorpusmithError, match="a loop"):
        go(SITE)
    assert len(web.asked_pages) == 2


def test_a_link_does_not_switch_the_language(web, go):
    web.page(f"{SITE}/", "/ru", "/story", headers={"Set-Cookie": "lang=tg"})
    web.page(f"{SITE}/ru", headers={"Set-Cookie": "lang=ru"})
    go(SITE)
    assert {headers.get("Cookie") for _, headers, _ in web.requests[2:]} == {"lang=tg"}


@pytest.mark.parametrize(
    ("header", "marked"),
    [
        ("Corpusmith:noindex", True),
        ("none", True),
        ("bingbot: noindex", False),
        ("max-image-preview: none", False),
    ],
)
def test_a_noindex_header_counts_only_if_it_is_meant_for_us(web, go, ingested, header, marked):
    web.page(f"{SITE}/", headers={"X-Robots-Tag": header})
    go(SITE)
    assert ("noindex" in ingested()[f"{SITE}/"].fields) == marked
