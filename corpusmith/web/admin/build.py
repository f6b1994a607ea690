"""Applies waiting corrections and edits, by a job that builds."""

from fastapi import APIRouter, Response

from corpusmith.jobs.steps import Build
from corpusmith.web.access import Editor
from corpusmith.web.rendering import page, redirect

router = APIRouter(prefix="/build")


@router.get("")
def progress(editor: Editor) -> Response:
    job = editor.site.jobs.latest("build")
    answer = page(editor, "admin/build", job=job)
    if job and job.is_active:
        answer.headers["Refresh"] = "2"
    return answer


@router.post("")
def start(editor: Editor) -> Response:
    editor.site.jobs.start(Build(), editor=editor.editor)
    return redirect(editor, "/desk/build")
