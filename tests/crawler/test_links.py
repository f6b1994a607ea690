import gzip
import json
import re

import pytest

from corpusmith.cleaning.extraction.pages import parse_html
from corpusmith.crawler.links import (
    MOST_LINKS,
    is_sitemap_or_feed,
    page_links,
    sitemap_or_feed_links,
)
from corpusmith.crawler.robots_rules import RobotsRules
from corpusmith.crawler.robotstxt import LARGEST_RULES, rules_text

BASE = "http://a.tj/dir/page"


def links_in(html):
    return page_links(parse_html(html), BASE)


def test_links_follow_the_base_and_leave_out_nofollow_media_and_other_schemes():
    links = links_in(
        """<base href="/other/"><link rel=alternate type="application/rss+xml" href=/rss>
        <link rel=stylesheet href=/style><meta http-equiv=Refresh content="0; URL='moved'">
        <a href="one#x">1</a><a href=one>1</a><a rel="ugc NoFollow" href=two>2</a><a>3</a>
        <a href=photo.JPG>4</a><a href="mailto:a@a.tj">5</a><a href=book.pdf>6</a>
        <iframe src=frame></iframe>"""
    )
    assert links.pages == [
        f"http://a.tj/other/{it}" for it in ("moved", "one", "book.pdf", "frame")
    ]
    assert links.sitemaps_and_feeds == ["http://a.tj/rss"]


@pytest.mark.parametrize(
    ("name", "content", "follows"),
    [
        ("ROBOTS", "index, NOFOLLOW", False),
        ("robots", "none", False),
        ("corpusmith", "nofollow", False),
        ("googlebot", "nofollow", True),
        ("robots", "noindex, max-image-preview: none", True),
    ],
)
def test_a_page_can_forbid_following(name, content, follows):
    page = f'<meta name="{name}" content="{content}"><a href=x>x</a>'
    assert bool(links_in(page).pages) == follows


def test_a_page_gives_only_so_many_links():
    page = "".join(f"<a href='#{number}'></a>" for number in range(MOST_LINKS - 1))
    assert len(links_in(f"{page}<a href=last></a><a href=beyond></a>").pages) == 1


def test_every_real_sitemap_gives_its_locations(shared):
    for path in sorted((shared / "data/web/sitemaps").iterdir()):
        body = path.read_bytes()
        text = (gzip.decompress(body) if path.suffix == ".gz" else body).decode()
        expected = set(re.findall(r"(?:<loc>(?:<!\[CDATA\[)?|href=\")(http[^<\]\"]+)", text))
        links = sitemap_or_feed_links(body, BASE)
        assert is_sitemap_or_feed(body, BASE)
        assert {*links.sitemaps_and_feeds, *links.pages} == expected != set()
        assert links.sitemaps_and_feeds == [
            it for it in links.sitemaps_and_feeds + links.pages if it.endswith(".xml.gz")
        ]


def test_every_real_feed_gives_its_entries(shared):
    feeds = {path.name: path.read_bytes() for path in (shared / "data/web/feeds").iterdir()}
    found = {name: sitemap_or_feed_links(body, BASE).pages for name, body in feeds.items()}
    assert all(is_sitemap_or_feed(body, BASE) for body in feeds.values())
    assert found.pop("feed1.atom") == ["http://example.org/2003/12/13/atom03"]
    assert found.pop("feed2.rss") == ["http://www.example.com/blog/post/1"]
    items = json.loads(feeds["feed.json"])["items"]
    assert found == {"feed.json": [item["url"].partition("?")[0] for item in items]}


def test_a_careless_sitemap_is_read_and_its_entities_are_not(tmp_path):
    secret = tmp_path / "secret"
    secret.write_text("hidden")
    sitemap = f"""
        <?xml version="1.0"?><!DOCTYPE urlset [<!ENTITY e SYSTEM "{secret.as_uri()}">]><urlset>
        <url><loc> /a?x=1&y=2 </loc></url><url><loc>/b&e;</loc></url><url><loc>/cut"""
    assert sitemap_or_feed_links(sitemap.encode(), BASE).pages[:2] == [
        "http://a.tj/a?x=1&y=2",
        "http://a.tj/b",
    ]


def test_a_zipped_sitemap_is_unpacked_only_up_to_the_limit(monkeypatch):
    monkeypatch.setattr("corpusmith.crawler.links.LARGEST_SITEMAP", 1000)
    sitemap = f"<urlset><url><loc>/a</loc></url>{' ' * 1000}<url><loc>/b</loc></url></urlset>"
    assert sitemap_or_feed_links(gzip.compress(sitemap.encode()), BASE).pages == ["http://a.tj/a"]


def test_every_real_robots_file_forbids_what_it_plainly_forbids(shared):
    checked = 0
    for path in (shared / "data/web/robots").iterdir():
        text = rules_text(path.read_bytes())
        rules = RobotsRules(text)
        assert rules.delay >= 0
        for_all = re.search(r"(?im)^user-agent: *\*\s*\n((?:disallow:.*\n)+)", text)
        for prefix in re.findall(r"(?im)^disallow: *(/[\w/]+)\s*$", for_all[1] if for_all else ""):
            assert not rules.allow(f"http://a.tj{prefix}zzz"), (path.name, prefix)
            checked += 1
    assert checked > 200


def test_robots_rules_go_by_own_group_longest_match_and_stated_size():
    text = "\ufeffUser-agent: *\nDisallow: /\n\nUser-agent: CORPUSMITH\nDisallow: /a\nAllow: /a/b\n"
    text += "Disallow: /*.pdf$\n" + "#" * LARGEST_RULES + "\nDisallow: /late\n"
    rules = RobotsRules(rules_text(text.encode()))
    paths = ["/", "/a", "/a/b", "/x.pdf", "/late"]
    assert [rules.allow(f"http://a.tj{it}") for it in paths] == [True, False, True, False, True]
