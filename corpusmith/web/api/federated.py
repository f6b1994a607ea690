"""CLARIN's federated search: of a corpus, or of all the published corpora of a library."""

from urllib.parse import parse_qsl

from anyio import to_thread
from fastapi import APIRouter, Request, Response

from corpusmith.core.view import Audience
from corpusmith.federated.service import Offered, answer
from corpusmith.query.service.reader import AudienceReader
from corpusmith.web.access import Anyone, Caller
from corpusmith.web.host import Host
from corpusmith.web.library.site import LibrarySite

router = APIRouter(include_in_schema=False)


@router.api_route("/fcs", methods=["GET", "HEAD", "POST"])
async def federated_search(caller: Anyone, request: Request) -> Response:
    """Even an editor is answered as a visitor is, and so sees what the aggregator will."""
    pairs = request.query_params.multi_items()
    if request.method == "POST":
        pairs += parse_qsl((await request.body()).decode(errors="replace"), keep_blank_values=True)
    xml = await to_thread.run_sync(_answer, caller, request, pairs)
    return Response(xml, media_type="application/xml; charset=utf-8")


def _answer(caller: Caller, request: Request, pairs: list[tuple[str, str]]) -> str:
    host, audience = caller.host, Audience.VISITOR
    sites = host.sites(audience).values() if isinstance(host, LibrarySite) else [caller.site]
    corpora = [
        Offered(
            site.workspace,
            AudienceReader(site.workspace, site.searcher, audience, site.profile, caller.has_left),
            _address(site, request, "/"),
        )
        for site in sites
    ]
    return answer(pairs, corpora, _address(host, request, "/fcs"), host.title)


def _address(host: Host, request: Request, path: str) -> str:
    """By ``web.url``; without it, as the request names this server."""
    server = host.url if host.url.netloc else request.url
    return f"{server.scheme}://{server.netloc}{host.link(path)}"
