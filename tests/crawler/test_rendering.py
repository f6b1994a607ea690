"""Real Chromium. The stub web answers it; a loopback socket shows whether it dials by itself."""

import json
import socket
from itertools import pairwise

import pytest

from corpusmith import Corpus
from corpusmith.core.errors import CorpusmithError
from corpusmith.crawler.service.jobs import run_jobs

SITE = "http://a.tj"
SHELL = (
    '<div id="app">Loading…</div><noscript>Turn it on.</noscript><script src="/app.js"></script>'
)
APP = """fetch("/api" + location.pathname).then(answer => answer.json()).then(story => {
    app.innerHTML = `<article><p>${story.text}</p></article><a href="/two">.</a>` })"""


@pytest.fixture
def chromium(tool):
    pytest.importorskip("playwright")
    return tool("chromium")


def serve_application(pages, origin=""):
    for path in ("/", "/two"):
        pages.file(origin + path, SHELL, "text/html; charset=utf-8")
        story = json.dumps({"text": f"Ҷ {pages.prose(path)}"})
        pages.file(f"{origin}/api{path}", story, "application/json")
    pages.file(f"{origin}/app.js", APP, "text/javascript")


def test_shells_are_named_then_rendered_and_not_lost_again(
    chromium, site, cli, workspace, configure, ingested
):
    serve_application(site)
    assert "--render" in cli("crawl", workspace.folder, site.url).err
    assert "--render" not in cli("crawl", workspace.folder, "--render").err
    assert site.asked.count("/app.js") == 1
    assert Corpus(workspace.folder).crawl(site.url).unchanged == 2
    for path in ("/", "/two"):
        page = ingested()[site.url + path].data.decode()
        assert f"<p>Ҷ {site.prose(path)}</p>" in page
        assert "Turn it on" not in page


def test_a_site_with_text_is_not_said_to_need_rendering(web, go):
    web.page(f"{SITE}/", head="<script src=/count.js></script>")
    assert go(SITE).shells == ()


def test_a_missing_browser_is_explained(web, go, configure):
    pytest.importorskip("playwright")
    configure(chromium="/nowhere/chrome")
    with pytest.raises(CorpusmithError, match="is not a program"):
        go(SITE, render=True)
    assert web.asked == []


def test_every_request_of_a_page_obeys_the_rules(chromium, web, workspace, configure):
    configure(jobs={"daily": {"cron": "0 0 * * *", "urls": [SITE], "render": True}})
    web.addresses["inner.tj"] = ["10.0.0.5"]
    web.file(f"{SITE}/robots.txt", "User-agent: *\nDisallow: /no\nCrawl-delay: 0.1")
    web.file("http://b.tj/robots.txt", "User-agent: *\nDisallow: /")
    web.redirect(f"{SITE}/hop", "/no/hop")
    web.redirect(f"{SITE}/inward", "http://inner.tj/")
    web.file(f"{SITE}/frame", "<script>fetch('/no/frame'); fetch('/framed')</script>", "text/html")
    web.file(f"{SITE}/worker.js", "fetch('/no/worker'); fetch('/worked')", "text/javascript")
    script = """<script src="http://b.tj/lib.js"></script><img src="/photo"><script>
        for (const url of ["/no/xhr", "/hop", "/inward", "http://inner.tj/", "/yes"]) fetch(url);
        fetch("/form", {method: "POST"}); new Worker("/worker.js");
        document.body.append(Object.assign(document.createElement("iframe"), {src: "/frame"}));
        setTimeout(() => location = "/moved", 600)</script>"""
    web.file(f"{SITE}/", f"<body>{script}", "text/html")
    ((_, report),) = run_jobs(workspace, ["daily"])
    paths = ["/", "/hop", "/inward", "/yes", "/frame", "/framed", "/worker.js", "/worked", "/moved"]
    assert set(web.asked_pages) == {SITE + path for path in paths}
    assert not any("inner" in url for url in web.asked)
    moments = [moment for url, _, moment in web.requests if url.startswith(SITE)]
    assert min(later - earlier for earlier, later in pairwise(moments)) >= 0.1
    assert report.left["private address (asked by a page)"] == 2
    assert any("empty after rendering" in error for error in report.errors)


def test_the_browser_has_no_network_of_its_own(chromium, site, go):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        host = f"127.0.0.1:{listener.getsockname()[1]}"
        socket_script = f"new WebSocket('ws://{host}/')"
        site.file("/worker.js", socket_script, "text/javascript")
        site.file("/shared.js", f"fetch('http://{host}/')", "text/javascript")
        head = f"""<link rel=preconnect href="http://{host}"><script>{socket_script};
            new Worker("/worker.js"); new SharedWorker("/shared.js");
            navigator.sendBeacon("http://{host}/"); window.open("http://{host}/");
            navigator.serviceWorker.register("/shared.js")</script>"""
        site.page("/", head=head)
        report = go(site.url, render=True)
        assert report.stored == 1
        assert "/worker.js" in site.asked
        assert report.left["WebSocket (asked by a page)"] == 1
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_a_script_that_never_ends_costs_only_its_page(chromium, web, go, configure, monkeypatch):
    monkeypatch.setattr("corpusmith.crawler.rendering.renderer._GRACE_SECONDS", 1)
    configure(timeout=0.5)
    web.page(f"{SITE}/", "/stuck")
    web.page(f"{SITE}/stuck", head="<script>while (true);</script>")
    report = go(SITE, render=True)
    assert (report.stored, report.dropped) == (1, {"not rendered": 1})
