import time
from email.utils import formatdate
from itertools import pairwise

import pytest

from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.crawler.http import Failure, Response
from corpusmith.crawler.service.crawl import crawl_runs, not_fetched

A = "http://a.tj"


def test_forbidden_pages_are_counted_and_not_asked_for(web, go, ingested):
    web.redirect(f"{A}/robots.txt", "/rules")
    web.file(f"{A}/rules", "User-agent: *\nDisallow: /private")
    web.page(f"{A}/", "/private/1", "/detour")
    web.redirect(f"{A}/detour", "/private/2")
    report = go(A)
    assert not [url for url in web.asked if "private" in url]
    assert report.dropped == {"forbidden by robots.txt": 2}
    assert ingested()[f"{A}/private/1"] == "forbidden by robots.txt"


@pytest.mark.parametrize("status", [500, 503, 429])
def test_nothing_is_fetched_while_robots_txt_fails(web, go, workspace, status):
    web.routes[f"{A}/robots.txt"] = status, {}, b""
    web.page(f"{A}/")
    with pytest.raises(CorpusmithError, match=f"reached nothing.\n.*robots.txt.*{status}"):
        go(A)
    assert web.asked_pages == []
    assert crawl_runs(workspace)[0].ending == "reached nothing"
    web.routes[f"{A}/robots.txt"] = 403, {}, b""
    assert go().stored == 1


@pytest.mark.parametrize(("robots", "delay"), [("User-agent: *\nCrawl-delay: 0.1", 0), ("", 0.1)])
def test_requests_keep_the_longer_of_the_two_delays(web, go, robots, delay):
    web.file(f"{A}/robots.txt", robots)
    web.page(f"{A}/", "/1")
    go(A, delay=delay)
    moments = [moment for _, _, moment in web.requests]
    assert len(moments) == 4
    assert all(later - earlier >= 0.1 for earlier, later in pairwise(moments))


def test_a_long_retry_after_holds_for_the_next_run_too(web, go):
    web.page(f"{A}/", "/1", "/2")
    web.routes[f"{A}/1"] = 429, {"Retry-After": formatdate(time.time() + 3600, usegmt=True)}, b""
    report = go(A)
    assert "asks not to be crawled before" in report.errors[0]
    asked = len(web.asked)
    with pytest.raises(CorpusmithError, match="asks not to be crawled before"):
        go()
    assert len(web.asked) == asked


@pytest.mark.parametrize(
    ("value", "seconds"), [("7", 7), ("soon", 0), ("-1", 0), ("9" * 400, 7 * 24 * 3600)]
)
def test_retry_after_is_read_within_bounds(value, seconds):
    assert Response(429, [("Retry-After", value)]).retry_after == seconds


def test_a_host_in_distress_is_left_for_a_later_run(web, go):
    web.page(f"{A}/", *(f"/{number}" for number in range(30)))
    web.fallback = lambda url: (404 if "robots" in url else 503, {}, b"")
    assert go(A).waiting == 31
    assert len(web.asked) == 2 + 5


def test_a_failed_page_is_tried_again_by_the_next_run(web, go, ingested):
    web.page(f"{A}/", "/1")
    web.in_turn(f"{A}/1", Failure("timed out", "", True, True), web.html("At last."))
    go(A)
    assert ingested()[f"{A}/1"] == "timed out"
    go()
    assert b"At last." in ingested()[f"{A}/1"].data


def test_a_page_that_always_fails_is_tried_three_times_a_run_and_six_in_all(web, go):
    web.page(f"{A}/", "/1")
    web.fallback = lambda url: (404 if "robots" in url else 500, {}, b"")
    tries = []
    for seeds in ([A], [], []):
        go(*seeds)
        tries.append(web.asked.count(f"{A}/1"))
    assert tries == [3, 6, 6]


def test_requests_name_the_owner_and_ask_for_no_english(web, go, configure):
    configure(contact="me@uni.example")
    web.page(f"{A}/")
    go(A)
    for _, headers, _ in web.requests:
        assert headers["User-Agent"].startswith("Corpusmith/")
        assert "me@uni.example" in headers["User-Agent"]
        assert "Accept-Language" not in headers


def test_a_nofollow_header_is_obeyed(web, go):
    web.page(f"{A}/", "/1", "/2")
    web.page(f"{A}/1", "/hidden", headers={"X-Robots-Tag": "nofollow"})
    web.page(f"{A}/2", "/shown", headers={"X-Robots-Tag": "otherbot: nofollow"})
    go(A)
    assert f"{A}/shown" in web.asked
    assert f"{A}/hidden" not in web.asked


