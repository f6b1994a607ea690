"""The log of edits, and undoing one."""

from typing import Annotated

from fastapi import APIRouter, Form, Response

from corpusmith.metadata.service import describe_changes, describe_edits, last_edit
from corpusmith.tagging.service.corrections.latest import latest_corrections
from corpusmith.web.access import Editor
from corpusmith.web.admin.forms import metadata_for, saved
from corpusmith.web.parameters import Number, PathNumber
from corpusmith.web.rendering import page

EDITS_A_PAGE = 30
CHANGES_A_PAGE = 200

router = APIRouter(prefix="/history")


@router.get("")
def history(editor: Editor, offset: Number = 0, edit: Number | None = None) -> Response:
    workspace = editor.site.workspace
    edits = metadata_for(editor).history(limit=EDITS_A_PAGE, offset=offset)
    paging = {"offset": offset, "limit": EDITS_A_PAGE, "total": last_edit(workspace)}
    corrections = [] if offset else latest_corrections(workspace, EDITS_A_PAGE)
    logs = {"edits": describe_edits(workspace, edits), "corrections": corrections}
    return page(editor, "admin/history", edit=edit, **logs, **paging)


@router.get("/{number}")
def one_edit(editor: Editor, number: PathNumber, offset: Number = 0) -> Response:
    workspace = editor.site.workspace
    changes = metadata_for(editor).changes(number)
    shown = changes[offset : offset + CHANGES_A_PAGE]
    texts = [change.cell.text for change in shown]
    lines = list(zip(texts, describe_changes(workspace, shown), strict=True))
    paging = {"offset": offset, "limit": CHANGES_A_PAGE, "total": len(changes)}
    return page(editor, "admin/edit", number=number, changes=lines, **paging)


@router.post("/{number}/undo")
def undo(editor: Editor, number: PathNumber, force: Annotated[bool, Form()] = False) -> Response:
    edit = metadata_for(editor).undo(number, force=force)
    return saved(editor, "/desk/history", edit)
