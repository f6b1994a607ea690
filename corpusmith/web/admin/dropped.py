"""The review of what builds have dropped, and keeping a text or a paragraph by hand."""

from collections import Counter
from itertools import groupby, islice
from operator import attrgetter
from typing import Annotated

from fastapi import APIRouter, Form, Response

from corpusmith.cleaning.keeping import paragraph_key
from corpusmith.cleaning.service.review import Review, can_keep
from corpusmith.core.fingerprint import fingerprint
from corpusmith.web.access import Caller, Editor
from corpusmith.web.admin.forms import Value
from corpusmith.web.errors import RefusalError
from corpusmith.web.parameters import Name, Number, Parameters, PathNumber
from corpusmith.web.rendering import page

DROPS_A_PAGE = 20
PARAGRAPHS_A_PAGE = 300

router = APIRouter(prefix="/dropped")


class Decision(Parameters):
    """With the page to come back to: the list, that of what is kept, or the text's own."""

    text: Number
    paragraph: Value | None = None
    undo: bool = False
    back: Name = "text"
    reason: Name = ""
    offset: Number = 0


@router.get("")
def dropped(editor: Editor, reason: Name = "", offset: Number = 0) -> Response:
    corpus = editor.site.corpus
    status = corpus.status()
    counts = Counter(status.dropped) + Counter(status.dropped_paragraphs)
    reason = reason or next(iter(counts), "")
    drops = islice(corpus.dropped(reason), offset, offset + DROPS_A_PAGE) if counts[reason] else ()
    samples = [(drop, corpus.dropped_text(drop)) for drop in list(drops)]
    paging = {"offset": offset, "limit": DROPS_A_PAGE, "total": counts[reason]}
    return _page(editor, "admin/dropped", reason=reason, samples=samples, status=status, **paging)


@router.get("/kept")
def kept_by_hand(editor: Editor, offset: Number = 0) -> Response:
    status = editor.site.corpus.status()
    return _page(editor, "admin/kept", reason="", status=status, offset=offset, limit=DROPS_A_PAGE)


@router.get("/{text}")
def in_its_source(
    editor: Editor, text: PathNumber, offset: Number = 0, at: Name = "", reason: Name = ""
) -> Response:
    """``at`` is the anchor of a paragraph, whose page is shown."""
    from corpusmith.cleaning.service.reviewed_text import (
        ReviewedParagraph,
        ReviewedText,
        reviewed_text,
    )

    workspace = editor.site.workspace
    if not (shown := reviewed_text(workspace, text)):
        raise RefusalError(404, "There is no such text. It may have been erased.")
    if at:
        found = (n for n, each in enumerate(shown.paragraphs) if _anchor(text, each.name) == at)
        offset = next(found, offset) // PARAGRAPHS_A_PAGE * PARAGRAPHS_A_PAGE
    original = reviewed_text(workspace, shown.original) if shown.original else None

    def runs_of(each: ReviewedText) -> list[list[ReviewedParagraph]]:
        paragraphs = each.paragraphs[offset : offset + PARAGRAPHS_A_PAGE]
        return [list(run) for _, run in groupby(paragraphs, attrgetter("is_menu"))]

    paging = {"offset": offset, "limit": PARAGRAPHS_A_PAGE, "total": len(shown.paragraphs)}
    return _page(
        editor,
        "admin/dropped_text",
        shown=shown,
        original=original,
        runs_of=runs_of,
        at=at,
        reason=reason,
        **paging,
    )


@router.post("")
def decide(editor: Editor, form: Annotated[Decision, Form()]) -> Response:
    review = Review(editor.site.workspace, editor.editor)
    if form.undo:
        review.undo(form.text, form.paragraph)
    else:
        review.keep(form.text, form.paragraph)
    pages = {"list": "/desk/dropped", "kept": "/desk/dropped/kept"}
    path = pages.get(form.back, f"/desk/dropped/{form.text}")
    anchor = _anchor(form.text, form.paragraph)
    at = None if form.back in pages else anchor
    address = editor.site.link(path, reason=form.reason, offset=form.offset or None, at=at)
    return Response(None, 303, {"Location": f"{address}#{anchor}"})


def _anchor(text: int, paragraph: str | None) -> str:
    """The same for a paragraph in a list, in its source and among the decisions."""
    if paragraph is None:
        return f"t{text}"
    return f"p{text}-{fingerprint(paragraph_key(paragraph))[:12]}"


def _page(editor: Caller, template: str, **values: object) -> Response:
    kept = editor.site.corpus.review.kept()
    return page(
        editor,
        template,
        kept=kept,
        decided={_anchor(each.text, each.paragraph): each for each in kept},
        anchor=_anchor,
        can_keep=can_keep,
        **values,
    )
