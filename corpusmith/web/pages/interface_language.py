"""The switch that changes the language of the pages."""

from typing import Annotated
from urllib.parse import urlsplit

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import RedirectResponse

from corpusmith.web.access import Anyone
from corpusmith.web.interface.choice import CODE, COOKIE

_YEAR = 365 * 24 * 3600

router = APIRouter()


@router.get("/interface")
def switch(
    caller: Anyone,
    request: Request,
    code: Annotated[str, Query(pattern=f"^{CODE.pattern}$")] = "en",
    home: bool = False,
) -> Response:
    """Leads back to the page of the switch, or ``home`` from one that answered a posted form."""
    start = caller.host.link("/")
    back = "" if home else _own_page(request.headers.get("referer", ""), start)
    response = RedirectResponse(back or start, 303)
    path = caller.host.gate.url.path or "/"
    response.set_cookie(COOKIE, code, max_age=_YEAR, path=path, httponly=True, samesite="lax")
    return response


def _own_page(referrer: str, start: str) -> str:
    """Only the path is used, so that the switch never leads to another site."""
    try:
        address = urlsplit(referrer)
    except ValueError:
        return ""
    if not address.path.startswith(start) or address.path.startswith(("//", "/\\")):
        return ""
    return f"{address.path}?{address.query}" if address.query else address.path
