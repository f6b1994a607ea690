import json
import shlex
import sys
from datetime import datetime, timedelta

import pytest

from corpusmith import Corpus
from corpusmith.crawler.report import CrawlReport
from corpusmith.crawler.run import locked_frontier
from corpusmith.crawler.schedule import crontab_line, next_run, systemd_units
from corpusmith.crawler.service.crawl import crawl_runs
from corpusmith.crawler.service.jobs import list_jobs

A = "http://a.tj"
YEARLY = {"cron": "30 2 1 1 *", "urls": [A]}


def test_a_due_job_crawls_and_builds_once(web, cli, configure, workspace):
    configure(jobs={"news": YEARLY})
    web.page(f"{A}/")
    assert "due now" in cli("jobs", "list", workspace.folder).out
    cli("jobs", "run", workspace.folder, "--workers", 0)
    assert Corpus(workspace.folder).status().kept == 1
    assert cli("jobs", "run", workspace.folder, "--workers", 0).err == ""
    assert web.asked_pages == [f"{A}/"]
    assert list_jobs(workspace, datetime.now() + timedelta(days=367))[0].due
    record = json.loads(cli("crawls", workspace.folder, "--json").out)
    assert record["domains"] == [{"name": "tj", "pages": 1, "words": 60}]
    assert "a.tj 60 words from 1 page" in cli("status", workspace.folder).out


def test_a_job_that_reaches_nothing_fails_and_the_others_run(web, cli, configure, workspace):
    configure(jobs={"dead": {**YEARLY, "urls": ["http://b.tj"]}, "news": YEARLY})
    web.page(f"{A}/")
    failed = cli("jobs", "run", workspace.folder, "--workers", 0, expect=1)
    assert "job dead: The crawl reached nothing" in failed.err
    assert [run.ending for run in crawl_runs(workspace)] == ["finished", "reached nothing"]


def test_a_job_fails_when_its_site_has_gone_since_the_last_run(web, cli, configure, workspace):
    configure(jobs={"news": YEARLY})
    web.page(f"{A}/")
    cli("jobs", "run", workspace.folder, "--workers", 0)
    web.routes.clear()
    cli("jobs", "run", workspace.folder, "news", "--workers", 0, expect=1)
    assert Corpus(workspace.folder).status().kept == 1


def test_staying_on_runs_a_job_that_is_added_meanwhile(web, cli, configure, workspace, monkeypatch):
    configure(jobs={"news": YEARLY})
    web.fallback = lambda url: web.html(web.prose(url))
    minutes = iter([{"later": {**YEARLY, "urls": ["http://b.tj"]}}, {"bad": {"cron": "x"}}])

    def pass_a_minute(_seconds):
        configure(jobs=next(minutes, None) or sys.exit(7))

    monkeypatch.setattr("corpusmith.cli.crawler.jobs.sleep", pass_a_minute)
    ended = cli("jobs", "run", workspace.folder, "--forever", "--workers", 0, expect=7)
    assert web.asked_pages == [f"{A}/", "http://b.tj/"]
    assert "job bad" in ended.err


def test_a_recrawl_replaces_changed_text_and_keeps_edits_but_no_grant(
    web, cli, configure, workspace
):
    configure(jobs={"news": YEARLY})
    stamp = "Sat, 01 Jan 2022 00:00:00 GMT"
    web.page(f"{A}/", "/tagged", "/dated", "/changing")
    web.in_turn(f"{A}/tagged", web.html(web.prose(1), headers={"ETag": '"1"'}), (304, {}, b""))
    web.in_turn(
        f"{A}/dated", web.html(web.prose(2), headers={"Last-Modified": stamp}), (304, {}, b"")
    )
    web.in_turn(f"{A}/changing", web.html(web.prose("old")), web.html(web.prose("new")))
    where = f"url={A}/changing"
    cli("jobs", "run", workspace.folder, "--workers", 0)
    cli("rights", "set", workspace.folder, "granted", "--where", where)
    cli("meta", "set", workspace.folder, "title=Edited", "--where", where)
    cli("jobs", "run", workspace.folder, "news", "--workers", 0)
    last_asked = {url: headers for url, headers, _ in web.requests}
    assert last_asked[f"{A}/tagged"]["If-None-Match"] == '"1"'
    assert last_asked[f"{A}/dated"]["If-Modified-Since"] == stamp
    assert (crawl_runs(workspace)[0].stored, crawl_runs(workspace)[0].unchanged) == (1, 3)
    [text] = Corpus(workspace.folder).documents(where={"title": "Edited", "rights": "unknown"})
    assert text.text == web.prose("new")
    assert not list(Corpus(workspace.folder).documents(where={"rights": "granted"}))


def test_a_job_passes_over_pages_that_have_long_stood_still(web, go, workspace):
    web.page(f"{A}/", "/old")
    web.page(f"{A}/old")
    go(A)
    with locked_frontier(workspace.crawl_folder, "test") as frontier:
        frontier.execute("UPDATE urls SET changed = changed - 100 * 24 * 3600")
    assert go(A, job="news").pages == 1
    assert go(A, recrawl=True).pages == 2


@pytest.mark.parametrize(
    ("ending", "expected"), [("finished", "2030-05-02 02:30"), ("unfinished", "2030-05-01 12:00")]
)
def test_a_job_is_next_due_by_its_cron_expression_unless_it_was_killed(ending, expected):
    last = CrawlReport(datetime(2030, 5, 1, 2, 30, 4).astimezone().isoformat(), ending=ending)
    assert next_run("a", "30 2 * * *", last, datetime(2030, 5, 1, 12)) == datetime.fromisoformat(
        expected
    )


@pytest.mark.usefixtures("posix")
def test_timer_lines_survive_awkward_paths(cli, configure, workspace, tmp_path):
    configure(jobs={"news": YEARLY})
    words = shlex.split(cli("jobs", "timer", workspace.folder).out)
    assert words[9:12] == ["jobs", "run", str(workspace.folder)]
    assert "OnCalendar=" in cli("jobs", "timer", workspace.folder, "--systemd").out
    assert r"run '/my 100\% corpus'" in crontab_line(["run", "/my 100% corpus"], tmp_path)
    assert '"run" "/my 100%% $$x"' in systemd_units(["run", "/my 100% $x"], "name")
