"""The library: its list, making and restoring corpora, and what a public one allows."""

import io
import queue
import shutil
import zipfile
from dataclasses import is_dataclass, replace
from typing import get_args, get_origin, get_type_hints

import openpyxl
import pytest

from corpusmith import Corpus
from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.core.progress import SILENT
from corpusmith.core.settings.corpus_toml import Settings, settings_naming
from corpusmith.core.settings.toml import Named
from corpusmith.crawler.run import locked_frontier
from corpusmith.crawler.service.crawl import crawl
from corpusmith.jobs.queue import Jobs
from corpusmith.jobs.records import Job, JobFiles
from corpusmith.jobs.steps import Add, Backup, Build, Choices, Crawl, Work
from corpusmith.jobs.uploads import LARGEST_UPLOAD
from corpusmith.library import preview
from corpusmith.library.folder import Library
from corpusmith.library.language_names import find_language, needs_sample, suggest_languages
from corpusmith.query.index.manifest import read_manifest, write_manifest
from corpusmith.storage.service.backup_archive import write_archive
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.model.model_file import load_model, save_model, without_tagger
from corpusmith.tagging.service.training import MODEL_FILE
from corpusmith.workers.executor import InProcess

DRAFT = f"/new/{'0' * 32}"


@pytest.fixture
def library(original, tmp_path):
    shutil.copytree(original, tmp_path / "library" / "çay evi")
    return Library(tmp_path / "library")


@pytest.fixture
def started(monkeypatch):
    """The steps of the jobs that were asked for. Neither they nor previews start a process."""
    asked = []

    def start(_jobs, *steps, editor):
        asked.extend(steps)
        return Job(id=1, steps=list(steps))

    monkeypatch.setattr(Jobs, "start", start)
    monkeypatch.setattr(preview, "LocalWorkers", lambda _count: InProcess())
    return asked


@pytest.fixture
def keeper(library, client_of, started):
    with client_of(library) as client:
        yield client


@pytest.fixture
def guest(library, client_of, cli, started):
    cli("accounts", "add", library.folder, "librarian", stdin="a long enough password\n")
    with client_of(library, public=True) as client:
        yield client


def send(client, name, content, place=DRAFT):
    return client.call("PUT", f"{place}/uploads", params={"name": name}, content=content)


def size_of(library):
    """Of the whole corpus, uncleared texts included."""
    return f"{len(Corpus(library.folder / 'çay evi').query('[]')):,}"


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def restore(client, content):
    assert send(client, "old.zip", content).is_success
    return client.submit("/restore", {"draft": DRAFT[5:], "source": "old.zip"})


def backup_of(workspace, tmp_path):
    write_archive(workspace, tmp_path / "backup.zip")
    return (tmp_path / "backup.zip").read_bytes()


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        *[("irish", "ga"), ("Gaeilge", "ga"), ("Ga", "gaa"), ("tur", "tr"), ("turkce", "tr")],
        *[("Uzbek (Cyrillic)", "uz-Cyrl"), ("Teop", "tio"), ("Irish [ga]", "ga"), ("qaa", "qaa")],
    ],
)
def test_a_language_is_found_by_any_of_its_names(typed, code):
    assert find_language(typed) == code


def test_a_name_in_doubt_is_not_guessed_and_a_rare_language_needs_a_sample():
    with pytest.raises(UsageError, match=r"Which language is meant\? Northern Sami \[se\]; "):
        find_language("Sami")
    assert suggest_languages("turk")[0].code in ("tr", "tk")
    assert (needs_sample("tio"), needs_sample("ga"), needs_sample("und")) == (True, False, False)


def test_a_folder_of_other_things_is_not_served(cli, tmp_path):
    (tmp_path / "notes.txt").write_text("x")
    assert "is not a corpus" in cli("serve", tmp_path, expect=1).err


