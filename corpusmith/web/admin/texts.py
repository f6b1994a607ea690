"""The table of texts, edits of one text or of many, and subcorpora."""

from collections.abc import Mapping
from typing import Annotated, Literal

from fastapi import APIRouter, Form, Query, Response
from pydantic import BaseModel

from corpusmith.core.errors import ConflictError, UsageError
from corpusmith.metadata.records import Listing
from corpusmith.metadata.service import describe_edits, last_edit, text_fields
from corpusmith.query.service.searcher import definitions
from corpusmith.query.service.subcorpora import define_subcorpus, remove_subcorpus
from corpusmith.rights.service.admin import set_column
from corpusmith.web.access import Caller, Editor
from corpusmith.web.admin.forms import StatusForm, Value, metadata_for, rights_for, saved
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


class TableParameters(Choice):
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
def table(editor: Editor, asked: Annotated[TableParameters, Query()]) -> Response:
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
        fields=metadata_for(editor).fields(),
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
    edit = set_column(
        editor.site.workspace, editor.editor, texts, form.field, form.value, form.seen
    )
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
        edit = metadata_for(editor).set(typed, texts=[text], seen=form.seen) if typed else None
    except (UsageError, ConflictError) as error:
        # After a conflict the editor has been told, and saving again overwrites knowingly.
        seen = form.seen if isinstance(error, UsageError) else None
        return _text_page(editor, text, typed, problem_of(error, True), seen=seen)
    return saved(editor, f"/desk/texts/{text}", edit)


@router.post("/texts/{text}/rights")
def decide(editor: Editor, text: PathNumber, form: Annotated[StatusForm, Form()]) -> Response:
    decided = rights_for(editor).set(texts=[text], **form.terms())
    return saved(editor, f"/desk/texts/{text}", decided.edit)


class SubcorpusForm(Filtered):
    name: Name
    remove: bool = False


@router.post("/subcorpora")
def subcorpus(editor: Editor, form: Annotated[SubcorpusForm, Form()]) -> Response:
    workspace, name = editor.site.workspace, form.name.strip()
    if form.remove:
        remove_subcorpus(workspace, name)
    elif name in definitions(workspace):
        raise ConflictError(f'There is a subcorpus "{name}" already. Remove it, or name this anew.')
    else:
        define_subcorpus(workspace, name, form.conditions)
    return redirect(editor, "/desk", where=form.where)


def _listing(editor: Caller, asked: Choice, limit: int | None) -> Listing:
    return metadata_for(editor).table(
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
    workspace, metadata = editor.site.workspace, metadata_for(editor)
    latest, stored = last_edit(workspace), text_fields(workspace, text)
    if stored is None:
        raise RefusalError(404, f"There is no text {text}.")
    return page(
        editor,
        "admin/text",
        problem,
        text=text,
        stored=stored,
        typed=typed,
        fields=metadata.fields(),
        rights=rights_for(editor).of(text),
        history=describe_edits(workspace, metadata.history(text=text, limit=20)),
        seen=latest if seen is None else seen,
        edit=edit,
    )
