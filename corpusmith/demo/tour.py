"""Makes the demonstration corpus: serves the site, crawls it and builds it."""

from pathlib import Path

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.progress import Progress
from corpusmith.crawler.service.crawl import crawl
from corpusmith.demo.site import render_site, serving
from corpusmith.pipeline.build import build
from corpusmith.storage.workspace import SETTINGS_FILE, Workspace

_PORT = "demo port"
"""In the store's state. The same port gives the same URLs, so a second run adds nothing."""


def make_demo_corpus(folder: Path, progress: Progress) -> Workspace:
    workspace = _open(folder)
    with serving(render_site(), workspace.store.recall(_PORT) or 0) as port:
        workspace.store.remember(_PORT, port)
        site = f"http://127.0.0.1:{port}/"
        progress.note(f"Crawling a small, model-written Turkish news site at {site}")
        crawl(workspace, [site], delay=0, progress=progress)
    build(workspace, workers=1, progress=progress)
    return workspace


def _open(folder: Path) -> Workspace:
    if not (folder / SETTINGS_FILE).exists():
        workspace = Workspace.create(folder, "tr", title="Örnek Haber (model-written)")
        workspace.change_setting(("crawl", "contact"), "demo@example.org")
        return workspace
    workspace = Workspace(folder)
    if not workspace.store.recall(_PORT) and workspace.store.scalar("SELECT 1 FROM texts"):
        raise CorpusmithError(f"{folder} holds another corpus. Give the demo a folder of its own.")
    return workspace
