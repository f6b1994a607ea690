"""The page of words that are used alike. With ``format``, it answers with a file."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from corpusmith.web.corpus_reader import Reading
from corpusmith.web.downloads import TABLE_FORMATS, check_rows, table_download
from corpusmith.web.pages.searchform import search_page
from corpusmith.web.similar_words import SimilarWords, similar_words

router = APIRouter()


@router.get("/thesaurus")
def thesaurus(
    request: Request, reader: Reading, asked: Annotated[SimilarWords, Query()]
) -> Response:
    if (format := request.query_params.get("format")) in TABLE_FORMATS and asked.word.strip():
        found = similar_words(reader, asked)
        check_rows(reader, len(found))
        rows: list[list[object]] = [["word", "value", "score", "count", "contexts", "query"]]
        for row in found:
            shared = "; ".join(context.name for context in row.contexts)
            rows.append([found.word, row.value, row.score, row.count, shared, row.query])
        return table_download(reader.caller, f"thesaurus.{format}", iter(rows), len(found))

    def find() -> object:
        return similar_words(reader, asked) if asked.word.strip() else None

    return search_page(reader, "words/thesaurus", asked, find)