def test_with_no_folder_the_home_library_opens_in_the_browser(cli, tmp_path, monkeypatch):
    opened = queue.Queue()
    monkeypatch.setenv("CORPUSMITH_LIBRARY", str(tmp_path / "mine"))
    monkeypatch.setattr("webbrowser.open", opened.put)
    monkeypatch.setattr("uvicorn.Server.run", lambda *_: None)
    assert cli("serve", "--port", "0").out.strip() == opened.get(timeout=30)
    assert Library(tmp_path / "mine").names() == []


def test_the_library_lists_corpora_and_serves_each_below_its_name(keeper, library):
    (library.folder / "broken").mkdir()
    (library.folder / "broken/corpus.toml").write_text("language = ")
    front = keeper.get("/").text
    for said in (size_of(library), "Ready", "not valid TOML", 'href="/c/%C3%A7ay%20evi/"'):
        assert said in front
    assert 'action="/c/%C3%A7ay%20evi/"' in keeper.get("/c/çay evi?q=cat").text
    assert keeper.get("/c/çay evi/api/query?q=zzbarks").json()["total"] == 1
    assert keeper.get("/c/%2E%2E/").status_code == keeper.get("/c/other/").status_code == 404


def test_a_new_corpus_is_read_as_its_preview_was_set(keeper, library, started, tmp_path):
    book = openpyxl.Workbook()
    for name in ("North", "South"):
        sheet = book.create_sheet(name)
        sheet.append(["said", "meaning"])
        sheet.append([f"<i>{name} zzsaid", "A far longer sentence, which would be taken for it."])
    book.save(content := io.BytesIO())
    assert send(keeper, "a.zip", zipped({"b.xlsx": content.getvalue()})).json()["source"] == "a.zip"
    shown = keeper.submit(f"{DRAFT}/uploads/preview", {"source": "a.zip"}).text
    for said in ("2 texts", "far longer", '<option value="said"', 'value="South" checked'):
        assert said in shown
    chosen = {"column:a.zip": "said", "sheet:a.zip": "South"}
    shown = keeper.submit(f"{DRAFT}/uploads/preview", {"source": "a.zip", **chosen}).text
    assert ("&lt;i&gt;South zzsaid" in shown, "North zzsaid" in shown) == (True, False)
    assert str(library.folder) not in shown

    form = {"title": "../Çay Evi", "text": "Pasted zzsaid.", "sample": "word " * 60, **chosen}
    refused = keeper.submit(DRAFT, {**form, "language": "Elvish"})
    assert (refused.status_code, 'name="column:a.zip" value="said"' in refused.text) == (400, True)
    made = keeper.submit(DRAFT, {**form, "language": "und"}, follow_redirects=False)
    assert made.headers["location"] == "/c/%C3%A7ay-evi/desk/jobs/1?search=true"
    workspace = Workspace(library.folder / "çay-evi")
    assert (workspace.title, started[1]) == ("../Çay Evi", Build())
    assert workspace.language.data_file("sample.txt")
    for step in (started[0], Build(workers=0)):
        step.run(Work(workspace, SILENT, tmp_path, False))
    corpus = Corpus(workspace.folder)
    assert [len(corpus.query(word)) for word in ("zzsaid", "North")] == [2, 0]

    send(keeper, "a.zip", zipped({"c.txt": "Other words."}), "/c/çay-evi/desk")
    again = keeper.submit("/c/çay-evi/desk/uploads/preview", {"source": "a.zip"})
    assert "will be replaced" in again.text


