import logging

from corpusmith.core.logs import configure_logging

A = "https://a.example"


def test_the_log_has_each_request_the_robots_decision_and_the_ending(web, go, caplog):
    web.file(f"{A}/robots.txt", "User-agent: *\nDisallow: /private")
    web.page(f"{A}/", "/private/1", "/gone")
    with caplog.at_level(logging.DEBUG, "corpusmith.crawler"):
        go(A)
    assert f"GET {A}/: status 200" in caplog.text
    assert f"GET {A}/gone: status 404" in caplog.text
    assert f"robots.txt forbids {A}/private/1" in caplog.text
    assert caplog.messages[-1].startswith("Crawl ended (finished)")
    assert web.prose(f"{A}/").split()[1] not in caplog.text


def test_the_log_names_a_host_that_is_given_up(web, go, caplog):
    web.page(f"{A}/", *(f"/{number}" for number in range(9)))
    web.routes |= {f"{A}/{number}": (503, {}, b"") for number in range(9)}
    with caplog.at_level(logging.INFO, "corpusmith.crawler"):
        go(A)
    assert "Host a.example is given up for this run" in caplog.messages
    assert "GET" not in caplog.text


def test_the_crawling_process_logs_as_its_parent_does(site, go, capfd):
    site.page("/")
    configure_logging(2)
    try:
        go(site.url)
    finally:
        configure_logging(0)
    lines = capfd.readouterr().err.splitlines()
    assert sum(f"GET {site.url}/: status 200" in line for line in lines) == 1
    assert all(" corpusmith." in line for line in lines)
