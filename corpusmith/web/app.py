"""Puts the web application together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from anyio import to_thread
from fastapi import APIRouter, Depends, FastAPI
from fastapi.staticfiles import StaticFiles

from corpusmith import __version__
from corpusmith.corpus import corpus_of
from corpusmith.storage.workspace import Workspace
from corpusmith.web.access import only_editors, only_own_forms
from corpusmith.web.admin import build, clearance, dictionary, history, tags
from corpusmith.web.admin import texts as admin_texts
from corpusmith.web.api import search, texts, words
from corpusmith.web.api.schemas import FAILURES
from corpusmith.web.errors import EXPECTED
from corpusmith.web.middleware import AT_ONCE, RequestMiddleware
from corpusmith.web.pages import (
    concordance,
    login,
    morphology,
    overview,
    release,
    saved,
    statistics,
)
from corpusmith.web.rendering import STATIC_FOLDER, error_response
from corpusmith.web.site import Site

_THREADS = 4 * AT_ONCE
"""One address can keep only a part of them busy."""


def create_app(workspace: Workspace, *, public: bool = False) -> FastAPI:
    """Without ``public``, every caller is the owner, and only this computer is answered."""
    site = Site(corpus_of(workspace), public)

    @asynccontextmanager
    async def lifespan(_app: FastAPI) -> AsyncIterator[None]:
        to_thread.current_default_thread_limiter().total_tokens = _THREADS
        yield
        site.archives.close()
        site.build.close()

    app = FastAPI(
        title="Corpusmith",
        summary="Search, statistics, morphological analysis and metadata of one corpus.",
        version=__version__,
        openapi_url="/api/openapi.json",
        servers=[{"url": site.url.path or "/"}],
        # The stock documentation pages load their scripts from other sites.
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        lifespan=lifespan,
    )
    app.state.site = site
    for part in (search, words, texts):
        app.include_router(part.router, prefix="/api", responses=FAILURES)
    app.include_router(_pages(), include_in_schema=False, dependencies=[Depends(only_own_forms)])
    app.mount("/static", StaticFiles(directory=STATIC_FOLDER))
    app.add_middleware(RequestMiddleware, site=site)
    for kind in EXPECTED:
        app.add_exception_handler(kind, error_response)
    return app


def _pages() -> APIRouter:
    pages = APIRouter()
    for part in (concordance, saved, statistics, morphology, overview, release, login):
        pages.include_router(part.router)
    for part in (admin_texts, history, clearance, tags, dictionary, build):
        pages.include_router(part.router, prefix="/desk", dependencies=[Depends(only_editors)])
    return pages
