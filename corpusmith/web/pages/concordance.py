"""The search page, one hit in a wider context, the download of all hits, and recordings."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import FileResponse

from corpusmith.query.concordance.formats import as_record, summary, table_rows
from corpusmith.query.concordance.interlinear import Interlinear
from corpusmith.query.concordance.lines import Line, sentence_context
from corpusmith.query.service.reader import ShownHits
from corpusmith.query.service.saved_queries import note_search
from corpusmith.rights.service.recordings import MEDIA_TYPES, Recordings
from corpusmith.tagging.service.corrections.store import pending_texts
from corpusmith.web import kwic
from corpusmith.web.access import Anyone
from corpusmith.web.concordance_view import View
from corpusmith.web.corpus_reader import CorpusReader, Reading
from corpusmith.web.downloads import chart_download, table_download
from corpusmith.web.errors import RefusalError
from corpusmith.web.pages.saved import queries_of
from corpusmith.web.pages.searchform import search_page
from corpusmith.web.parameters import Number, PathNumber
from corpusmith.web.rendering import download, page

WIDE_CONTEXT = 80

router = APIRouter()


class Download(View):
    format: Literal["csv", "xlsx", "jsonl"] = "csv"


@dataclass(frozen=True)
class Page:
    shown: ShownHits
    rows: list[kwic.KwicRow]
    summary: tuple[str, str]
    labels: Mapping[str, int]
    examples: list[Interlinear]
    """One for each row, in the interlinear view."""


@router.api_route("/", methods=["GET", "HEAD"])
def search(reader: Reading, asked: Annotated[View, Query()]) -> Response:
    caller = reader.caller

    def find() -> Page | None:
        if not asked.q.strip():
            return None
        shown = reader.concordance(asked)
        lines = _lines(reader, shown, asked, asked.offset, asked.offset + asked.limit)
        rows = list(kwic.rows(caller, lines, asked.show, under_all=asked.under == "all"))
        if caller.editor:
            note_search(queries_of(caller), asked.given(offset=None), shown.total)
        is_interlinear = asked.mode == "interlinear" and reader.profile.is_interlinear
        numbers = range(asked.offset, asked.offset + len(rows)) if is_interlinear else ()
        examples = [reader.service.interlinear(shown, number) for number in numbers]
        return Page(shown, rows, summary(shown.found), shown.hits.label_counts(), examples)

    is_waiting = bool(caller.editor and pending_texts(caller.site.workspace.store))
    return search_page(reader, "search/concordance", asked, find, is_waiting=is_waiting)


@router.get("/hit")
def hit(request: Request, reader: Reading, asked: Annotated[View, Query()]) -> Response:
    """A hit is named by its search and its place there, so this shows no text that is not a hit."""
    shown = reader.concordance(asked)
    lines = reader.service.lines(shown, asked.offset, asked.offset + 1, WIDE_CONTEXT)
    if (row := next(kwic.rows(reader.caller, lines), None)) is None:
        raise RefusalError(404, "The search does not have this many hits.")
    if request.query_params.get("format") == "svg":
        return chart_download("tree", reader.service.tree(shown, asked.offset).to_svg())
    tree = reader.service.tree(shown, asked.offset) if reader.profile.has_trees else None
    is_interlinear = reader.profile.is_interlinear
    example = reader.service.interlinear(shown, asked.offset) if is_interlinear else None
    return page(reader.caller, "search/hit", asked=asked, row=row, tree=tree, example=example)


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
    lines, whole = _lines(reader, shown, asked, 0, None), reader.profile.whole
    if asked.format == "jsonl":
        records = (json.dumps(as_record(line), ensure_ascii=False) for line in lines)
        return download(caller, "hits.jsonl", records)
    has_labels = bool(shown.hits.label_counts())
    rows = table_rows(
        lines,
        whole.attributes,
        whole.structures,
        asked.refs,
        with_labels=has_labels,
        translations=list(whole.translations),
    )
    return table_download(caller, f"hits.{asked.format}", rows, len(shown.hits))


@router.get("/audio/{text}")
def audio(caller: Anyone, text: PathNumber, at: Number | None = None) -> Response:
    """``at`` is a token's place in the text, for a sentence that has a recording of its own."""
    recordings = Recordings(caller.site.workspace, caller.audience)
    if (
        path := recordings.of_text(text) if at is None else recordings.of_sentence(text, at)
    ) is None:
        raise RefusalError(404, "There is no such recording.")
    return FileResponse(path, media_type=MEDIA_TYPES[path.suffix.lower()])


def _lines(
    reader: CorpusReader, shown: ShownHits, asked: View, start: int, stop: int | None
) -> Iterator[Line]:
    """A sentence view keeps a context that names a structure, and else takes the sentence."""
    context = asked.context
    if asked.mode != "kwic" and isinstance(context, int):
        context = sentence_context(reader.profile.whole.structures)
    return reader.service.lines(shown, start, stop, context, asked.refs, asked.show)
