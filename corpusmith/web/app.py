"""Puts the web application together."""

import mimetypes
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from anyio import to_thread
from fastapi import APIRouter, Depends, FastAPI
from fastapi.staticfiles import StaticFiles
from starlette.types import Lifespan

from corpusmith import __version__
from corpusmith.core.view import Audience
from corpusmith.jobs.timetable import Timetable, keeping_time
from corpusmith.library.folder import Library
from corpusmith.storage.workspace import Workspace
from corpusmith.web.access import only_editors, only_own_forms
from corpusmith.web.admin import (
    build,
    clearance,
    crawls,
    dictionary,
    dictionary_aids,
    dropped,
    history,
    jobs,
    settings,
    sources,
    tagger,
    tags,
    translate,
    translations,
)
from corpusmith.web.admin import texts as admin_texts
from corpusmith.web.api import federated, search, texts, words
from corpusmith.web.api.schemas import FAILURES
from corpusmith.web.errors import EXPECTED
from corpusmith.web.host import AT_ONCE
from corpusmith.web.library import front, new_corpus
from corpusmith.web.library.site import LibrarySite
from corpusmith.web.middleware import RequestMiddleware
from corpusmith.web.pages import (
    concordance,
    corpora,
    interface_language,
    login,
    morphology,
    overview,
    release,
    saved,
    statistics,
    thesaurus,
)
from corpusmith.web.rendering import STATIC_FOLDER, error_response
from corpusmith.web.site import Site

_THREADS = 4 * AT_ONCE
"""One address can keep only a part of them busy."""

_STATIC_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def create_app(workspace: Workspace, *, public: bool = False) -> FastAPI:
    """Without ``public``, every caller is the owner, and only this computer is answered."""
    site = Site.alone(workspace, public)
    app = _corpus_app(site.url.path or "/", _lifespan(site.close, lambda: [site.timetable]))
    app.state.site = site
    app.add_middleware(RequestMiddleware, host=site)
    return app


def create_library_app(library: Library, *, public: bool = False) -> FastAPI:
    """The library's own pages, and those of each corpus under ``/c/NAME``."""
    site = LibrarySite(library, public)

    def timetables() -> list[Timetable]:
        return [each.timetable for each in site.sites(Audience.OWNER).values()]

    lifespan = _lifespan(site.close, timetables)
    app = FastAPI(openapi_url=None, redirect_slashes=False, lifespan=lifespan)
    for part in (front, new_corpus, login, interface_language):
        app.include_router(part.router, dependencies=[Depends(only_own_forms)])
    app.include_router(federated.router)
    _add_common_parts(app)
    # One application serves every corpus, so the API's address is relative to its description's.
    app.add_middleware(RequestMiddleware, host=site, corpora=_corpus_app(".."))
    return app


def _lifespan(
    close: Callable[[], None], timetables: Callable[[], list[Timetable]]
) -> Lifespan[FastAPI]:
    @asynccontextmanager
    async def lifespan(_app: FastAPI) -> AsyncIterator[None]:
        to_thread.current_default_thread_limiter().total_tokens = _THREADS
        with keeping_time(timetables):
            yield
        close()

    return lifespan


def _corpus_app(address: str, lifespan: Lifespan[FastAPI] | None = None) -> FastAPI:
    app = FastAPI(
        title="Corpusmith",
        summary="Search, statistics, morphological analysis and metadata of one corpus.",
        version=__version__,
        openapi_url="/api/openapi.json",
        servers=[{"url": address}],
        # The stock documentation pages load their scripts from other sites.
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        lifespan=lifespan,
    )
    for part in (search, words, texts):
        app.include_router(part.router, prefix="/api", responses=FAILURES)
    app.include_router(federated.router)
    app.include_router(_pages(), include_in_schema=False, dependencies=[Depends(only_own_forms)])
    _add_common_parts(app)
    return app


def _add_common_parts(app: FastAPI) -> None:
    # Python asks Windows' registry, where they may be wrong, and browsers then refuse the files.
    for suffix, media_type in _STATIC_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    app.mount("/static", StaticFiles(directory=STATIC_FOLDER))
    for kind in EXPECTED:
        app.add_exception_handler(kind, error_response)


def _pages() -> APIRouter:
    pages = APIRouter()
    for part in (
        concordance,
        saved,
        statistics,
        thesaurus,
        corpora,
        morphology,
        overview,
        release,
        login,
        interface_language,
    ):
        pages.include_router(part.router)
    editing = admin_texts, history, clearance, tags, translations, dictionary, dictionary_aids
    for part in (*editing, translate, build, jobs, sources, crawls, dropped, tagger, settings):
        pages.include_router(part.router, prefix="/desk", dependencies=[Depends(only_editors)])
    return pages
