"""The metadata of texts."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field

from corpusmith.metadata.service import last_edit
from corpusmith.rights.service.views import view_of
from corpusmith.web.access import Editor
from corpusmith.web.admin.forms import metadata_for
from corpusmith.web.api.schemas import Rows, Text
from corpusmith.web.corpus_reader import CorpusReader, Reading
from corpusmith.web.errors import RefusalError
from corpusmith.web.parameters import Filtered, Name, Number, PathNumber
from corpusmith.web.parameters import Rows as Limit

router = APIRouter()


class Choice(Filtered):
    offset: Number = Field(0, description="How many texts to skip.")
    limit: Limit = 50


class Edit(BaseModel):
    fields: dict[Name, Annotated[str, Field(max_length=100_000)] | None] = Field(
        description="An empty value clears a field; null goes back to what the text itself says."
    )
    seen: Number = Field(description="As it came with the text. A newer change gives status 409.")


@router.get("/texts")
def texts(reader: Reading, choice: Annotated[Choice, Query()]) -> Rows[Text]:
    """The texts that can be searched, with their fields."""
    caller = reader.caller
    chosen = set(view_of(caller.site.workspace, caller.audience, choice.conditions).texts())
    numbers = [number for number in reader.profile.texts if number in chosen]
    page = numbers[choice.offset : choice.offset + choice.limit]
    return Rows(total=len(numbers), rows=[_described(reader, number) for number in page])


@router.get("/texts/{text}")
def text(reader: Reading, text: PathNumber) -> Text:
    """One text's fields."""
    _check(reader, text)
    return _described(reader, text)


@router.patch("/texts/{text}")
def edit_text(editor: Editor, reader: Reading, text: PathNumber, edit: Edit) -> Text:
    """Change a text's fields. For editors; the edit is logged and can be undone."""
    _check(reader, text)
    metadata_for(editor).set(edit.fields, texts=[text], seen=edit.seen)
    return _described(reader, text)


def _check(reader: CorpusReader, text: int) -> None:
    if text not in reader.profile.texts:
        raise RefusalError(404, f"There is no text {text}.")


def _described(reader: CorpusReader, text: int) -> Text:
    caller, workspace = reader.caller, reader.caller.site.workspace
    # Before the fields: an edit between the two must count as unseen.
    seen = last_edit(workspace) if caller.editor else None
    view = view_of(workspace, caller.audience)
    rights = view.rights_of(text)
    return Text(
        text=text,
        fields=dict(view.fields_of(text)),
        rights=rights.status.value,
        conditions=list(rights.conditions),
        seen=seen,
    )
