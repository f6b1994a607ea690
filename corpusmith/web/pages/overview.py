"""What the corpus holds and, for its editors, how it came to; and the list of the API's routes."""

from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from fastapi import APIRouter, Request, Response

from corpusmith.core.errors import CorpusmithError
from corpusmith.query.statistics.charts import bar_chart
from corpusmith.query.statistics.table import NO_VALUE
from corpusmith.web.access import Anyone, Editor
from corpusmith.web.corpus_reader import Reading
from corpusmith.web.downloads import chart_download
from corpusmith.web.errors import RefusalError
from corpusmith.web.parameters import Name, Number
from corpusmith.web.rendering import page, redirect, results_page
from corpusmith.web.site import Site

if TYPE_CHECKING:
    from corpusmith.metadata.design import Category
    from corpusmith.pipeline.status import Status

router = APIRouter()


class FunnelStep(NamedTuple):
    label: str
    size: int
    kind: Literal["plain", "lost", "kept"]


@router.get("/overview")
def overview(reader: Reading) -> Response:
    caller = reader.caller
    details = _for_editors(caller.site) if caller.editor else {}
    # A corpus that is not built yet has no profile, but has a funnel that says so.
    return results_page(caller, "overview/overview", lambda: reader.profile, **details)


@router.get("/overview/dropped")
def dropped(editor: Editor, reason: Name = "", offset: Number = 0) -> Response:
    return redirect(editor, "/desk/dropped", reason=reason, offset=offset or None)


@router.get("/overview/chart")
def chart(editor: Editor, of: Literal["funnel", "balance", "hosts"], field: Name = "") -> Response:
    """One of the editors' charts, as SVG. Those of the composition are frequency lists."""
    details = _for_editors(editor.site)
    if of == "funnel":
        title = "From pages to corpus"
        bars = [
            (f"Dropped: {s.label}" if s.kind == "lost" else s.label, s.size)
            for s in details["funnel"]
        ]
    elif of == "balance":
        title = f"Words by {field}"
        categories = (
            c for each in details["design"] if each.field == field for c in each.categories
        )
        bars = [(_with_filling(category), category.words) for category in categories]
    else:
        title = "New words by host"
        hosts = next((run.hosts for run in details["runs"] if run.hosts), ())
        bars = [(host.name, host.words) for host in hosts]
    if not bars:
        raise RefusalError(404, "The overview has no such chart.")
    return chart_download(of, bar_chart(title, bars, len(bars)))


@router.get("/api")
def api(caller: Anyone, request: Request) -> Response:
    return page(caller, "api", paths=request.app.openapi()["paths"])


def _for_editors(site: Site) -> dict[str, Any]:
    """This tells of dropped and uncleared texts and of their hosts, so it is for editors."""
    from corpusmith.crawler.service.crawl import crawl_runs

    status = site.corpus.status()
    details = {"status": status, "funnel": _funnel(status), "runs": crawl_runs(site.workspace)}
    try:
        return {**details, "design": site.corpus.metadata.balance(), "design_fault": ""}
    except CorpusmithError as error:
        return {**details, "design": [], "design_fault": str(error)}


def _funnel(status: "Status") -> list[FunnelStep]:
    steps = [
        FunnelStep("Fetched", status.fetched, "plain"),
        FunnelStep("Added from files", status.added, "plain"),
        *(FunnelStep(reason, count, "lost") for reason, count in status.dropped.items()),
        FunnelStep("Waiting for a build", status.waiting, "plain"),
    ]
    return [*(step for step in steps if step.size), FunnelStep("Kept", status.kept, "kept")]


def _with_filling(category: "Category") -> str:
    name = category.value or NO_VALUE
    return f"{name} ({category.filled:.0%} of target)" if category.target else name
