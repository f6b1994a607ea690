"""Makes the demonstration corpus: serves the site, crawls it and builds it."""

from pathlib import Path

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.progress import Progress
from corpusmith.corpus import corpus_of
from corpusmith.demo.site import render_site, serving
from corpusmith.storage.workspace import SETTINGS_FILE, Workspace

_PORT = "demo port"
"""In the store's state. The same port gives the same URLs, so a second run adds nothing."""


def make_demo_corpus(folder: Path, progress: Progress) -> Workspace:
    """Make the corpus in ``folder``, or bring an earlier demonstration there up to date."""
    workspace = _open(folder)
    corpus = corpus_of(workspace, progress)
    with serving(render_site(), workspace.store.recall(_PORT) or 0) as port:
        workspace.store.remember(_PORT, port)
        site = f"http://127.0.0.1:{port}/"
        progress.note(f"Crawling a small, model-written Turkish news site at {site}")
        corpus.crawl(site, delay=0)
    corpus.build(workers=1)
    return workspace


def _open(folder: Path) -> Workspace:
    if not (folder / SETTINGS_FILE).exists():
        workspace = Workspace.create(folder, "tr", title="Örnek Haber (model-written)")
        workspace.change_setting(("crawl", "contact"), "demo@example.org")
        # The site is on this machine, where no proxy could reach it.
        workspace.change_setting(("crawl", "proxy"), "none")
        return workspace
    workspace = Workspace(folder)
    status = corpus_of(workspace).status()
    if (status.fetched or status.added) and not workspace.store.recall(_PORT):
        raise CorpusmithError(f"{folder} holds another corpus. Give the demo a folder of its own.")
    return workspace
