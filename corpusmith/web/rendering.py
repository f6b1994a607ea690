"""Turns what a route has found, or the error that stopped it, into an answer."""

import json
import logging
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from functools import lru_cache
from http import HTTPStatus
from itertools import takewhile
from pathlib import Path
from typing import Any
from urllib.parse import quote

from fastapi import Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse, StreamingResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.fingerprint import fingerprint
from corpusmith.jobs.advice import for_pages
from corpusmith.jobs.uploads import LARGEST_UPLOAD
from corpusmith.web.access import UPLOAD_METHOD, Caller
from corpusmith.web.errors import EXPECTED, Problem, problem_of
from corpusmith.web.interface.choice import Languages
from corpusmith.web.interface.wording import Wording
from corpusmith.web.site import Site

logger = logging.getLogger(__name__)

TEMPLATE_FOLDER = Path(__file__).parent / "templates"
STATIC_FOLDER = Path(__file__).parent / "static"
_STATIC_VERSION = fingerprint(sorted(STATIC_FOLDER.iterdir()))[:8]
"""In their addresses, so that browsers may keep the files and still notice an upgrade."""
_CHUNK_CHARACTERS = 1 << 16


def page(
    caller: Caller, template: str, problem: Problem | None = None, /, **values: Any
) -> Response:
    """Render a template. With a ``problem``, the page has its status and shows its cause."""
    host = caller.host
    workspace = host.workspace if isinstance(host, Site) else None
    interfaces = Languages(workspace.folder if workspace else None)
    wording = interfaces.choose(caller.languages)
    html = (
        templates(wording)
        .get_template(f"{template}.html")
        .render(
            # Jinja keeps the name "caller" for its macros.
            user=caller,
            link=host.link,
            static=lambda name: (caller.library or host).link(f"/static/{name}", v=_STATIC_VERSION),
            corpus=workspace,
            language=workspace and workspace.language,
            interfaces=interfaces,
            problem=problem,
            **values,
        )
    )
    headers = {"Content-Language": wording.code, "Vary": "Accept-Language, Cookie"}
    if problem:
        return HTMLResponse(html, problem.status, {**headers, **problem.headers})
    return HTMLResponse(html, headers=headers)


def results_page(
    caller: Caller, template: str, find: Callable[[], object], **values: Any
) -> Response:
    """A form with what it finds, as ``found``; or the same form with what is wrong with it."""
    try:
        found = find()
    except CorpusmithError as error:
        return page(caller, template, problem_of(error, bool(caller.editor)), found=None, **values)
    return page(caller, template, found=found, **values)


def redirect(caller: Caller, path: str, /, **parameters: object) -> Response:
    return RedirectResponse(caller.host.link(path, **parameters), 303)


def attachment(name: str) -> dict[str, str]:
    """The header that has a browser save an answer, and never show it."""
    return {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}


def download(caller: Caller, name: str, lines: Iterable[str]) -> Response:
    """Streams a .csv or .jsonl file for as long as the caller stays."""
    is_csv = name.endswith(".csv")
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    chunks = _chunks("\ufeff" if is_csv else "", lines)
    wanted = takewhile(lambda _: not caller.has_left.is_set(), chunks)
    media_type = "text/csv" if is_csv else "application/jsonl"
    return StreamingResponse(wanted, headers=attachment(name), media_type=media_type)


def error_response(request: Request, error: Exception) -> Response:
    """JSON for the API and for uploads, and else a page."""
    caller: Caller | None = getattr(request.state, "caller", None)
    problem = problem_of(error, bool(caller and caller.editor))
    # The route's pattern and the error's type, because a path or a message may hold a user's words.
    route = getattr(request.scope.get("route"), "path", "a request")
    logger.info("Status %d for %s: %s", problem.status, route, type(error).__name__)
    if request.scope["path"].startswith("/api/") or request.method == UPLOAD_METHOD:
        place = {"query": problem.query, "position": problem.position}
        body = json.dumps({"error": problem.cause, "hint": problem.hint, **place})
        return Response(body, problem.status, problem.headers, "application/json")
    try:
        if caller:
            return page(caller, "error", problem, heading=HTTPStatus(problem.status).phrase)
    except EXPECTED:
        # The settings, which every page needs, are themselves what is broken.
        pass
    return Response(problem.cause, problem.status, problem.headers, "text/plain")


def _chunks(chunk: str, lines: Iterable[str]) -> Iterator[str]:
    for line in lines:
        chunk += f"{line}\n"
        if len(chunk) > _CHUNK_CHARACTERS:
            yield chunk
            chunk = ""
    yield chunk


def _percent(part: float, whole: float) -> float:
    return round(100 * max(part, 0) / whole, 1) if whole > 0 else 0.0


def _moment(stored: str) -> str:
    return f"{datetime.fromisoformat(stored).astimezone():%Y-%m-%d %H:%M}"


@lru_cache(16)
def templates(wording: Wording) -> Environment:
    """One for each language, since Jinja keeps what a file of macros has worked out on import."""
    environment = Environment(
        loader=FileSystemLoader(TEMPLATE_FOLDER),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        extensions=["jinja2.ext.i18n"],
    )
    environment.policies["ext.i18n.trimmed"] = True
    # The extension adds this method, which the type checker cannot know.
    environment.install_gettext_translations(wording, newstyle=True)  # type: ignore[attr-defined]
    environment.globals.update(
        largest_upload=LARGEST_UPLOAD, language_name=wording.language_name, interface=wording
    )
    environment.filters.update(
        figure=wording.figure,
        counted=wording.counted,
        translated=lambda message: wording.translated(for_pages(message)),
        with_labels=lambda values: {value: wording.translated(value) for value in values},
        percent=_percent,
        moment=_moment,
    )
    return environment