def test_a_tier_is_read_in_the_role_that_was_chosen(keeper, library, started, tmp_path):
    tiers = "".join(
        f'"IntervalTier"\n"{name}"\n0\n1\n1\n0\n1\n"{said}"\n'
        for name, said in [("Ann", "zzfirst words here"), ("a=b", "zzsecond words here")]
    )
    head = 'File type = "ooTextFile"\nObject class = "TextGrid"\n\n0\n1\n<exists>\n2\n'
    send(keeper, "talk.TextGrid", f"{head}{tiers}".encode())
    chosen = {"tier:talk.TextGrid": ["Ann=ignore", "a=b=speech"]}
    shown = keeper.submit(f"{DRAFT}/uploads/preview", {"source": "talk.TextGrid", **chosen}).text
    assert '<option value="Ann=ignore" selected>' in shown
    assert ">zzsecond words here</blockquote>" in shown
    assert 'value="a=b=speech"' in keeper.submit(DRAFT, chosen).text
    keeper.submit(DRAFT, {"language": "und", **chosen}, follow_redirects=False)
    workspace = Workspace(library.folder / "corpus")
    started[0].run(Work(workspace, SILENT, tmp_path, False))
    assert "Apply them" in keeper.get("/c/corpus/desk/jobs").text
    Corpus(workspace.folder).build(workers=0)
    assert [text.text for text in Corpus(workspace.folder).documents()] == ["zzsecond words here"]


def test_the_desk_adds_what_is_still_uploaded_and_crawls(keeper, started):
    desk = "/c/çay evi/desk"
    assert "nothing to read" in keeper.submit(f"{desk}/add").text
    for name in ("a.txt", "b/c.txt", "tagger-training/d.conllu"):
        send(keeper, name, b"words", desk)
    keeper.submit(f"{desk}/uploads/remove", {"source": "a.txt"})
    assert "not an http" in keeper.submit(f"{desk}/add", {"urls": "ftp://news.example"}).text
    keeper.submit(f"{desk}/add", {"urls": "news.example", "max_pages": 5})
    assert started == [Add({"b": Choices()}), Crawl(("https://news.example/",), 5), Build()]


def test_a_jobs_page_shows_its_failure_or_offers_its_file(owner, workspace):
    failed, done = (JobFiles(workspace.jobs_folder, id) for id in (2, 1))
    for files in (failed, done):
        files.folder.mkdir(parents=True)
    failed.write(Job(id=2, steps=[Build()], state="failed", failure="<no room>", remedy="space"))
    result = Backup().run(Work(workspace, SILENT, done.folder, False))
    done.write(Job(id=1, steps=[Backup()], state="done", results=[result]))
    assert "The last job has failed" in owner.get("/desk").text
    for said in ("&lt;no room&gt;", "The disk is full", "Try again"):
        assert said in owner.get("/desk/jobs/2?search=true").text
    assert 'href="/desk/jobs/1/download"' in owner.get("/desk/jobs/1").text
    names = zipfile.ZipFile(io.BytesIO(owner.get("/desk/jobs/1/download").content)).namelist()
    assert ("corpus/corpus.db" in names, [name for name in names if ".jobs" in name]) == (True, [])
    assert [owner.get(f"/desk/jobs/{id}/download").status_code for id in (2, 3)] == [410, 404]


def test_an_upload_needs_the_token_and_has_a_limit(keeper, library):
    path, token = f"{DRAFT}/uploads?name=a.txt", {"X-CSRF-Token": keeper.token()}
    assert keeper.put(path, content=b"x").status_code == 403
    assert keeper.put(path, headers=token | {"Origin": "http://other.example"}).status_code == 403
    too_large = keeper.put(path, headers=token | {"Content-Length": str(LARGEST_UPLOAD + 1)})
    assert too_large.json()["error"] == "A file may have at most 4 GiB."
    assert not list(library.folder.rglob("a.txt"))
    assert send(keeper, "a.txt", bytes(27 << 20)).is_success


def test_visitors_see_only_what_is_published(guest, library):
    hidden, absent = guest.get("/c/çay evi/api/query?q=cat"), guest.get("/c/other/api/query?q=cat")
    assert (hidden.status_code, hidden.text) == (404, absent.text)
    assert "%C3%A7ay" not in guest.get("/").text
    assert guest.sign_in("editor").status_code == 403
    assert "Unlisted" in guest.sign_in("librarian").text
    assert guest.get("/c/çay evi/desk").is_success
    guest.submit("/publish", {"name": "çay evi", "published": True})
    front = guest.submit("/sign-out").text
    assert ("%C3%A7ay" in front, size_of(library) in front, str(library.folder) in front) == (
        1,
        0,
        0,
    )
    assert guest.get("/c/çay evi/api/query?q=zzbarks").json()["total"] == 0
    assert guest.get("/c/çay evi/desk/jobs").status_code == 403


