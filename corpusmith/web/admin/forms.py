"""What the desk's forms have in common."""

from collections.abc import Iterable
from datetime import date
from typing import Annotated, Any

from fastapi import Response
from pydantic import Field

from corpusmith.metadata.history import Edit, changes_of, describe_change
from corpusmith.web.access import Caller
from corpusmith.web.parameters import Name, Number, Parameters
from corpusmith.web.rendering import redirect

Value = Annotated[str, Field(max_length=100_000)]


class Decision(Parameters):
    """A status, from a form that shows all of its conditions."""

    status: Name
    share: Annotated[float, Field(gt=0, le=100)] = 100
    concordance_only: bool = False
    anonymous: bool = False
    until: date | None = None
    licence: Name = ""
    seen: Number

    def terms(self) -> dict[str, Any]:
        given = self.model_dump(include=set(Decision.model_fields))
        return given | {"share": self.share / 100, "unconditional": True}


def saved(editor: Caller, path: str, edit: Edit | None, /, **parameters: object) -> Response:
    """Back to a page, which then offers to undo the edit. 0 stands for no change."""
    return redirect(editor, path, **parameters, edit=edit.number if edit else 0)


def described(editor: Caller, edits: Iterable[Edit]) -> list[tuple[Edit, str]]:
    """Each edit with its first change, in words."""
    store = editor.site.workspace.store
    return [
        (edit, "".join(describe_change(store, one) for one in changes_of(store, edit.number, 1)))
        for edit in edits
    ]
