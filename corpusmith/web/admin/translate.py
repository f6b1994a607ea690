"""Drafting a translation. It is for editors, since the memory shows whole sentences."""

from typing import Annotated

from fastapi import APIRouter, Form, Response

from corpusmith.core.errors import UsageError
from corpusmith.parallel.service.translating import directions, translator_for
from corpusmith.parallel.translation.translator import LONGEST_TEXT, Draft
from corpusmith.web.access import Caller, Editor
from corpusmith.web.rendering import results_page

router = APIRouter(prefix="/translate")


@router.get("")
def translation_form(editor: Editor) -> Response:
    return _page(editor, "", "")


@router.post("")
def translate(
    editor: Editor, direction: Annotated[str, Form()] = "", text: Annotated[str, Form()] = ""
) -> Response:
    return _page(editor, direction, text)


def _page(editor: Caller, direction: str, text: str) -> Response:
    workspace = editor.site.workspace
    offered = {f"{pair[0].code} {pair[1].code}": pair for pair in directions(workspace)}
    direction = direction or next(iter(offered))

    def find() -> list[Draft]:
        if direction not in offered:
            raise UsageError("Choose the languages from the list.")
        if not text.strip():
            return []
        return translator_for(workspace, *offered[direction], editor.audience).translate(text)

    values = {"offered": offered, "direction": direction, "text": text, "longest": LONGEST_TEXT}
    return results_page(editor, "admin/translate", find, **values)
