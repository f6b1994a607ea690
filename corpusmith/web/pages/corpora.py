"""One query in several corpora of a library, with their rates side by side."""

from functools import partial
from itertools import chain
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from corpusmith.core.errors import UsageError
from corpusmith.query.hits import Hits
from corpusmith.query.statistics.comparison import Compared, compare, comparison_table
from corpusmith.web.corpus_reader import Reading
from corpusmith.web.downloads import TABLE_FORMATS, table_download
from corpusmith.web.errors import problem_of
from corpusmith.web.pages.searchform import search_page
from corpusmith.web.parameters import MOST_CORPORA, AcrossCorpora, Part, Search

router = APIRouter()


@router.get("/corpora")
def across_corpora(
    request: Request, reader: Reading, asked: Annotated[AcrossCorpora, Query()]
) -> Response:
    """A part is chosen by this corpus's fields, so the others are searched whole."""
    caller, own = reader.caller, reader.caller.site
    others = {name: site for name, site in caller.corpora().items() if name != own.name}
    language = own.workspace.language.base
    alike = [name for name, site in others.items() if site.workspace.language.base == language]
    is_chosen = asked.corpus or asked.chosen
    chosen = list(dict.fromkeys(asked.corpus if is_chosen else (alike or others)))[:MOST_CORPORA]
    whole = asked.model_copy(update=Part(subcorpus="").model_dump())

    def search_in(name: str) -> Hits:
        return reader.in_corpus(name).search(whole)

    def find() -> list[Compared] | None:
        if unknown := [name for name in chosen if name not in others]:
            raise UsageError(f'There is no other corpus "{unknown[0]}".')
        if not asked.q.strip():
            return None
        searches = {name: partial(search_in, name) for name in chosen}
        return compare({own.name: partial(reader.search, asked), **searches}, reader.limits)

    if (format := request.query_params.get("format")) in TABLE_FORMATS and (found := find()):
        heading, rows = comparison_table(found)
        return table_download(caller, f"corpora.{format}", chain([heading], rows), len(rows))
    return search_page(
        reader,
        "search/corpora",
        asked,
        find,
        others=others,
        chosen=chosen,
        elsewhere=whole.given(Search),
        cause_of=lambda error: problem_of(error, bool(caller.editor)).cause,
    )
