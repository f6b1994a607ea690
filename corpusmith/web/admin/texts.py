"""The table of texts, edits of one text or of many, and subcorpora."""

from collections.abc import Mapping
from typing import Annotated, Literal

from fastapi import APIRouter, Form, Query, Response
from pydantic import BaseModel

from corpusmith.core.errors import ConflictError, UsageError
from corpusmith.metadata.history import latest_edit
from corpusmith.metadata.records import Listing
from corpusmith.metadata.service import Metadata
from corpusmith.query.service.searcher import definitions
from corpusmith.query.service.subcorpora import define_subcorpus, remove_subcorpus
from corpusmith.rights.service.permissions import Permissions
from corpusmith.rights.service.views import owner_metadata
from corpusmith.web.access import Caller, Editor
from corpusmith.web.admin.forms import Decision, Value, described, saved
from corpusmith.web.errors import Problem, RefusalError, problem_of
from corpusmith.web.parameters import Filtered, Name, Number, PathNumber
from corpusmith.web.rendering import page, redirect, results_page

ROWS_A_PAGE = 50

router = APIRouter()


class Choice(Filtered):
    search: Name = ""
    sort: Name = ""
    descending: bool = False
    offset: Number = 0


class Browsing(Choice):
    field: Name = ""
    value: Value = ""
    """With ``field``, a condition to add to ``where``."""
    edit: Number | None = None


class BulkEdit(Choice):
    scope: Literal["ticked", "matching"] = "ticked"
    text: tuple[Number, ...] = ()
    total: Number
    field: Name
    value: Value = ""
    seen: Number


class TextEdit(BaseModel):
    """For each field of the form, its name, and its value now and when the form was made."""

    names: list[Name]
    values: list[Value]
    shown: list[Value]
    seen: Number


@router.get("")
def table(editor: Editor, asked: Annotated[Browsing, Query()]) -> Response:
    if asked.field:
        where = [*asked.where, f"{asked.field}={asked.value.strip()}"]
        return redirect(editor, "/desk", **asked.given(Choice, where=where, offset=None))
    return results_page(
        editor,
        "admin/texts",
        lambda: _listing(editor, asked, ROWS_A_PAGE),
        asked=asked,
        choice=asked.given(Choice),
        limit=ROWS_A_PAGE,
        fields=_metadata(editor).fields(),
        subcorpora=definitions(editor.site.workspace),
        edit=asked.edit,
    )


@router.post("")
def edit_many(editor: Editor, form: Annotated[BulkEdit, Form()]) -> Response:
    texts = list(form.text)
    if form.scope == "matching":
        texts = [row.text for row in _listing(editor, form, None).rows]
        if len(texts) != form.total:
            raise ConflictError(
                f"{len(texts):,} texts match now, not {form.total:,}. Look at them again."
            )
    if not texts:
        raise UsageError("Tick the texts to change, or choose all that match.")
    rights = Permissions(editor.site.workspace, editor.editor)
    if form.field == "rights":
        edit = rights.set(form.value, texts=texts, seen=form.seen).edit
    elif form.field == "holder":
        edit = rights.save_holder(form.value, texts=texts, seen=form.seen)
    else:
        edit = _metadata(editor).set({form.field: form.value}, texts=texts, seen=form.seen)
    return saved(editor, "/desk", edit, **form.given(Choice))


@router.get("/texts/{text}")
def one_text(editor: Editor, text: PathNumber, edit: Number | None = None) -> Response:
    return _text_page(editor, text, {}, edit=edit)


@router.post("/texts/{text}")
def edit_text(editor: Editor, text: PathNumber, form: Annotated[TextEdit, Form()]) -> Response:
    # Only what was typed is saved, so two editors can work on different fields of one text.
    typed = {
        name: value
        for name, value, shown in zip(form.names, form.values, form.shown, strict=False)
        if value.split() != shown.split()
    }
    try:
        edit = _metadata(editor).set(typed, texts=[text], seen=form.seen) if typed else None
    except (UsageError, ConflictError) as error:
        # After a conflict the editor has been told, and saving again overwrites knowingly.
        seen = form.seen if isinstance(error, UsageError) else None
        return _text_page(editor, text, typed, problem_of(error, True), seen=seen)
    return saved(editor, f"/desk/texts/{text}", edit)


@router.post("/texts/{text}/rights")
def decide(editor: Editor, text: PathNumber, form: Annotated[Decision, Form()]) -> Response:
    decided = Permissions(editor.site.workspace, editor.editor).set(texts=[text], **form.terms())
    return saved(editor, f"/desk/texts/{text}", decided.edit)


class Naming(Filtered):
    name: Name
    remove: bool = False


@router.post("/subcorpora")
def subcorpus(editor: Editor, form: Annotated[Naming, Form()]) -> Response:
    workspace, name = editor.site.workspace, form.name.strip()
    if form.remove:
        remove_subcorpus(workspace, name)
    elif name in definitions(workspace):
        raise ConflictError(f'There is a subcorpus "{name}" already. Remove it, or name this anew.')
    else:
        define_subcorpus(workspace, name, form.conditions)
    return redirect(editor, "/desk", where=form.where)


def _metadata(editor: Caller) -> Metadata:
    return Metadata(editor.site.workspace, editor.editor)


def _listing(editor: Caller, asked: Choice, limit: int | None) -> Listing:
    return _metadata(editor).table(
        where=asked.conditions,
        search=asked.search.strip(),
        sort=asked.sort,
        descending=asked.descending,
        offset=asked.offset if limit else 0,
        limit=limit,
    )


def _text_page(
    editor: Caller,
    text: int,
    typed: Mapping[str, str],
    problem: Problem | None = None,
    *,
    edit: int | None = None,
    seen: int | None = None,
) -> Response:
    workspace, metadata = editor.site.workspace, _metadata(editor)
    latest, sight = latest_edit(workspace.store), owner_metadata(workspace)
    if text not in sight.texts:
        raise RefusalError(404, f"There is no text {text}.")
    return page(
        editor,
        "admin/text",
        problem,
        text=text,
        stored=sight.row(text),
        typed=typed,
        fields=metadata.fields(),
        rights=sight.clearance.of(text),
        history=described(editor, metadata.history(text=text, limit=20)),
        seen=latest if seen is None else seen,
        edit=edit,
    )