def test_depth_and_redirects_are_limited(web, go, configure, workspace):
    configure(max_depth=2, max_redirects=3)
    web.page(f"{A}/", "/d1", "/r0")
    for number in range(6):
        web.page(f"{A}/d{number}", f"/d{number + 1}")
        web.redirect(f"{A}/r{number}", f"/r{number + 1}")
    report = go(A)
    assert {url.removeprefix(f"{A}/") for url in web.asked_pages} == {
        *("", "d1", "d2"),
        *("r0", "r1", "r2", "r3"),
    }
    assert report.dropped == {"bad redirect": 1}
    assert list(not_fetched(workspace)) == [(f"{A}/d3", "too deep")]


def test_a_run_stops_at_its_page_or_time_limit_and_the_next_goes_on(web, go):
    web.page(f"{A}/", *(f"/{number}" for number in range(9)))
    web.fallback = lambda url: web.html(web.prose(url))
    assert go(A, max_pages=4).ending == "page limit"
    assert len(web.asked_pages) == 4
    assert go(A, max_minutes=0.002, delay=0.2).ending == "time limit"
    assert go(A).ending == "finished"
    assert len(web.asked_pages) == len(set(web.asked_pages)) == 10


def test_other_sites_are_entered_only_when_asked(web, go):
    web.page(f"{A}/", "http://news.a.tj/", "http://b.tj/", "/out")
    web.redirect(f"{A}/out", "http://c.tj/")
    assert go(A).dropped["redirect to another site"] == 1
    assert {url.split("/")[2] for url in web.asked} == {"a.tj", "news.a.tj"}
    go(A, web=True)
    assert {"http://b.tj/", "http://c.tj/"} < set(web.asked)


def test_a_seed_that_has_moved_is_crawled_at_its_new_site(web, go):
    web.redirect(f"{A}/", "https://new.tj/")
    web.page("https://new.tj/", "/1")
    web.page("https://new.tj/1")
    assert go(A, max_pages=1).stored + go(A).stored == 2


def test_private_addresses_are_not_asked_unless_a_seed_names_them(web, go, workspace):
    web.addresses = {"inner.tj": ["10.0.0.5"], "mixed.tj": ["93.184.215.14", "::1"]}
    web.addresses["own.tj"] = ["192.168.0.2"]
    inward = ["http://inner.tj/", "http://mixed.tj/", "http://10.9.9.9/", "http://[::1]/"]
    web.page(f"{A}/", *inward, "/out", "http://own.tj/linked", "http://b.tj/")
    web.redirect(f"{A}/out", "http://172.16.0.9:8080/")
    web.redirect("http://b.tj/robots.txt", "http://inner.tj/robots.txt")
    report = go(A, "http://own.tj/", web=True)
    assert {url.split("/")[2] for url in web.asked} == {"a.tj", "own.tj", "b.tj"}
    assert "http://own.tj/linked" in web.asked
    assert report.left == {"private address": 6}


def test_a_seeds_redirect_does_not_name_a_private_host(web, go):
    web.redirect(f"{A}/", "http://10.0.0.5/")
    with pytest.raises(CorpusmithError, match="private address"):
        go(A)
    assert web.asked_pages == [f"{A}/"]


def test_the_downloaders_resolver_knows_only_vetted_names():
    from unittest.mock import Mock

    from corpusmith.crawler.downloader import _CheckedResolver

    receiver = Mock()
    _CheckedResolver(None).resolveHostName(receiver, "localhost", 80)
    assert [call[0] for call in receiver.method_calls] == ["resolutionBegan", "resolutionComplete"]


def test_an_unknown_host_and_a_missing_seed_are_explained(web, go):
    with pytest.raises(UsageError, match="nothing to crawl yet"):
        go()
    web.addresses["a.tj"] = []
    with pytest.raises(CorpusmithError, match="unknown host"):
        go(A)


@pytest.mark.parametrize(("dead", "live"), [("https", "http"), ("http", "https")])
def test_a_scheme_that_never_answers_does_not_block_the_other(web, go, workspace, dead, live):
    dead, live = f"{dead}://a.tj", f"{live}://a.tj"
    web.routes[f"{dead}/robots.txt"] = Failure("no connection", temporary=True)
    web.page(f"{live}/", f"{dead}/1", "/2")
    web.page(f"{live}/2")
    with pytest.raises(CorpusmithError, match="reached nothing") as raised:
        go(dead)
    assert ("with http://" in str(raised.value)) == dead.startswith("https")
    assert go(live).stored == 2
    assert web.asked_pages == [f"{live}/", f"{live}/2"]
    assert f"{dead}/" in str(list(not_fetched(workspace)))


def test_an_outage_of_a_scheme_that_has_answered_leaves_its_urls_waiting(web, go):
    web.page(f"{A}/", "/1", "https://a.tj/2")
    go(A, max_pages=1)
    web.routes[f"{A}/robots.txt"] = Failure("no connection", temporary=True)
    with pytest.raises(CorpusmithError, match="reached nothing"):
        go()
    del web.routes[f"{A}/robots.txt"]
    web.page(f"{A}/1")
    assert go().stored == 1
