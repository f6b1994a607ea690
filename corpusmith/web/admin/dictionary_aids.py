"""The dictionary desk's pages of good examples and of terms."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field

from corpusmith.core.view import Audience
from corpusmith.query.selection import Selection
from corpusmith.query.statistics.examples import GoodExamples
from corpusmith.query.statistics.table import Table, heading, records
from corpusmith.query.statistics.terms import Term
from corpusmith.web.corpus_reader import CorpusReader, Reading
from corpusmith.web.downloads import TABLE_FORMATS, table_download
from corpusmith.web.pages.searchform import search_page
from corpusmith.web.parameters import LARGEST, Listed, Name, Part, QueryText, Rows

router = APIRouter(prefix="/dictionary")


class ExampleChoice(Part):
    word: QueryText = ""
    upos: Name = ""
    cleared: bool = False
    limit: Rows = 10


class TermChoice(Listed, Part):
    reference: Name = ""
    longest: int = 4
    min_count: Annotated[int, Field(ge=1, le=LARGEST)] = 3


@router.get("/examples")
def examples(reader: Reading, asked: Annotated[ExampleChoice, Query()]) -> Response:
    def find() -> GoodExamples | None:
        if not asked.word.strip():
            return None
        return _texts(reader, asked).examples(
            asked.word, upos=asked.upos or None, limit=asked.limit, limits=reader.limits
        )

    return search_page(reader, "admin/examples", asked, find)


@router.get("/terms")
def terms(request: Request, reader: Reading, asked: Annotated[TermChoice, Query()]) -> Response:
    def find(**changes: Any) -> Table[Term]:
        reference = reader.select(Part(subcorpus=asked.reference)) if asked.reference else None
        options = asked.model_dump(include={"longest", "min_count", *Listed.model_fields})
        return reader.select(asked).terms(reference, limits=reader.limits, **options | changes)

    is_asked = bool(asked.given(Part) or asked.reference)
    if is_asked and (format := request.query_params.get("format")) in TABLE_FORMATS:
        table = find(offset=0, limit=None)
        rows: list[list[object]] = [[*heading(table)], *records(table)]
        return table_download(reader.caller, f"terms.{format}", iter(rows), len(table))
    there = asked.given(Part, rest=not asked.rest or None)
    if asked.reference:
        there = {"subcorpus": asked.reference}
    return search_page(
        reader, "admin/terms", asked, find if is_asked else lambda: None, there=there
    )


def _texts(reader: CorpusReader, asked: ExampleChoice) -> Selection:
    if not asked.cleared:
        return reader.select(asked)
    searcher = reader.caller.site.searcher
    selection = searcher.select(Audience.RELEASE, asked.conditions, asked.subcorpus or None)
    return selection.rest() if asked.rest else selection
