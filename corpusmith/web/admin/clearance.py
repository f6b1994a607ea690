"""The clearance board, and each holder's status, contacts, letters and declarations."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Form, Response, UploadFile

from corpusmith.core.errors import UsageError
from corpusmith.metadata.history import Edit
from corpusmith.metadata.service import last_edit
from corpusmith.rights.holders import DETAILS, Holder
from corpusmith.rights.service.admin import holder_by_key, holder_status
from corpusmith.web.access import Caller, Editor
from corpusmith.web.admin.forms import StatusForm, Value, rights_for, saved
from corpusmith.web.errors import RefusalError
from corpusmith.web.parameters import Filtered, Name, Number, Parameters
from corpusmith.web.rendering import attachment, page, redirect

router = APIRouter(prefix="/clearance")


class CoverForm(Filtered):
    name: Name
    remove: bool = False


class DetailsForm(Parameters):
    name: Name
    person: Value = ""
    email: Value = ""
    phone: Value = ""
    address: Value = ""
    notes: Value = ""
    seen: Number


class ContactForm(Parameters):
    day: date | None = None
    reply: bool = False
    note: Value = ""


@router.get("")
def board(editor: Editor, edit: Number | None = None) -> Response:
    return page(editor, "admin/clearance", board=rights_for(editor).board(), edit=edit)


@router.post("")
def cover(editor: Editor, form: Annotated[CoverForm, Form()]) -> Response:
    """Adds the holder too, if the name is new."""
    rights, conditions = rights_for(editor), form.conditions
    if form.remove:
        edit = rights.save_holder(form.name, uncover=conditions)
    else:
        edit = rights.save_holder(form.name, cover=conditions)
    return _to_holder_page(editor, rights.holder(form.name).key, edit)


@router.get("/{key}")
def holder(editor: Editor, key: str, edit: Number | None = None) -> Response:
    seen = last_edit(editor.site.workspace)
    entry = holder_status(rights_for(editor), _holder(editor, key))
    return page(editor, "admin/holder", entry=entry, details=DETAILS, seen=seen, edit=edit)


@router.post("/{key}")
def save_details(editor: Editor, key: str, form: Annotated[DetailsForm, Form()]) -> Response:
    found = _holder(editor, key)
    # A box has one line, and must not flatten an address that nobody has touched.
    details = {
        name: value
        for name, value in form.model_dump(exclude={"seen"}).items()
        if value.split() != found.details.get(name, "").split()
    }
    edit = rights_for(editor).save_holder(found.name, details, seen=form.seen)
    return _to_holder_page(editor, key, edit)


@router.post("/{key}/rights")
def decide(editor: Editor, key: str, form: Annotated[StatusForm, Form()]) -> Response:
    decided = rights_for(editor).set(holder=_holder(editor, key).name, **form.terms())
    return _to_holder_page(editor, key, decided.edit)


@router.post("/{key}/contacts")
def contact(editor: Editor, key: str, form: Annotated[ContactForm, Form()]) -> Response:
    edit = rights_for(editor).contact(_holder(editor, key).name, **form.model_dump())
    return _to_holder_page(editor, key, edit)


@router.get("/{key}/draft")
def draft(editor: Editor, key: str) -> Response:
    (letter,) = rights_for(editor).letters(_holder(editor, key).name, draft=True)
    return _file(letter.file_name, letter.data)


@router.post("/{key}/letters")
def write(editor: Editor, key: str) -> Response:
    rights_for(editor).letters(_holder(editor, key).name)
    edit = last_edit(editor.site.workspace)
    return redirect(editor, f"/desk/clearance/{key}", edit=edit)


@router.post("/{key}/declarations")
def attach(editor: Editor, key: str, file: UploadFile) -> Response:
    if not file.filename:
        raise UsageError("Choose the file of the signed declaration.")
    edit = rights_for(editor).attach(_holder(editor, key).name, file.filename, file.file.read())
    return _to_holder_page(editor, key, edit)


@router.get("/{key}/papers/{digest}")
def paper(editor: Editor, key: str, digest: str) -> Response:
    found = _holder(editor, key)
    names = {each.letter: f"{found.name} {each.date}.eml" for each in found.contacts}
    names |= {its_digest: name for name, its_digest in found.declarations.items()}
    if digest not in names:
        raise RefusalError(404, "The holder has no such letter or declaration.")
    return _file(names[digest], rights_for(editor).attachment(digest))


def _holder(editor: Caller, key: str) -> Holder:
    """Addresses have a holder's key, which outlasts a change of name."""
    if found := holder_by_key(editor.site.workspace, key):
        return found
    raise RefusalError(404, "There is no such rights holder.")


def _to_holder_page(editor: Caller, key: str, edit: Edit | None) -> Response:
    return saved(editor, f"/desk/clearance/{key}", edit)


def _file(name: str, data: bytes) -> Response:
    return Response(data, headers=attachment(name), media_type="application/octet-stream")
