"""The log of edits, and undoing one."""

from typing import Annotated

from fastapi import APIRouter, Form, Response

from corpusmith.metadata.history import describe_change, latest_edit
from corpusmith.metadata.service import Metadata
from corpusmith.web.access import Editor
from corpusmith.web.admin.forms import described, saved
from corpusmith.web.parameters import Number, PathNumber
from corpusmith.web.rendering import page

EDITS_A_PAGE = 30
CHANGES_A_PAGE = 200

router = APIRouter(prefix="/history")


@router.get("")
def history(editor: Editor, offset: Number = 0, edit: Number | None = None) -> Response:
    workspace = editor.site.workspace
    edits = Metadata(workspace).history(limit=EDITS_A_PAGE, offset=offset)
    paging = {"offset": offset, "limit": EDITS_A_PAGE, "total": latest_edit(workspace.store)}
    return page(editor, "admin/history", edits=described(editor, edits), edit=edit, **paging)


@router.get("/{number}")
def one_edit(editor: Editor, number: PathNumber, offset: Number = 0) -> Response:
    workspace = editor.site.workspace
    changes = Metadata(workspace).changes(number)
    shown = changes[offset : offset + CHANGES_A_PAGE]
    lines = [(change.cell.text, describe_change(workspace.store, change)) for change in shown]
    paging = {"offset": offset, "limit": CHANGES_A_PAGE, "total": len(changes)}
    return page(editor, "admin/edit", number=number, changes=lines, **paging)


@router.post("/{number}/undo")
def undo(editor: Editor, number: PathNumber, force: Annotated[bool, Form()] = False) -> Response:
    edit = Metadata(editor.site.workspace, editor.editor).undo(number, force=force)
    return saved(editor, "/desk/history", edit)