def test_a_public_server_takes_no_private_seed(guest, serving, workspace, started):
    guest.sign_in("librarian")
    with serving(workspace) as address:
        for path in (DRAFT, f"{DRAFT}/uploads/preview", "/c/çay evi/desk/add"):
            assert (
                "private address" in guest.submit(path, {"language": "und", "urls": address}).text
            )
    assert not started


def test_a_backup_is_restored_beside_the_others_and_unpublished(
    guest, library, workspace, tmp_path
):
    workspace.change_setting(("web", "published"), True)
    workspace.change_setting(("crawl", "chromium"), "my-browser")
    guest.sign_in("librarian")
    for name in ("corpus", "corpus-2"):
        assert restore(guest, backup_of(workspace, tmp_path)).url.path == f"/c/{name}/"
    assert guest.get("/c/corpus-2/api/query?q=zzbarks").json()["total"] == 1
    settings = Workspace(library.folder / "corpus").settings
    assert (settings.web.published, settings.crawl.chromium) == (False, "")
    assert Corpus(library.folder / "corpus").verify() == []


def test_a_backup_cannot_name_a_public_servers_files(guest, library, workspace, tmp_path):
    (outside := tmp_path / "outside.grammar").write_text("zzprivate")
    guest.sign_in("librarian")
    workspace.change_setting(("rights", "licence_file"), str(outside))
    assert "rights.licence_file" in restore(guest, backup_of(workspace, tmp_path)).text
    workspace.change_setting(("rights", "licence_file"), "")
    (workspace.folder / "language").mkdir()
    (workspace.folder / "language/morphology.grammar").write_text(f"include {outside}\n")
    answer = restore(guest, backup_of(workspace, tmp_path)).text
    assert ("morphology.grammar" in answer, "zzprivate" in answer) == (True, False)
    assert library.names() == ["çay evi"]


def test_a_backup_with_translations_is_restored_without_their_jobs(
    keeper, library, workspace, tmp_path
):
    side = Workspace.create(workspace.folder / "translations/fr", "fr")
    backup_of(workspace, tmp_path)
    with zipfile.ZipFile(tmp_path / "backup.zip", "a") as archive:
        archive.writestr(f"corpus/translations/fr/{side.jobs_folder.name}/1/job.json", "{}")
    assert restore(keeper, (tmp_path / "backup.zip").read_bytes()).url.path == "/c/corpus/"
    (restored,) = Workspace(library.folder / "corpus").translations().values()
    assert (restored.language.code, restored.jobs_folder.exists()) == ("fr", False)


@pytest.mark.parametrize("is_public", [False, True])
def test_a_restored_corpus_starts_no_crawl(is_public, request, library, workspace, tmp_path):
    client = request.getfixturevalue("guest" if is_public else "keeper")
    client.sign_in("librarian")
    job = {"cron": "0 2 * * *", "urls": ["https://news.example/"], "by_server": True}
    workspace.change_setting(("crawl", "jobs", "nightly"), job)
    restore(client, backup_of(workspace, tmp_path))
    kept = Workspace(library.folder / "corpus").settings.crawl.jobs["nightly"]
    assert (kept.urls, kept.by_server, kept.public_only) == (job["urls"], False, is_public)


def test_no_crawl_trusts_the_hosts_of_a_backup(guest, library, workspace, serving, tmp_path):
    guest.sign_in("librarian")
    workspace.change_setting(("crawl", "delay"), 0)
    with serving(workspace) as address:
        with locked_frontier(workspace.crawl_folder, "test") as frontier:
            frontier.execute("INSERT INTO seeds VALUES (?)", (f"{address}/api",))
        restore(guest, backup_of(workspace, tmp_path))
        with pytest.raises(CorpusmithError, match="private"):
            crawl(Workspace(library.folder / "corpus"), max_pages=1)


