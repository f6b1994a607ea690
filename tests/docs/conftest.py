"""What the manual's examples assume: a site, the demonstration corpus and some files."""

import shutil
import zipfile
from pathlib import Path

import pytest

from corpusmith.core.progress import SILENT
from corpusmith.demo.site import load_articles, render_site, serving
from corpusmith.demo.tour import make_demo_corpus
from corpusmith.pipeline import build
from corpusmith.storage import workspace
from corpusmith.workers.executor import InProcess

FILES = Path(__file__).with_name("files")


@pytest.fixture(scope="module")
def port():
    """Of the demonstration site, with one article for a portal recipe."""
    pages = {**render_site(), "/article/42": (FILES / "page.html").read_bytes()}
    with serving(pages) as port:
        yield port


@pytest.fixture(scope="module")
def undelayed():
    """No pause between requests and no worker processes, neither of which changes a result."""
    template = workspace.settings_template
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(build, "local_executor", lambda workers: InProcess())
        patch.setattr(
            workspace,
            "settings_template",
            lambda *given: template(*given).replace("# delay = 1.0", "delay = 0"),
        )
        yield


@pytest.fixture(scope="module")
def news(tmp_path_factory, undelayed):
    made = make_demo_corpus(tmp_path_factory.mktemp("demo") / "news", SILENT)
    made.store.close()
    return made.folder


@pytest.fixture
def desk(tmp_path, monkeypatch, port, undelayed):
    """The current folder, with the files that a reader would have."""
    folder = shutil.copytree(FILES, tmp_path / "desk")
    monkeypatch.chdir(folder)
    stories = [article.body for article in load_articles()[:6]]
    for name in ("texts", "my-texts"):
        Path(name).mkdir()
        for number, story in enumerate(stories):
            Path(name, f"{number}.txt").write_text(story, encoding="utf-8")
    Path("stories.txt").write_text("\n".join(stories), encoding="utf-8")
    Path("seeds.txt").write_text(f"http://127.0.0.1:{port}/\n")
    with zipfile.ZipFile("archive.zip", "w") as archive:
        archive.write("letter.txt")
    shutil.copy("report.pdf", "signed.pdf")
    return folder
