"""Saved queries, the history of searches, and labels. A visitor's never reach the server."""

from typing import Annotated
from urllib.parse import parse_qs

from fastapi import APIRouter, Form, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field, ValidationError

from corpusmith.query.service.labels import Labels, label_keys, label_names, lines_query
from corpusmith.query.service.saved_queries import Queries, save_options
from corpusmith.web.access import Anyone, Caller, Editor
from corpusmith.web.concordance_view import View
from corpusmith.web.parameters import Name, Number
from corpusmith.web.rendering import page, redirect

Address = Annotated[str, Field(max_length=200_000)]

router = APIRouter()


class LabelForm(BaseModel):
    address: Address
    offset: Number = 0
    label: Name
    line: list[str] = []
    """The lines' keys; one value may hold several, with spaces between them."""
    remove: bool = False


def queries_of(editor: Caller) -> Queries:
    return Queries(editor.site.workspace, editor.site.searcher, editor.editor)


@router.get("/saved")
def saved(caller: Anyone) -> Response:
    if not caller.editor:
        return page(caller, "search/saved", saved=[], history=[], labels=[], lost=[])
    queries, labels = queries_of(caller), _labels_of(caller)
    counts = dict.fromkeys(label_names(caller.site.workspace), 0) | labels.counts()
    listed = [(name, count, lines_query(name)) for name, count in counts.items()]
    lists = {"saved": queries.saved(), "history": queries.history(), "lost": labels.lost()}
    return page(caller, "search/saved", labels=listed, **lists)


@router.post("/desk/queries")
def save(
    editor: Editor, name: Annotated[Name, Form()], address: Annotated[Address, Form()]
) -> Response:
    view = _view(address)
    save_options(queries_of(editor), name, view.given(q=view.q))
    return redirect(editor, "/saved")


@router.post("/desk/queries/remove")
def remove_query(editor: Editor, name: Annotated[Name, Form()]) -> Response:
    queries_of(editor).remove(name)
    return redirect(editor, "/saved")


@router.post("/desk/queries/clear")
def clear_history(editor: Editor) -> Response:
    queries_of(editor).clear_history()
    return redirect(editor, "/saved")


@router.post("/desk/labels")
def label(editor: Editor, form: Annotated[LabelForm, Form()]) -> Response:
    back = _view(form.address).given(offset=form.offset or None)
    label_keys(_labels_of(editor), form.label, " ".join(form.line).split(), remove=form.remove)
    return redirect(editor, "/", **back)


@router.post("/desk/labels/remove")
def remove_label(editor: Editor, label: Annotated[Name, Form()]) -> Response:
    _labels_of(editor).remove(label)
    return redirect(editor, "/saved")


def _labels_of(editor: Caller) -> Labels:
    return Labels(editor.site.workspace, editor.site.searcher, editor.editor)


def _view(address: str) -> View:
    lists = {name for name, field in View.model_fields.items() if isinstance(field.default, list)}
    given = {name: own if name in lists else own[-1] for name, own in parse_qs(address).items()}
    try:
        return View.model_validate(given)
    except ValidationError as error:
        raise RequestValidationError(error.errors()) from None
