"""What metadata and rights cost on a corpus of 70,000 texts: views, the table, edits, sheets."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from common import take_in

from corpusmith.core.document import Document, Incoming
from corpusmith.core.view import Audience
from corpusmith.metadata.service import Metadata
from corpusmith.rights.service.permissions import Permissions
from corpusmith.rights.service.views import view_of
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace

TEXTS = 70_000
SITES = 200
VIEW_TARGET = " (target: 50)"


def make_corpus(folder: Path) -> Workspace:
    def text(number: int) -> Incoming:
        site = f"site{number % SITES}.example"
        fields = {"id": f"d{number}", "title": f"Title {number * 7919 % TEXTS}", "site": site}
        fields |= {"url": f"https://{site}/{number}", "genre": f"genre{number % 7}"}
        return Incoming(fields["url"], Document(fields, columns={"word": ["A", "text", "."]}))

    workspace = Workspace.create(folder, "und")
    take_in(workspace, map(text, range(TEXTS)), "crawl")
    for stage in list(Stage)[1:]:
        workspace.texts.pass_through(stage)
    return workspace


def report(label: str, work: Callable[[], object], runs: int = 1, target: str = "") -> None:
    times = []
    for _ in range(runs):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    print(f"{label:<52}{min(times) * 1000:>8,.0f} ms{target}", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        workspace = make_corpus(Path(scratch) / "corpus")
        metadata, rights, sheet = (
            Metadata(workspace),
            Permissions(workspace),
            Path(scratch, "t.csv"),
        )

        def new_view(audience: Audience = Audience.OWNER, **where: str) -> Callable[[], object]:
            return lambda: view_of(Workspace(workspace.folder), audience, where)

        report("owner's view", new_view(), 5, VIEW_TARGET)
        report("owner's view, --where genre", new_view(genre="genre1"), 5)
        report("set the rights of all texts", lambda: rights.set("granted", where={}, share=0.8))
        for number in range(SITES):
            rights.save_holder(f"Holder {number}", cover={"site": f"site{number}.example"})
        rights.set("withdrawn", holder="Holder 0")
        report("owner's view, 200 holders, one withdrawn", new_view(), 5, VIEW_TARGET)
        report("visitors' view", new_view(Audience.VISITOR), 3)
        report(
            "a page of the table, sorted by title", lambda: metadata.table(sort="title", limit=50)
        )
        report("clearance board, words not yet counted", rights.board)
        report("clearance board", rights.board)
        report("edit a field of all texts", lambda: metadata.set({"topic": "x"}, where={}))
        report("undo that", metadata.undo)
        report("export to CSV", lambda: metadata.export(sheet))
        report("preview its import", lambda: metadata.preview(sheet))
        workspace.store.close()


if __name__ == "__main__":
    main()
