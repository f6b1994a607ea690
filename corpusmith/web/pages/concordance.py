"""The search page, one hit in a wider context, the download of all hits, and recordings."""

import json
from dataclasses import dataclass
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import FileResponse

from corpusmith.query.concordance_formats import as_record, table_rows
from corpusmith.query.service.reader import ShownHits
from corpusmith.rights.service.recordings import MEDIA_TYPES, recording
from corpusmith.text.tables import csv_lines
from corpusmith.web import kwic
from corpusmith.web.access import Anyone
from corpusmith.web.corpus_reader import Reading
from corpusmith.web.errors import RefusalError
from corpusmith.web.pages.searchform import search_page
from corpusmith.web.parameters import Concordance, Name, PathNumber
from corpusmith.web.rendering import download, page

WIDE_CONTEXT = 80

router = APIRouter()


class View(Concordance):
    show: Name = ""
    """An attribute to write beside the tokens of each hit."""


class Download(Concordance):
    format: Literal["csv", "jsonl"] = "csv"


@dataclass(frozen=True)
class Page:
    shown: ShownHits
    rows: list[kwic.KwicRow]


@router.api_route("/", methods=["GET", "HEAD"])
def search(reader: Reading, asked: Annotated[View, Query()]) -> Response:
    def find() -> Page | None:
        if not asked.q.strip():
            return None
        shown = reader.concordance(asked)
        lines = reader.service.lines(shown, asked.offset, asked.offset + asked.limit, asked.context)
        return Page(shown, list(kwic.rows(reader.caller, lines)))

    return search_page(reader, "search/concordance", asked, find)


@router.get("/hit")
def hit(reader: Reading, asked: Annotated[View, Query()]) -> Response:
    """A hit is named by its search and its place there, so this shows no text that is not a hit."""
    lines = reader.service.lines(
        reader.concordance(asked), asked.offset, asked.offset + 1, WIDE_CONTEXT
    )
    if (row := next(kwic.rows(reader.caller, lines), None)) is None:
        raise RefusalError(404, "The search does not have this many hits.")
    return page(reader.caller, "search/hit", asked=asked, row=row)


@router.get("/hits")
def all_hits(reader: Reading, asked: Annotated[Download, Query()]) -> Response:
    caller, shown = reader.caller, reader.concordance(asked, whole_nodes=True)
    most = reader.service.download_limit
    if most is not None and len(shown.hits) > most:
        raise RefusalError(
            422,
            f"A download has at most {most:,} hits, and this search has {len(shown.hits):,}. "
            "Take a sample, or search a part of the corpus.",
        )
    lines, whole = reader.service.lines(shown, 0, None, asked.context), reader.profile.whole
    if asked.format == "jsonl":
        records = (json.dumps(as_record(line), ensure_ascii=False) for line in lines)
        return download(caller, "hits.jsonl", records)
    rows = table_rows(lines, whole.attributes, whole.structures)
    return download(caller, "hits.csv", csv_lines(rows))


@router.get("/audio/{text}")
def audio(caller: Anyone, text: PathNumber) -> Response:
    if (path := recording(caller.site.workspace, caller.audience, text)) is None:
        raise RefusalError(404, "There is no such recording.")
    return FileResponse(path, media_type=MEDIA_TYPES[path.suffix.lower()])
