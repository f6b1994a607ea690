"""A corpus's jobs: their progress, cancelling them, and what they have made."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Form, Path, Response
from fastapi.responses import FileResponse

from corpusmith.core.settings.web import ReleaseFormat
from corpusmith.jobs.records import Job
from corpusmith.jobs.steps import AnyStep, Backup, Release
from corpusmith.web.access import Caller, Editor
from corpusmith.web.errors import RefusalError
from corpusmith.web.rendering import attachment, page, redirect

JobId = Annotated[int, Path(ge=0, lt=2**63)]

router = APIRouter(prefix="/jobs")


def start_job(editor: Caller, *steps: AnyStep, then_search: bool = False) -> Response:
    """Start a job, and go to its page. With ``then_search``, that leads on to the search page."""
    job = editor.site.jobs.start(*steps, editor=editor.editor)
    return redirect(editor, f"/desk/jobs/{job.id}", search=then_search or None)


@router.get("")
def all_jobs(editor: Editor) -> Response:
    return page(editor, "admin/jobs", jobs=editor.site.jobs.all())


@router.post("/backup")
def back_up(editor: Editor) -> Response:
    return start_job(editor, Backup())


@router.post("/release")
def make_release(editor: Editor, format: Annotated[ReleaseFormat, Form()] = "tei") -> Response:
    return start_job(editor, Release(format))


@router.get("/{id}")
def one_job(editor: Editor, id: JobId, search: bool = False) -> Response:
    job = _job(editor, id)
    if search and job.is_searchable:
        return redirect(editor, "/")
    return page(editor, "admin/job", job=job, search=search)


@router.post("/{id}/cancel")
def cancel(editor: Editor, id: JobId) -> Response:
    editor.site.jobs.cancel(_job(editor, id).id)
    return redirect(editor, f"/desk/jobs/{id}")


@router.post("/{id}/again")
def try_again(editor: Editor, id: JobId) -> Response:
    job = editor.site.jobs.try_again(_job(editor, id), editor.editor)
    return redirect(editor, f"/desk/jobs/{job.id}")


@router.get("/{id}/download")
def download(editor: Editor, id: JobId) -> Response:
    job = _job(editor, id)
    if not (path := editor.site.jobs.download(job)):
        raise RefusalError(410, "This file is out of date, and has been deleted. Make it again.")
    name = f"{editor.site.workspace.folder.name}-{date.fromtimestamp(job.created)}-{path.name}"
    return FileResponse(path, headers=attachment(name))


def _job(editor: Caller, id: int) -> Job:
    if not (job := editor.site.jobs.get(id)):
        raise RefusalError(404, "There is no record of this job. Old ones are not kept.")
    return job
