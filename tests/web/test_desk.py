"""The desk's pages for crawls, drops, the tagger and the settings."""

import io
import threading
import tomllib
import zipfile
from datetime import datetime, timedelta
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest
from lxml import html

from corpusmith import Corpus
from corpusmith.core.progress import SILENT
from corpusmith.crawler.report import CrawlReport, Yield, save_run
from corpusmith.jobs import queue, timetable
from corpusmith.jobs.steps import Build, Crawl, Work
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.service.training import MODEL_FILE

SEED = "https://news.example/"


@pytest.fixture(autouse=True)
def no_processes(monkeypatch):
    """Jobs are recorded and never started, so nothing is crawled. A test may run a step itself."""
    monkeypatch.setattr(queue, "_start_process", lambda *_: SimpleNamespace())
    monkeypatch.setattr(queue, "_reap", lambda *_: None)


def parsed(answer):
    return html.fromstring(answer.text)


def send_settings(client, changes, page=None):
    """As a browser does: every box of the page, with some of them changed."""
    form = (parsed(client.get("/desk/settings")) if page is None else page).find_class(
        "all-settings"
    )
    values = {}
    for name, value in form[0].form_values():
        values.setdefault(name, []).append(value)
    return client.post("/desk/settings", data=values | changes)


def test_settings_are_saved_under_their_comments_and_all_else_stays(owner, workspace):
    path = workspace.settings_path
    path.write_text(path.read_text().replace("[query]", "[query]  # mine\nseconds = 5 # short"))
    before = path.read_text()
    assert "Nothing needed changing" in send_settings(owner, {}).text
    assert path.read_text() == before
    title = 'A "title"\\ <b>\x07'
    changes = {"crawl.delay": "2.5", "crawl.sitemaps": [], "query.seconds": "7", "title": title}
    changes |= {"web.release_formats": ["tei"], "cleaning.prefer": "a=b\r\n\r\nc"}
    assert "6 settings are saved" in send_settings(owner, changes).text
    after, settings = path.read_text(), workspace.settings
    assert "# delay = 1.0\ndelay = 2.5\n" in after
    assert "seconds = 7 # short" in after
    assert all(line in after for line in before.splitlines() if line.startswith("#"))
    assert (settings.title, settings.crawl.sitemaps) == (title, False)
    assert (settings.web.release_formats, settings.cleaning.prefer) == (("tei",), ["a=b", "c"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_settings_are_saved_in_a_file_from_notepad(owner, workspace, encoding):
    text = workspace.settings_path.read_text().replace("\n", "\r\n") + "# şğ"
    workspace.settings_path.write_bytes(text.encode(encoding))
    send_settings(owner, {"crawl.delay": "3", "web.context": "9"})
    assert (workspace.settings.crawl.delay, workspace.settings.web.context) == (3, 9)
    assert "# şğ" in workspace.settings_path.read_text(encoding="utf-8-sig")


def test_an_old_page_of_settings_undoes_no_other_change(owner, workspace):
    old = parsed(owner.get("/desk/settings"))
    workspace.change_setting(("crawl", "delay"), 9)
    send_settings(owner, {"crawl.patience": "7"}, old)
    assert (workspace.settings.crawl.delay, workspace.settings.crawl.patience) == (9, 7)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("cleaning.similarity", "0.2", "at least 0.7"),
        ("crawl.delay", "1,5", "Write a number"),
        ("crawl.delay", "nan", "Write a number"),
        ("web.about", "a" * 5001, "at most 5,000"),
        ("crawl.patience", "1.5", "whole number"),
        ("cleaning.tables", "perhaps", "Choose from"),
        ("cleaning.transliterate", "corpus.toml", "Choose from"),
        *(
            (name, "elsewhere", "only in corpus.toml")
            for name in ("crawl.chromium", "crawl.proxy", "tagging.model", "rights.letter")
        ),
    ],
)
def test_a_faulty_value_or_a_path_saves_nothing(owner, workspace, name, value, cause):
    before = workspace.settings_path.read_bytes()
    answer = send_settings(owner, {"title": "New", name: value, f"before:{name}": ""})
    assert (answer.status_code, cause in answer.text) == (400, True)
    assert workspace.settings_path.read_bytes() == before


