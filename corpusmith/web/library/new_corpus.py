"""Making a corpus, or restoring one. Until it is made, its uploads are in a draft."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Depends, Form, Request, Response

from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.core.language import UNDETERMINED, Language
from corpusmith.jobs.steps import Choices
from corpusmith.library.language_names import find_language, language_name, suggest_languages
from corpusmith.library.restoring import restore
from corpusmith.library.sources import make_corpus, waiting_uploads
from corpusmith.web.access import Caller, Editor, only_editors
from corpusmith.web.admin.jobs import start_job
from corpusmith.web.errors import Problem
from corpusmith.web.library.front import Here
from corpusmith.web.library.site import LibrarySite
from corpusmith.web.parameters import Name
from corpusmith.web.rendering import page, redirect
from corpusmith.web.source_forms import Chosen, Previews, SourcesForm
from corpusmith.web.uploading import FileName, receive_file

router = APIRouter(dependencies=[Depends(only_editors)])


class NewCorpus(SourcesForm):
    language: Name = ""
    title: Name = ""
    sample: str = ""


@router.get("/new")
def start(editor: Editor, here: Here) -> Response:
    """The draft is in the address, so that reloading the page loses no upload."""
    return redirect(editor, f"/new/{here.library.new_draft()}")


@router.get("/new/{draft}")
def form(editor: Editor, here: Here, draft: str) -> Response:
    return _page(editor, here, draft, NewCorpus(), {})


@router.post("/new/{draft}")
def make(
    editor: Editor, here: Here, draft: str, given: Annotated[NewCorpus, Form()], choices: Chosen
) -> Response:
    try:
        name, steps = make_corpus(
            here.library,
            here.library.draft(draft),
            given.sources(choices),
            language=given.language,
            title=given.title,
            sample=given.sample,
            is_public=here.is_public,
        )
    except UsageError as error:
        return _page(editor, here, draft, given, choices, Problem(400, str(error)))
    return start_job(editor.at(here.site(name, editor.audience)), *steps, then_search=True)


@router.get("/languages")
def languages(here: Here, typed: Name = "") -> dict[str, object]:
    """What the typed letters may stand for, and what they do stand for if that is clear."""
    offered = [{"label": each.label, "name": each.name} for each in suggest_languages(typed)]
    try:
        code = find_language(typed)
    except UsageError as error:
        return {"offered": offered, "problem": str(error)}
    needs_sample = here.gate.previewer.needs_sample(code)
    return {"offered": offered, "code": code, "name": language_name(code), "sample": needs_sample}


@router.put("/new/{draft}/uploads")
async def upload(here: Here, request: Request, draft: str, name: FileName) -> dict[str, str]:
    return await receive_file(request, here.library.draft(draft), name)


@router.post("/new/{draft}/uploads/preview")
def preview(
    editor: Editor,
    here: Here,
    draft: str,
    choices: Chosen,
    language: Annotated[Name, Form()] = "",
    source: Annotated[str, Form()] = "",
    urls: Annotated[str, Form()] = "",
) -> Response:
    code = UNDETERMINED
    # The files may come before the language.
    with suppress(UsageError):
        code = find_language(language)
    return Previews(editor, here.library.draft(draft), Language(code)).of(source, urls, choices)


@router.post("/new/{draft}/uploads/remove", status_code=204)
def remove(here: Here, draft: str, source: Annotated[str, Form()]) -> None:
    here.library.draft(draft).discard(source)


@router.get("/restore")
def restoring(editor: Editor, here: Here) -> Response:
    return page(editor, "library/restore", draft=here.library.new_draft())


@router.post("/restore")
def restore_upload(
    editor: Editor, here: Here, draft: Annotated[str, Form()], source: Annotated[str, Form()]
) -> Response:
    try:
        name = restore(here.library, here.library.draft(draft), source, is_public=here.is_public)
    except CorpusmithError as error:
        return page(editor, "library/restore", Problem(400, str(error)), draft=draft)
    return redirect(editor.at(here.site(name, editor.audience)), "/")


def _page(
    editor: Caller,
    here: LibrarySite,
    draft: str,
    given: NewCorpus,
    choices: dict[str, Choices],
    problem: Problem | None = None,
) -> Response:
    uploads = waiting_uploads(here.library.draft(draft))
    return page(
        editor, "library/new", problem, draft=draft, given=given, uploads=uploads, choices=choices
    )
