"""Translations at the desk: adding them, the aligned texts, and mending an alignment."""

from typing import Annotated

from fastapi import APIRouter, Form, Response, UploadFile
from pydantic import Field

from corpusmith.core.language import Language
from corpusmith.jobs.steps import Build
from corpusmith.library.pairs import pair_step
from corpusmith.parallel.service.overview import alignment_summaries
from corpusmith.parallel.service.translations import Translations
from corpusmith.web.access import Caller, Editor
from corpusmith.web.admin.jobs import start_job
from corpusmith.web.parameters import Name, Number, Parameters, PathNumber
from corpusmith.web.rendering import page, redirect

ROWS = 50

router = APIRouter(prefix="/translations")


class MendForm(Parameters):
    original: list[Number] = Field([], max_length=1000)
    translation: list[Number] = Field([], max_length=1000)
    undo: bool = False
    stamp: Name
    offset: Number = 0


@router.get("")
def texts(editor: Editor, to: Name = "", offset: Number = 0) -> Response:
    workspace = editor.site.workspace
    sides = workspace.translations()
    code = to or next(iter(sides), "")
    found = alignment_summaries(workspace, code) if code else []
    values = {"sides": sides, "code": code, "offset": offset, "limit": ROWS, "total": len(found)}
    return page(editor, "admin/translations", texts=found[offset : offset + ROWS], **values)


@router.post("")
def add(
    editor: Editor,
    code: Annotated[Name, Form()],
    originals: list[UploadFile],
    translations: list[UploadFile] | None = None,
    align: Annotated[Name, Form()] = "auto",
) -> Response:
    sides = (
        {file.filename: file.file.read() for file in files if file.filename}
        for files in (originals, translations or ())
    )
    site = editor.site
    step = pair_step(site.workspace, site.jobs.taken(), code, next(sides), next(sides), align)
    return start_job(editor, step, Build())


@router.get("/{code}/{text}")
def alignment(
    editor: Editor, code: str, text: PathNumber, offset: Number = 0, at: Number | None = None
) -> Response:
    """``at`` is a token's position in the text, and chooses the page that has its row."""
    found = _translations(editor).alignment(text, code)
    current = None if at is None else found.row_at(at)
    offset = offset if current is None else current - current % ROWS
    later = enumerate(found.rows[offset + ROWS :], offset + ROWS)
    doubt = next((number for number, row in later if row.is_doubtful), None)
    values = {"offset": offset, "limit": ROWS, "current": current, "doubt": doubt}
    other = Language(found.language)
    return page(editor, "admin/alignment", found=found, other=other, **values)


@router.post("/{code}/{text}")
def mend(
    editor: Editor, code: str, text: PathNumber, form: Annotated[MendForm, Form()]
) -> Response:
    translations = _translations(editor)
    if form.undo:
        translations.undo(text, code, stamp=form.stamp)
    else:
        translations.mend(text, code, form.original, form.translation, stamp=form.stamp)
    answer = redirect(editor, f"/desk/translations/{code}/{text}", offset=form.offset or None)
    chosen = [f"#o{n}" for n in form.original] + [f"#t{n}" for n in form.translation]
    answer.headers["Location"] += "".join(chosen[:1])
    return answer


def _translations(editor: Caller) -> Translations:
    return Translations(editor.site.workspace, editor.editor)
