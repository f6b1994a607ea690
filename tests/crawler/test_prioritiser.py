import gzip
import random
from collections import Counter
from datetime import date

import pytest

from corpusmith.crawler.service.crawl import crawl, not_fetched

A = "http://a.tj"


def tree(web, text_of):
    """Under any path, an endless binary tree of pages."""

    def answer(url):
        last = url.rpartition("/")[2]
        if last and not last.isdigit():
            return 404, {}, b""
        number = int(last or 0)
        return web.html(text_of(url), str(2 * number + 1), str(2 * number + 2))

    web.fallback = answer


def test_hosts_in_the_language_get_most_of_a_budget(web, workspace, configure, shared):
    workspace.change_setting(("language",), "tg")
    lines = {}
    for code in ("tgk", "rus"):
        text = gzip.decompress((shared / f"data/languages/running/{code}.txt.gz").read_bytes())
        lines[code] = [line for line in text.decode().splitlines() if len(line) > 80]
    tree(web, lambda url: random.Random(url).choice(lines["tgk" if ".tj" in url else "rus"]))
    seeds = [f"http://{name}/" for name in ("b.ru", "c.ru", "d.ru", "e.ru", "a.tj")]
    report = crawl(workspace, seeds, max_pages=120)
    assert Counter(url.split("/")[2] for url in web.asked_pages)["a.tj"] >= 72
    assert report.hosts[0].name == "a.tj"
    assert [it.name for it in report.domains] == ["tj", "ru"]
    assert web.requests[0][1]["Accept-Language"].startswith("tg")


def test_a_fruitful_path_goes_before_a_barren_one(web, go):
    web.page(f"{A}/", "/ru/0", "/tg/0")
    tree(web, lambda url: web.prose(url if "/tg/" in url else "always the same"))
    go(A, max_pages=50)
    assert sum("/ru/" in url for url in web.asked) <= 4


def test_a_barren_path_is_given_up_and_the_rest_is_said_to_be_left(web, go, configure, workspace):
    configure(patience=10)
    web.page(f"{A}/", "/empty/0")
    tree(web, lambda _url: "")
    report = go(A)
    assert report.pages == 1 + 1 + 10
    assert report.left == Counter(reason for _, reason in not_fetched(workspace)) == {"barren": 12}


def test_a_barren_host_is_given_up_whatever_its_paths(web, go, configure):
    configure(patience=5, sitemaps=False)
    web.fallback = lambda url: web.html("", *(f"/{it}{url[12:-2]}/x" for it in "ab"))
    assert go(A).pages == 1 + 2 + 15


def test_pages_that_a_seed_links_to_are_never_given_up(web, go, configure):
    configure(patience=2)
    paths = [f"/english/{number}" for number in range(40)]
    web.page(f"{A}/", *paths)
    web.fallback = lambda url: web.html("", f"{url}/deeper")
    go(A, max_pages=41)
    assert set(web.asked_pages) == {A + path for path in ["/", *paths]}


def test_lists_without_text_are_followed_while_they_lead_to_text(web, go, configure):
    configure(patience=3)
    web.page(f"{A}/", "/list/0")
    for number in range(20):
        web.page(f"{A}/list/{number}", f"/list/{number + 1}", f"/story/{number}", text="")
        web.page(f"{A}/story/{number}")
    go(A)
    assert f"{A}/story/19" in web.asked


@pytest.mark.parametrize(
    ("link", "most"),
    [
        (lambda n: f"/cal/{date.today().year + n // 12}/{n % 12 + 1}", 13),
        (lambda n: f"/view?page={n}", 13),
        (lambda n: f"/view?PHPSESSID={n:x}", 2),
        (lambda n: "/view?" + "&sort=up" * n, 4),
        (lambda n: "/loop" * (n + 1), 3),
    ],
    ids=["calendar", "numbers", "sessions", "parameters", "path"],
)
def test_a_trap_is_left(web, go, configure, link, most):
    configure(patience=10, sitemaps=False)
    text = "There is nothing to show for the number {} on this page."
    web.fallback = lambda _: web.html(text.format(len(web.asked)), link(len(web.asked) - 1))
    report = go(A)
    assert report.ending == "finished"
    assert report.pages <= most


def test_a_site_that_insists_on_a_session_id_is_read(web, go, ingested):
    web.redirect(f"{A}/", "/?PHPSESSID=1f")
    web.page(f"{A}/?PHPSESSID=1f")
    go(A)
    assert list(ingested()) == [f"{A}/"]


def test_sitemaps_and_feeds_lead_to_pages_and_are_not_texts(web, go, ingested):
    web.file(f"{A}/robots.txt", f"Sitemap: {A}/maps")
    web.file(f"{A}/maps", "<sitemapindex><sitemap><loc>/1.gz</loc></sitemap></sitemapindex>")
    urls = f"<urlset><url><loc>{A}/mapped</loc></url><url><loc>http://b.tj/</loc></url></urlset>"
    web.file(f"{A}/1.gz", gzip.compress(urls.encode()), "application/gzip")
    web.file(f"{A}/rss", f"<rss><channel><item><link>{A}/fed</link></item></channel></rss>")
    web.page(f"{A}/", head='<link rel="alternate" type="application/rss+xml" href="/rss">')
    web.page(f"{A}/mapped")
    web.page(f"{A}/fed")
    go(A)
    assert set(ingested()) == {f"{A}/", f"{A}/mapped", f"{A}/fed"}


def test_a_page_that_trips_a_parser_is_kept_and_the_crawl_goes_on(web, go, monkeypatch):
    monkeypatch.setattr("corpusmith.crawler.response_handler.fast_paragraphs", lambda _html: 1 / 0)
    web.fallback = lambda url: web.html(web.prose(url))
    report = go(A, "http://b.tj")
    assert report.stored == 2
    assert "could not be read for links" in report.errors[0]


def test_a_page_of_endless_nesting_is_read(web, go):
    web.page(f"{A}/", text=web.prose(1) + "<div>" * 50_000)
    assert go(A).words == 60


def test_parts_share_out_the_sites(web, cli, configure, workspace):
    seeds = [f"http://site{number}.tj/" for number in range(12)]
    web.fallback = lambda url: web.html(web.prose(url))
    shares = []
    for part in ("1/3", "2/3", "3/3"):
        web.requests.clear()
        cli("crawl", workspace.folder, *seeds, "--part", part)
        shares.append(web.asked_pages)
    assert all(shares)
    assert sorted(url for share in shares for url in share) == sorted(seeds)
    assert "2/5" in cli("crawl", workspace.folder, "--part", "4/3", expect=2).err
