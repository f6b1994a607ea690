"""What the corpus holds and, for its editors, how it came to; and the list of the API's routes."""

from itertools import islice
from typing import Any

from fastapi import APIRouter, Request, Response

from corpusmith.core.errors import CorpusmithError
from corpusmith.web.access import Anyone, Editor
from corpusmith.web.corpus_reader import Reading
from corpusmith.web.parameters import Name, Number
from corpusmith.web.rendering import page, results_page
from corpusmith.web.site import Site

DROPS_A_PAGE = 20

router = APIRouter()


@router.get("/overview")
def overview(reader: Reading) -> Response:
    caller = reader.caller
    details = _for_editors(caller.site) if caller.editor else {}
    # A corpus that is not built yet has no profile, but has a funnel that says so.
    return results_page(caller, "overview/overview", lambda: reader.profile, **details)


@router.get("/overview/dropped")
def dropped(editor: Editor, reason: Name = "", offset: Number = 0) -> Response:
    corpus = editor.site.corpus
    status = corpus.status()
    counts = (*status.dropped.items(), *status.dropped_paragraphs.items())
    total = sum(count for name, count in counts if reason in ("", name))
    drops = islice(corpus.dropped(reason or None), offset, offset + DROPS_A_PAGE) if total else ()
    samples = [
        (drop, None if drop.is_barred else corpus.dropped_text(drop)) for drop in list(drops)
    ]
    paging = {"offset": offset, "limit": DROPS_A_PAGE, "total": total}
    return page(editor, "overview/dropped", reason=reason, samples=samples, **paging)


@router.get("/api")
def api(caller: Anyone, request: Request) -> Response:
    return page(caller, "api", paths=request.app.openapi()["paths"])


def _for_editors(site: Site) -> dict[str, Any]:
    """This tells of dropped and uncleared texts and of their hosts, so it is for editors."""
    from corpusmith.crawler.service.crawl import crawl_runs

    details = {"status": site.corpus.status(), "runs": crawl_runs(site.workspace)}
    try:
        return {**details, "design": site.corpus.metadata.balance(), "design_fault": ""}
    except CorpusmithError as error:
        return {**details, "design": [], "design_fault": str(error)}
