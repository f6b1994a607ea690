"""Correcting tags: the most doubtful sentences, and a word's readings to choose among."""

from typing import Annotated

from fastapi import APIRouter, Form, Response
from pydantic import BaseModel, Json

from corpusmith.tagging.service.corrections.editor import (
    DOUBTFUL_BELOW,
    remove_correction,
    save_correction,
    sentence_at,
    show_sentence,
)
from corpusmith.tagging.service.corrections.suggestions import NoConfidenceError, doubtful_sentences
from corpusmith.text.conllu import UPOS
from corpusmith.web.access import Editor
from corpusmith.web.admin.forms import Value
from corpusmith.web.parameters import Name, Number, PathNumber
from corpusmith.web.rendering import page, redirect, results_page

router = APIRouter(prefix="/tags")


class CorrectionForm(BaseModel):
    """One of the offered readings, or else the values that were typed."""

    at: Number
    then: Number
    stamp: Name
    reading: Json[dict[str, str]] | None = None
    lemma: Value = ""
    upos: Value = ""
    feats: Value = ""


class GlossingForm(BaseModel):
    """A word's morphs and glosses, as they were offered or typed."""

    at: Number
    then: Number
    stamp: Name
    morphs: Value = ""
    gloss: Value = ""


@router.get("")
def queue(editor: Editor) -> Response:
    def find() -> object:
        try:
            return doubtful_sentences(editor.site.workspace)
        except NoConfidenceError:
            return None

    return results_page(editor, "admin/doubts", find)


@router.get("/{text}")
def sentence(
    editor: Editor,
    text: PathNumber,
    sentence: Number = 0,
    at: Number | None = None,
    saved: bool = False,
) -> Response:
    """``at`` is a token's position in the text; without it, the sentence's most doubtful one."""
    workspace = editor.site.workspace
    number = sentence if at is None else sentence_at(workspace, text, at)
    view = show_sentence(workspace, text, number)
    token = view.most_doubtful() if at is None else view.nearest(at)
    values = {"view": view, "token": token, "saved": saved, "tags": UPOS}
    return page(editor, "admin/sentence", doubtful_below=DOUBTFUL_BELOW, **values)


@router.post("/{text}")
def correct(editor: Editor, text: PathNumber, form: Annotated[CorrectionForm, Form()]) -> Response:
    values = form.reading or form.model_dump(include={"lemma", "upos", "feats"})
    workspace = editor.site.workspace
    save_correction(workspace, text, form.at, values, editor.editor, form.stamp)
    return redirect(editor, f"/desk/tags/{text}", at=form.then, saved=True)


@router.post("/{text}/gloss")
def gloss(editor: Editor, text: PathNumber, form: Annotated[GlossingForm, Form()]) -> Response:
    values = form.model_dump(include={"morphs", "gloss"})
    save_correction(editor.site.workspace, text, form.at, values, editor.editor, form.stamp)
    return redirect(editor, f"/desk/tags/{text}", at=form.then, saved=True)


@router.post("/{text}/remove")
def remove(
    editor: Editor,
    text: PathNumber,
    at: Annotated[Number, Form()],
    correction: Annotated[Number, Form()],
) -> Response:
    remove_correction(editor.site.workspace, correction)
    return redirect(editor, f"/desk/tags/{text}", at=at, saved=True)