def test_a_crawl_starts_with_its_limits_and_a_faulty_seed_keeps_the_form(owner):
    jobs = owner.app.state.site.jobs
    answer = owner.submit("/desk/crawls", {"seeds": f"{SEED} ftp://files.example"})
    assert (answer.status_code, jobs.all()) == (400, [])
    assert SEED in parsed(answer).xpath("//textarea")[0].text
    answer = owner.submit("/desk/crawls", {"seeds": "news.example", "max_pages": 5, "web": True})
    assert jobs.all()[0].steps == [Crawl((SEED,), max_pages=5, web=True), Build()]
    assert parsed(answer).xpath("//*[@id='crawl-state'][@data-live]")


def test_a_host_is_barred_from_its_row_of_the_chart(owner, workspace):
    hosts = (Yield("news.example", 3, 900), Yield("localhost:81", 1, 450))
    save_run(workspace.store, CrawlReport("2020-01-01T00:00:00+00:00", hosts=hosts))
    page = parsed(owner.get("/desk/crawls"))
    assert page.xpath("//table[@class='hosts']//rect/@width") == ["100.0%", "50.0%"]
    form = page.xpath("//table[@class='hosts']//form")[1]
    assert "Lift the bar on localhost:81" in owner.post(form.action, data=dict(form.fields)).text
    owner.submit("/desk/crawls/lift", {"host": "localhost:81"})
    assert workspace.settings.crawl.barred_hosts == []


def test_a_schedule_runs_at_once_and_then_at_its_times(owner, workspace, client_of):
    owner.submit("/desk/crawls", {"seeds": SEED, "every": "week", "weekday": 0, "at": "04:05"})
    job = tomllib.loads(workspace.settings_path.read_text())["crawl"]["jobs"]["news.example"]
    assert job == {"cron": "5 4 * * 0", "urls": [SEED], "by_server": True}
    site = client_of(workspace).app.state.site
    (first,) = site.jobs.all()
    assert first.steps == [Crawl(schedule="news.example"), Build()]
    next_week = datetime.now() + timedelta(days=8)
    assert site.timetable.start_due(next_week) == [first]
    first.state = "cancelled"
    site.jobs._files(first.id).write(first)
    assert site.timetable.start_due() == []
    owner.submit("/desk/crawls/schedule", {"name": "news.example", "action": "pause"})
    assert site.timetable.start_due(next_week) == []
    owner.submit("/desk/crawls/schedule", {"name": "news.example", "action": "resume"})
    assert site.timetable.start_due(next_week)[0].id > first.id
    owner.submit("/desk/crawls/schedule", {"name": "news.example", "action": "remove"})
    assert workspace.settings.crawl.jobs == {}
    assert "## Crawls by name" in workspace.settings_path.read_text()


def test_a_corpus_takes_fifty_schedules(owner, workspace):
    jobs = {str(number): {"cron": "0 2 * * *"} for number in range(50)}
    workspace.change_setting(("crawl", "jobs"), jobs)
    assert "may have 50" in owner.submit("/desk/crawls", {"seeds": SEED, "every": "day"}).text


def test_a_running_server_starts_only_the_schedules_meant_for_it(workspace, client_of, monkeypatch):
    for name, more in (("cron", {}), ("mine", {"by_server": True})):
        workspace.change_setting(("crawl", "jobs", name), {"cron": "0 2 * * *", **more})
    started = threading.Event()
    monkeypatch.setattr(timetable, "CHECK_SECONDS", 0.02)
    monkeypatch.setattr(queue, "_reap", lambda *_: started.set())
    with client_of(workspace, public=True) as client:
        assert started.wait(30)
    (job,) = client.app.state.site.jobs.all()
    assert (job.steps[0].schedule, job.is_public) == ("mine", True)


def test_a_public_servers_schedule_is_marked_for_whoever_runs_it(visitor, workspace, monkeypatch):
    monkeypatch.setattr(
        "socket.getaddrinfo", lambda *_, **__: [(0, 0, 0, "", ("93.184.215.14", 0))]
    )
    visitor.sign_in()
    visitor.submit("/desk/crawls", {"seeds": SEED, "every": "day"})
    assert workspace.settings.crawl.jobs["news.example"].public_only


def test_a_duplicate_is_shown_beside_its_original_and_kept(tmp_path, client_of):
    corpus = Corpus.create(tmp_path / "copies", "und")
    for name in ("one", "two"):
        (tmp_path / f"{name}.txt").write_text("the same <b>words</b> stand in both of these texts")
        corpus.add(tmp_path / f"{name}.txt")
    corpus.build(workers=0)
    client = client_of(Workspace(corpus.path))
    (link,) = parsed(client.get("/overview/dropped?reason=duplicate")).xpath("//article//a/@href")
    page = parsed(client.get(link))
    assert page.find_class("beside")[0].text_content().count("the same <b>words</b>") == 2
    (form,) = page.find_class("keeping")
    assert "not yet searchable" in client.post(form.action, data=dict(form.fields)).text
    assert corpus.build(workers=0).kept == 2
    assert "two.txt" in client.get("/desk/dropped/kept").text
    corpus.rights.set("withdrawn", where={"id": "two"})
    assert "same" not in parsed(client.get(link)).find_class("paragraphs")[0].text_content()


