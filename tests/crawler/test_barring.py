"""Barred hosts, and what a public server's crawls may leave behind for later ones."""

from datetime import time

import pytest

from corpusmith import Corpus
from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.crawler import engine, run
from corpusmith.crawler.service.barring import bar_host, lift_bar
from corpusmith.crawler.service.jobs import run_job
from corpusmith.crawler.service.schedules import Rhythm, save_schedule


def test_a_barred_host_and_its_subdomains_are_asked_for_nothing(web, go, workspace):
    links = ["https://spam.example/", "https://a.spam.example/", "https://nospam.example/"]
    web.page("https://good.example/", *links, "/away")
    web.redirect("https://good.example/away", "https://spam.example/other")
    web.page("https://nospam.example/")
    bar_host(workspace, "https://WWW.Spam.example/some/page")
    go("https://good.example/", web=True)
    assert {url.split("/")[2] for url in web.asked} == {"good.example", "nospam.example"}
    with pytest.raises(UsageError, match="not the name of a host"):
        bar_host(workspace, "two words")
    with pytest.raises(UsageError, match="among the barred hosts"):
        go("https://spam.example/")


def test_a_bar_stops_a_running_crawl_of_that_host(web, go, workspace, monkeypatch):
    monkeypatch.setattr(run, "_SAVE_SECONDS", 0)
    monkeypatch.setattr(run, "_SAVE_SHARE", float("inf"))
    monkeypatch.setattr(engine, "_TICK", 0.01)
    web.page("https://spam.example/", *(f"/{number}" for number in range(30)))

    def answer(_url):
        bar_host(workspace, "spam.example")
        return web.html(web.prose(len(web.asked)))

    web.fallback = lambda url: answer(url) if url[-1].isdigit() else (404, {}, b"")
    assert go("https://spam.example/").pages == 2


def test_a_build_drops_a_barred_hosts_pages_until_the_bar_is_lifted(web, go, workspace):
    seeds = ["https://good.example/", "https://spam.example/"]
    for seed in seeds:
        web.page(seed)
    go(*seeds)
    corpus = Corpus(workspace.folder)
    assert corpus.build(workers=0).kept == 2
    bar_host(workspace, "spam.example")
    assert corpus.build(workers=0).dropped == {"barred host": 1}
    with pytest.raises(UsageError, match="keeping cannot mend"):
        corpus.review.keep(seeds[1])
    lift_bar(workspace, "spam.example")
    assert corpus.build(workers=0).kept == 2


def test_no_later_run_trusts_a_private_host_that_a_public_server_was_given(web, go, workspace):
    seed = "https://inside.example/"
    web.page(seed)
    limits = {"web": False, "max_pages": None, "max_minutes": None}
    name = save_schedule(workspace, Rhythm("day", time(2)), [seed], **limits, public_only=True)
    assert run_job(workspace, name).stored == 1
    web.addresses["inside.example"] = ["10.0.0.5"]
    web.requests.clear()
    for later in (lambda: run_job(workspace, name), lambda: go(recrawl=True)):
        with pytest.raises(CorpusmithError, match="private"):
            later()
    assert web.asked == []
    assert go(seed, recrawl=True).pages == 1


@pytest.mark.parametrize("cron", ["5 * * * *", "30 2 * * *", "0 4 * * 0", "15 23 1 * *"])
def test_a_rhythm_is_read_back_from_its_cron_expression(cron):
    assert Rhythm.of(cron).cron == cron


@pytest.mark.parametrize("cron", ["*/5 * * * *", "0 * * * 1", "0 4 2 * *", "0 4 * 6 *", "soon"])
def test_other_cron_expressions_are_no_rhythm(cron):
    assert Rhythm.of(cron) is None
