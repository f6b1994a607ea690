"""The form for a corpus's settings."""

from collections.abc import Mapping
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from corpusmith.library.settings_form import SettingsError, offered_settings, save_settings
from corpusmith.web.access import Caller, Editor
from corpusmith.web.errors import problem_of
from corpusmith.web.parameters import Number
from corpusmith.web.rendering import page, redirect

_BEFORE = "before:"

router = APIRouter(prefix="/settings")


async def _edited(request: Request) -> dict[str, str]:
    """Only the boxes that were changed, so that an old page undoes nobody else's work."""
    form = await request.form()

    def lines(name: str) -> list[str]:
        return [line for value in form.getlist(name) for line in str(value).splitlines()]

    names = [name.removeprefix(_BEFORE) for name in form if name.startswith(_BEFORE)]
    return {name: "\n".join(lines(name)) for name in names if lines(name) != lines(_BEFORE + name)}


@router.get("")
def settings_form(editor: Editor, saved: Number | None = None) -> Response:
    return _form(editor, {}, saved=saved)


@router.post("")
def save(editor: Editor, edited: Annotated[dict[str, str], Depends(_edited)]) -> Response:
    try:
        changed = save_settings(editor.site.workspace, edited)
    except SettingsError as error:
        return _form(editor, edited, error)
    return redirect(editor, "/desk/settings", saved=len(changed))


def _form(
    editor: Caller,
    edited: Mapping[str, str],
    error: SettingsError | None = None,
    saved: int | None = None,
) -> Response:
    return page(
        editor,
        "admin/settings",
        problem_of(error, True) if error else None,
        groups=offered_settings(editor.site.workspace),
        edited=edited,
        faults=error.faults if error else {},
        saved=saved,
    )