def conllu(count):
    nouns = ["ev", "yol", "kedi", "su", "dağ"]
    return "".join(
        f"1\t{nouns[n % 5]}\t{nouns[n % 5]}\tNOUN\t_\t_\t2\tnsubj\t_\t_\n"
        "2\tgeldi\tgel\tVERB\t_\t_\t0\troot\t_\t_\n\n"
        for n in range(count)
    )


def archive():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as file:
        for name, text in (("x-ud-train.conllu", conllu(20)), ("x-ud-dev.conllu", conllu(3))):
            file.writestr(f"treebank/{name}", text)
        file.writestr("treebank/LICENSE.txt", "Free <for> all")
    return content.getvalue()


@pytest.fixture
def untagged(tmp_path, client_of):
    workspace = Workspace.create(tmp_path / "untagged", "gv")
    client = client_of(workspace)
    client.token = lambda: parsed(client.get("/desk/tagger")).xpath("//*[@name='csrf']/@value")[0]
    return client


def train(client, tmp_path, **form):
    client.submit("/desk/tagger", form)
    site = client.app.state.site
    (job,) = site.jobs.all()
    job.steps[0].run(Work(site.workspace, SILENT, tmp_path, False))
    return parsed(client.get("/desk/tagger")).get_element_by_id("tagger-state").text_content()


def test_treebanks_without_text_are_marked_and_come_last(tmp_path, client_of):
    client = client_of(Workspace.create(tmp_path / "arabic", "ar"))
    (cards,) = parsed(client.get("/desk/tagger")).find_class("cards")
    marks = ["without its text" in card.text_content() for card in cards]
    assert marks == [False, False, True]
    assert "NYUAD" in cards[-1].text_content()


def test_a_treebank_shows_its_licence_and_gives_a_measured_tagger(untagged, tmp_path, monkeypatch):
    for name, content in (
        ("raw/master/LICENSE.txt", b"Free <for> all"),
        ("archive/master.zip", archive()),
    ):
        path = tmp_path / "mirror/UD_Manx-Cadhan" / name
        path.parent.mkdir(parents=True)
        path.write_bytes(content)
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "mirror")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as mirror:
        threading.Thread(target=mirror.serve_forever, args=(0.01,), daemon=True).start()
        address = f"http://127.0.0.1:{mirror.server_port}"
        monkeypatch.setenv("CORPUSMITH_TREEBANKS", address)
        (link,) = parsed(untagged.get("/desk/tagger")).xpath("//ul[@class='cards']//a/@href")
        assert parsed(untagged.get(link)).find_class("terms")[0].text == "Free <for> all"
        (cards,) = parsed(untagged.get("/desk/tagger?licences=true")).find_class("cards")
        assert "Free <for> all" in cards.text_content()
        assert untagged.get("/desk/tagger/treebank", params={"name": address}).status_code == 404
        assert untagged.submit("/desk/tagger", {"treebank": address}).status_code == 404
        shown = train(untagged, tmp_path, treebank="Manx-Cadhan")
        mirror.shutdown()
    assert all(words in shown for words in ("100.0%", "development set", "Words: 6.", "Free <for>"))


@pytest.mark.parametrize(
    ("name", "content", "parse", "expected"),
    [
        ("mine.conllu", conllu(60).encode(), False, "a tenth of the data"),
        ("few.conllu", conllu(5).encode(), False, "has not been measured"),
        ("treebank.zip", archive(), True, "Head and relation (LAS)"),
    ],
    ids=["held out", "too few", "archive with trees"],
)
def test_uploaded_files_give_a_tagger(untagged, tmp_path, name, content, parse, expected):
    untagged.call(
        "PUT", "/desk/uploads", params={"name": f"tagger-training/{name}"}, content=content
    )
    assert expected in train(untagged, tmp_path, upload=name, parse=parse)
    assert untagged.app.state.site.workspace.settings.tagging.model == MODEL_FILE


@pytest.mark.parametrize("name", ["../../corpus.toml", "missing.conllu"])
def test_training_takes_only_uploads(untagged, name):
    assert untagged.submit("/desk/tagger", {"upload": name}).status_code == 400
    assert untagged.app.state.site.jobs.all() == []
