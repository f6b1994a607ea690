"""The library's front page, and publishing a corpus there."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, Form, Response

from corpusmith.library.summaries import Summary, summarise
from corpusmith.web.access import Anyone, Caller, Editor
from corpusmith.web.errors import EXPECTED, problem_of
from corpusmith.web.library.site import LibrarySite
from corpusmith.web.rendering import page, redirect
from corpusmith.web.site import Site

router = APIRouter()


async def _library(caller: Anyone) -> LibrarySite:
    assert caller.library
    return caller.library


Here = Annotated[LibrarySite, Depends(_library)]


@dataclass(frozen=True)
class Entry:
    """A corpus on the front page."""

    site: Site
    summary: Summary


@router.get("/")
@router.head("/")
def front(caller: Anyone, here: Here) -> Response:
    entries, faults = [], {}
    for name in here.library.names():
        try:
            entries.append(_entry(caller, here.site(name, caller.audience)))
        except EXPECTED as error:
            if caller.editor:
                faults[name] = problem_of(error, is_editor=True).cause
    entries.sort(key=lambda entry: entry.site.title.casefold())
    settings = here.library.settings
    return page(caller, "library/front", entries=entries, faults=faults, settings=settings)


@router.post("/publish")
def publish(
    editor: Editor, here: Here, name: Annotated[str, Form()], published: Annotated[bool, Form()]
) -> Response:
    here.site(name, editor.audience).workspace.change_setting(("web", "published"), published)
    return redirect(editor, "/")


def _entry(caller: Caller, site: Site) -> Entry:
    """A visitor is told the size of what they may see."""
    if caller.editor:
        summary = summarise(site.workspace)
    else:
        profile = site.profile(caller.audience)
        summary = Summary(len(profile.texts), profile.whole.tokens)
    return Entry(site, summary)