def test_a_backups_other_files_lead_nowhere_outside(guest, library, workspace, tmp_path):
    (outside := tmp_path / "outside.grammar").write_text("zzprivate")
    guest.sign_in("librarian")
    (classes := workspace.folder / "language/translation/classes.toml").parent.mkdir(parents=True)
    classes.write_text(f"language = 'en'\nmorphology = '{outside}'")
    assert "classes.toml may name a file" in restore(guest, backup_of(workspace, tmp_path)).text
    classes.unlink()

    model = replace(without_tagger("und"), analysers=[str(outside), "tr"])
    save_model(model, workspace.resolve(MODEL_FILE))
    restore(guest, backup_of(workspace, tmp_path))
    assert load_model(library.folder / "corpus" / MODEL_FILE).analysers == ["und", "tr"]


def test_an_index_names_no_file_outside_its_folder(workspace, tmp_path):
    manifest = read_manifest(folder := workspace.index_folder)
    (segment,) = manifest.segments
    moved = shutil.move(folder / segment.file, tmp_path)
    write_manifest(folder, replace(manifest, segments=(replace(segment, file=str(moved)),)))
    with pytest.raises(CorpusmithError, match="damaged"):
        len(Corpus(workspace.folder).query("cat"))


def test_every_setting_of_free_text_is_known_to_name_something_or_nothing():
    """A new one must be declared with ``names``, or be entered here."""
    names_nothing = """cleaning.foreign_letters cleaning.prefer crawl.barred_hosts crawl.contact
        crawl.translations rights.licence rights.sender web.about
        release.creators release.edition release.identifier release.publisher"""
    texts = {
        f"{section}.{key}"
        for section, shape in get_type_hints(Settings).items()
        if is_dataclass(shape)
        for key, kind in get_type_hints(shape).items()
        if kind is str or (str in get_args(kind) and get_origin(kind) is not dict)
    }
    marked = {".".join(keys) for keys in settings_naming(*get_args(Named))}
    assert texts - marked == set(names_nothing.split())


def test_what_is_no_backup_is_refused_and_leaves_nothing(keeper, library):
    marks = {"corpus.toml": 'language = "und"', "corpus.db": "no database"}
    for content, said in [
        (zipped(marks)[:-30], "not a whole zip"),
        (zipped({"a.txt": "words"}), "not the backup of a corpus"),
        (zipped({**marks, "../x": ""}), "leads out of the corpus"),
        (zipped(marks), "corpus.db: is damaged"),
        (zipped({**marks, "big": bytes(100 << 20)}), "far more than a backup"),
    ]:
        assert said in restore(keeper, content).text
    assert library.names() == ["çay evi"]
    assert not list(library.folder.glob(".library/drafts/*"))


def test_columns_are_offered_from_below_a_title(keeper):
    send(keeper, "list.csv", b"Names of fish,,\nnr,name,river\n1,bradan,Doo\n2,breck,Glass\n")
    shown = keeper.submit(f"{DRAFT}/uploads/preview", {"source": "list.csv"}).text
    assert '<option value="2">2: name' in shown
    assert ("Choose the column" in shown, "--text-column" in shown) == (True, False)


def test_an_unbuilt_corpus_offers_to_build(client_of, tmp_path):
    (tmp_path / "a.txt").write_text("Some words.")
    corpus = Corpus.create(tmp_path / "unbuilt", "und")
    corpus.add(tmp_path / "a.txt")
    with client_of(Workspace(corpus.path)) as client:
        shown = client.get("/").text
    assert ('action="/desk/build"' in shown, "corpusmith build" in shown) == (True, False)
    with client_of(Workspace(corpus.path), public=True) as client:
        assert "/desk" not in client.get("/").text
