"""What the corpus holds and, for its editors, how it came to; and the list of the API's routes."""

from itertools import islice
from typing import Any

from fastapi import APIRouter, Request, Response

from corpusmith.core.errors import CorpusmithError
from corpusmith.metadata.service import Metadata
from corpusmith.pipeline.status import corpus_status, dropped_words, list_dropped
from corpusmith.storage.workspace import Workspace
from corpusmith.web.access import Anyone, Editor
from corpusmith.web.corpus_reader import Reading
from corpusmith.web.parameters import Name, Number
from corpusmith.web.rendering import page, results_page

DROPS_A_PAGE = 20

router = APIRouter()


@router.get("/overview")
def overview(reader: Reading) -> Response:
    caller = reader.caller
    making = _making(caller.site.workspace) if caller.editor else {}
    # A corpus that is not built yet has no profile, but has a funnel that says so.
    return results_page(caller, "overview/overview", lambda: reader.profile, **making)


@router.get("/overview/dropped")
def dropped(editor: Editor, reason: Name = "", offset: Number = 0) -> Response:
    workspace = editor.site.workspace
    drops = islice(list_dropped(workspace, reason or None), offset, offset + DROPS_A_PAGE)
    samples = [
        (drop, None if drop.is_barred else dropped_words(workspace, drop)) for drop in list(drops)
    ]
    status = corpus_status(workspace)
    counts = (*status.dropped.items(), *status.dropped_paragraphs.items())
    total = sum(count for name, count in counts if reason in ("", name))
    paging = {"offset": offset, "limit": DROPS_A_PAGE, "total": total}
    return page(editor, "overview/dropped", reason=reason, samples=samples, **paging)


@router.get("/api")
def api(caller: Anyone, request: Request) -> Response:
    return page(caller, "api", paths=request.app.openapi()["paths"])


def _making(workspace: Workspace) -> dict[str, Any]:
    """This tells of dropped and uncleared texts and of their hosts, so it is for editors."""
    from corpusmith.crawler.service.crawl import crawl_runs

    making = {"status": corpus_status(workspace), "runs": crawl_runs(workspace)}
    try:
        return {**making, "design": Metadata(workspace).balance(), "design_fault": ""}
    except CorpusmithError as error:
        return {**making, "design": [], "design_fault": str(error)}
