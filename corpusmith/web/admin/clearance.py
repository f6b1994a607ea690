"""The clearance board, and each holder's status, contacts, letters and declarations."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Form, Response, UploadFile

from corpusmith.core.errors import UsageError
from corpusmith.metadata.history import Edit, latest_edit
from corpusmith.rights.holders import DETAILS, Holder
from corpusmith.rights.service.permissions import Permissions
from corpusmith.rights.service.views import owner_metadata
from corpusmith.web.access import Caller, Editor
from corpusmith.web.admin.forms import Decision, Value, saved
from corpusmith.web.errors import RefusalError
from corpusmith.web.parameters import Filtered, Name, Number, Parameters
from corpusmith.web.rendering import attachment, page, redirect

router = APIRouter(prefix="/clearance")


class Covering(Filtered):
    name: Name
    remove: bool = False


class Details(Parameters):
    name: Name
    person: Value = ""
    email: Value = ""
    phone: Value = ""
    address: Value = ""
    notes: Value = ""
    seen: Number


class Contact(Parameters):
    day: date | None = None
    reply: bool = False
    note: Value = ""


@router.get("")
def board(editor: Editor, edit: Number | None = None) -> Response:
    return page(editor, "admin/clearance", board=_rights(editor).board(), edit=edit)


@router.post("")
def cover(editor: Editor, form: Annotated[Covering, Form()]) -> Response:
    """Adds the holder too, if the name is new."""
    rights, conditions = _rights(editor), form.conditions
    if form.remove:
        edit = rights.save_holder(form.name, uncover=conditions)
    else:
        edit = rights.save_holder(form.name, cover=conditions)
    return _back(editor, rights.holder(form.name).key, edit)


@router.get("/{key}")
def holder(editor: Editor, key: str, edit: Number | None = None) -> Response:
    seen = latest_edit(editor.site.workspace.store)
    _holder(editor, key)
    standing = next(each for each in _rights(editor).board().holders if each.holder.key == key)
    return page(editor, "admin/holder", standing=standing, details=DETAILS, seen=seen, edit=edit)


@router.post("/{key}")
def save_details(editor: Editor, key: str, form: Annotated[Details, Form()]) -> Response:
    found = _holder(editor, key)
    # A box has one line, and must not flatten an address that nobody has touched.
    details = {
        name: value
        for name, value in form.model_dump(exclude={"seen"}).items()
        if value.split() != found.details.get(name, "").split()
    }
    edit = _rights(editor).save_holder(found.name, details, seen=form.seen)
    return _back(editor, key, edit)


@router.post("/{key}/rights")
def decide(editor: Editor, key: str, form: Annotated[Decision, Form()]) -> Response:
    decided = _rights(editor).set(holder=_holder(editor, key).name, **form.terms())
    return _back(editor, key, decided.edit)


@router.post("/{key}/contacts")
def contact(editor: Editor, key: str, form: Annotated[Contact, Form()]) -> Response:
    edit = _rights(editor).contact(_holder(editor, key).name, **form.model_dump())
    return _back(editor, key, edit)


@router.get("/{key}/draft")
def draft(editor: Editor, key: str) -> Response:
    (letter,) = _rights(editor).letters(_holder(editor, key).name, draft=True)
    return _file(letter.file_name, letter.data)


@router.post("/{key}/letters")
def write(editor: Editor, key: str) -> Response:
    _rights(editor).letters(_holder(editor, key).name)
    edit = latest_edit(editor.site.workspace.store)
    return redirect(editor, f"/desk/clearance/{key}", edit=edit)


@router.post("/{key}/declarations")
def attach(editor: Editor, key: str, file: UploadFile) -> Response:
    if not file.filename:
        raise UsageError("Choose the file of the signed declaration.")
    edit = _rights(editor).attach(_holder(editor, key).name, file.filename, file.file.read())
    return _back(editor, key, edit)


@router.get("/{key}/papers/{digest}")
def paper(editor: Editor, key: str, digest: str) -> Response:
    found = _holder(editor, key)
    names = {each.letter: f"{found.name} {each.date}.eml" for each in found.contacts}
    names |= {its_digest: name for name, its_digest in found.declarations.items()}
    if digest not in names:
        raise RefusalError(404, "The holder has no such letter or declaration.")
    return _file(names[digest], _rights(editor).attachment(digest))


def _rights(editor: Caller) -> Permissions:
    return Permissions(editor.site.workspace, editor.editor)


def _holder(editor: Caller, key: str) -> Holder:
    """Addresses have a holder's key, which outlasts a change of name."""
    if found := owner_metadata(editor.site.workspace).clearance.holders.get(key):
        return found
    raise RefusalError(404, "There is no such rights holder.")


def _back(editor: Caller, key: str, edit: Edit | None) -> Response:
    return saved(editor, f"/desk/clearance/{key}", edit)


def _file(name: str, data: bytes) -> Response:
    return Response(data, headers=attachment(name), media_type="application/octet-stream")
