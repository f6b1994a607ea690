"""Adding texts to a corpus: uploads, with a preview of each, pasted text, and sites to crawl."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response

from corpusmith.core.errors import UsageError
from corpusmith.jobs.steps import Choices
from corpusmith.library.sources import steps_for, waiting_uploads
from corpusmith.web.access import Caller, Editor
from corpusmith.web.admin.jobs import start_job
from corpusmith.web.errors import Problem
from corpusmith.web.rendering import page
from corpusmith.web.source_forms import Chosen, Previews, SourcesForm
from corpusmith.web.uploading import FileName, receive_file

router = APIRouter()


@router.get("/add")
def form(editor: Editor) -> Response:
    return _page(editor, SourcesForm(), {})


@router.post("/add")
def add(editor: Editor, given: Annotated[SourcesForm, Form()], choices: Chosen) -> Response:
    site = editor.site
    try:
        steps = steps_for(site.uploads, given.sources(choices), site.is_public, site.jobs.taken())
    except UsageError as error:
        return _page(editor, given, choices, Problem(400, str(error)))
    return start_job(editor, *steps, then_search=True)


@router.put("/uploads")
async def upload(editor: Editor, request: Request, name: FileName) -> dict[str, str]:
    editor.site.workspace.store.check_writable()
    return await receive_file(request, editor.site.uploads, name)


@router.post("/uploads/preview")
def preview(
    editor: Editor,
    choices: Chosen,
    source: Annotated[str, Form()] = "",
    urls: Annotated[str, Form()] = "",
) -> Response:
    workspace = editor.site.workspace
    previews = Previews(editor, editor.site.uploads, workspace.language, workspace)
    return previews.of(source, urls, choices)


@router.post("/uploads/remove", status_code=204)
def remove(editor: Editor, source: Annotated[str, Form()]) -> None:
    editor.site.uploads.discard(source)


def _page(
    editor: Caller, given: SourcesForm, choices: dict[str, Choices], problem: Problem | None = None
) -> Response:
    uploads = waiting_uploads(editor.site.uploads, editor.site.jobs.taken())
    return page(editor, "admin/add", problem, given=given, uploads=uploads, choices=choices)
