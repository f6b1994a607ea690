"""Correcting tags: the most doubtful sentences, and a word's readings to choose among."""

from bisect import bisect_right
from typing import Annotated

from fastapi import APIRouter, Form, Response
from pydantic import BaseModel, Json

from corpusmith.tagging.service import editor as tag_desk
from corpusmith.tagging.service.active_learning import doubtful_sentences
from corpusmith.tagging.service.editor import SentenceView, Token
from corpusmith.text.conllu import UPOS
from corpusmith.web.access import Caller, Editor
from corpusmith.web.admin.forms import Value
from corpusmith.web.parameters import Name, Number, PathNumber
from corpusmith.web.rendering import page, redirect, results_page

DOUBTFUL_BELOW = 0.75

router = APIRouter(prefix="/tags")


class Correction(BaseModel):
    """One of the offered readings, or else the values that were typed."""

    at: Number
    then: Number
    stamp: Name
    reading: Json[dict[str, str]] | None = None
    lemma: Value = ""
    upos: Value = ""
    feats: Value = ""


@router.get("")
def queue(editor: Editor) -> Response:
    return results_page(editor, "admin/doubts", lambda: doubtful_sentences(editor.site.workspace))


@router.get("/{text}")
def sentence(
    editor: Editor,
    text: PathNumber,
    sentence: Number = 0,
    at: Number | None = None,
    saved: bool = False,
) -> Response:
    """``at`` is a token's position in the text; without it, the sentence's most doubtful one."""
    number = sentence if at is None else _sentence_at(editor, text, at)
    view = tag_desk.show_sentence(editor.site.workspace, text, number)
    values = {"view": view, "token": _chosen(view, at), "saved": saved, "tags": UPOS}
    return page(editor, "admin/sentence", doubtful_below=DOUBTFUL_BELOW, **values)


@router.post("/{text}")
def correct(editor: Editor, text: PathNumber, form: Annotated[Correction, Form()]) -> Response:
    values = form.reading or form.model_dump(include={"lemma", "upos", "feats"})
    workspace = editor.site.workspace
    tag_desk.save_correction(workspace, text, form.at, values, editor.editor, form.stamp)
    return redirect(editor, f"/desk/tags/{text}", at=form.then, saved=True)


@router.post("/{text}/remove")
def remove(
    editor: Editor,
    text: PathNumber,
    at: Annotated[Number, Form()],
    correction: Annotated[Number, Form()],
) -> Response:
    tag_desk.remove_correction(editor.site.workspace, correction)
    return redirect(editor, f"/desk/tags/{text}", at=at, saved=True)


def _sentence_at(editor: Caller, text: int, position: int) -> int:
    document = editor.site.workspace.texts.document(text)
    starts = [start for start, _ in document.sentences()] if document else []
    return max(bisect_right(starts, position) - 1, 0)


def _chosen(view: SentenceView, at: int | None) -> Token:
    if at is not None:
        return min(view.tokens, key=lambda token: abs(token.position - at))
    return min(view.tokens, key=lambda token: 1 if token.confidence is None else token.confidence)
