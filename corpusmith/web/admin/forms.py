"""What the editors' forms for metadata and rights have in common."""

from datetime import date
from typing import Annotated, Any

from fastapi import Response
from pydantic import Field

from corpusmith.metadata.history import Edit
from corpusmith.metadata.service import Metadata
from corpusmith.rights.service.permissions import Permissions
from corpusmith.web.access import Caller
from corpusmith.web.parameters import Name, Number, Parameters
from corpusmith.web.rendering import redirect

Value = Annotated[str, Field(max_length=100_000)]


class StatusForm(Parameters):
    """A status, from a form that shows all of its conditions."""

    status: Name
    share: Annotated[float, Field(gt=0, le=100)] = 100
    concordance_only: bool = False
    anonymous: bool = False
    until: date | None = None
    licence: Name = ""
    seen: Number

    def terms(self) -> dict[str, Any]:
        given = self.model_dump(include=set(StatusForm.model_fields))
        return given | {"share": self.share / 100, "unconditional": True}


def saved(editor: Caller, path: str, edit: Edit | None, /, **parameters: object) -> Response:
    """Back to a page, which then offers to undo the edit. 0 stands for no change."""
    return redirect(editor, path, **parameters, edit=edit.number if edit else 0)


def metadata_for(editor: Caller) -> Metadata:
    """As ``corpus.metadata``, which requests cannot share: each logs under its own editor."""
    return Metadata(editor.site.workspace, editor.editor)


def rights_for(editor: Caller) -> Permissions:
    """As ``corpus.rights``, logging under the caller's name."""
    return Permissions(editor.site.workspace, editor.editor)
