"""A corpus's whole life under the rules of Windows, beside a running server."""

import json
import subprocess
import sys
import zipfile
from contextlib import contextmanager

import httpx

from corpusmith import Corpus
from corpusmith.demo.site import render_site, serving
from corpusmith.jobs.uploads import Uploads
from corpusmith.library.folder import Library
from corpusmith.library.restoring import restore
from corpusmith.storage.service.backup_archive import write_archive
from corpusmith.storage.workspace import Workspace

SECRET = "zzgizli"
PAGES = ["?q=bir", '?q="bir"%25cd', "collocations?q=bir", "frequencies", "ngrams", "overview"]
PAGES += ["api/thesaurus?word=bir", "api/texts", "api/corpus", "desk", "saved", "release"]
PAGES += ["desk/dictionary/unknown"]


def vertical(name, *words):
    return "\r\n".join([f'<text id="{name}">', "<s>", *words, "</s>", "</text>", ""])


@contextmanager
def server(folder):
    command = [sys.executable, "-m", "corpusmith", "serve", folder, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            address = process.stdout.readline().decode().removesuffix("\n")
            with httpx.Client(base_url=address, timeout=120, follow_redirects=True) as client:
                yield client
        finally:
            process.kill()


def files_with(folder, word):
    files = (path for path in folder.rglob("*") if path.is_file())
    return [path.name for path in files if word.encode() in path.read_bytes()]


def test_a_corpus_is_made_rebuilt_released_restored_and_erased(windows, cli, tmp_path):
    folder = tmp_path / "Ayşe'nin derlemi #1 100%"
    with zipfile.ZipFile(tmp_path / "texts.zip", "w") as archive:
        for number, name in enumerate(["con", "Dağ", "dağ", "a:b?", "gizli"]):
            words = [SECRET] if name == "gizli" else ["ışık", f"söz{number}"]
            archive.writestr(f"aux/{number}?.vrt", vertical(name, "bir", *words))
    (tmp_path / "more.vrt").write_bytes(vertical("more", "yepyeni").encode())

    cli("new", folder, "--lang", "und")
    with serving(render_site()) as port:
        cli("crawl", folder, f"http://127.0.0.1:{port}/", "--delay", "0", "--max-pages", "3")
    cli("add", folder, tmp_path / "*.zip", "--columns", "word")
    cli("build", folder, "--workers", "1")
    assert len(Corpus(folder).query("ışık")) == 4

    with server(folder) as browser:
        assert [browser.get(page).status_code for page in PAGES] == [200] * len(PAGES)
        assert "javascript" in browser.get("static/page.js").headers["content-type"]
        cli("add", folder, tmp_path / "more.vrt", "--columns", "word")
        cli("build", folder, "--workers", "0")
        assert len(list(folder.glob("index/*"))) == 2
        assert browser.get("api/query?q=yepyeni").json()["total"] == 1

        out = tmp_path / "out"
        for _ in range(2):
            cli("export", folder, "--format", "text", "--split", "--out", out)
            (out / ".DS_Store").touch()
        written = json.loads((out / "manifest.json").read_bytes())["files"]
        assert {"con_.txt", "Dağ.txt", "dağ.2.txt", "a_b.txt"} <= set(written)
        assert files_with(out, "\r") == []
        cli("export", folder, "--format", "sqlite", "--out", tmp_path / "corpus.sqlite")
        cli("rights", "set", folder, "granted", "--where", "id=more")
        cli("release", folder, "--out", tmp_path / "release.zip")
        cli("backup", folder, "--out", tmp_path / "backup")
        assert len(Corpus(tmp_path / "backup").query(SECRET)) == 1

        draft = Uploads(tmp_path / "draft")
        write_archive(Workspace(folder), draft.folder / "backup.zip")
        (tmp_path / "library").mkdir()
        name = restore(Library(tmp_path / "library"), draft, "backup.zip", is_public=True)
        assert len(Corpus(tmp_path / "library" / name).query(SECRET)) == 1

        # The server, a program and a download all have files open that hold the text.
        corpus = Corpus(folder)
        assert len(corpus.query(SECRET)) == 1
        assert [browser.get(page).status_code for page in PAGES] == [200] * len(PAGES)
        uploads = Uploads(folder / ".uploads")
        uploads.write("gizli.txt", SECRET.encode())
        with uploads.path("gizli.txt").open("rb"):
            cli("erase", folder, "--where", "id=gizli", "--yes")
        assert browser.get(f"api/query?q={SECRET}").json()["total"] == 0
        assert len(corpus.query("ışık")) == 4
    assert files_with(folder, SECRET) == []
    cli("verify", folder)
