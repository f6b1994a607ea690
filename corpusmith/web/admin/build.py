"""Applies waiting corrections and edits, by a build in the background."""

from fastapi import APIRouter, Response

from corpusmith.web.access import Editor
from corpusmith.web.rendering import page, redirect

router = APIRouter(prefix="/build")


@router.get("")
def progress(editor: Editor) -> Response:
    build = editor.site.build
    # Asked first: a page that says "Building" must come again, even if the build has just ended.
    headers = {"Refresh": "1"} if build.is_running else {}
    answer = page(editor, "admin/build", build=build)
    answer.headers.update(headers)
    return answer


@router.post("")
def start(editor: Editor) -> Response:
    editor.site.build.start()
    return redirect(editor, "/desk/build")
