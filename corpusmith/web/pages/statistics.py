"""The pages of the statistics. With ``format``, each answers with a file."""

from collections.abc import Callable, Mapping
from itertools import chain
from typing import Annotated, Any, TypeVar, cast

from fastapi import APIRouter, Query, Request, Response

from corpusmith.query.statistics.distribution import Timeline
from corpusmith.query.statistics.sketch_differences import difference_table
from corpusmith.query.statistics.sketches import sketch_table
from corpusmith.query.statistics.table import Table, heading, records
from corpusmith.web import parameters, statistics
from corpusmith.web.corpus_reader import CorpusReader, Reading
from corpusmith.web.downloads import TABLE_FORMATS, chart_download, check_rows, table_download
from corpusmith.web.pages.searchform import search_page
from corpusmith.web.pages.statistic_tables import LinkedTable, Linker
from corpusmith.web.parameters import Part

Asked = TypeVar("Asked", bound=parameters.Statistic | parameters.Distribution | parameters.OverTime)

_UNLINKED = ("tokens", "texts", "low", "high")

router = APIRouter()


@router.get("/frequencies")
def frequencies(
    request: Request, reader: Reading, asked: Annotated[parameters.Frequencies, Query()]
) -> Response:
    return _answer(request, reader, asked, statistics.frequencies)


@router.get("/ngrams")
def ngrams(
    request: Request, reader: Reading, asked: Annotated[parameters.Ngrams, Query()]
) -> Response:
    return _answer(request, reader, asked, statistics.ngrams)


@router.get("/collocations")
def collocations(
    request: Request, reader: Reading, asked: Annotated[parameters.Collocations, Query()]
) -> Response:
    links = {"frequency": _linker(reader, asked, "frequency_query")}
    return _answer(request, reader, asked, statistics.collocations, bool(asked.q.strip()), links)


@router.get("/translations")
def translations(
    request: Request, reader: Reading, asked: Annotated[parameters.Translations, Query()]
) -> Response:
    return _answer(request, reader, asked, statistics.translations, bool(asked.q.strip()))


@router.get("/keywords")
def keywords(
    request: Request, reader: Reading, asked: Annotated[parameters.Keywords, Query()]
) -> Response:
    there = _linker(reader.in_corpus(asked.reference_corpus), _reference(asked), "reference_query")
    links = dict.fromkeys(("reference_count", "reference_per_million"), there)
    is_asked = bool(
        asked.q.strip() or asked.given(Part) or asked.reference or asked.reference_corpus
    )
    return _answer(request, reader, asked, statistics.keywords, is_asked, links)


@router.get("/distribution")
def distribution(
    request: Request, reader: Reading, asked: Annotated[parameters.Distribution, Query()]
) -> Response:
    is_asked = bool(asked.q.strip() and (asked.by or reader.profile.dimensions))
    return _answer(request, reader, asked, statistics.distribution, is_asked)


@router.get("/timeline")
def timeline(
    request: Request, reader: Reading, asked: Annotated[parameters.Timeline, Query()]
) -> Response:
    return _answer(request, reader, asked, statistics.timeline, bool(asked.q.strip()))


@router.get("/trends")
def trends(
    request: Request, reader: Reading, asked: Annotated[parameters.Trends, Query()]
) -> Response:
    kept = {**asked.given(Part), **asked.model_dump(include={"period", "field"})}

    def over_time(row: Any, _figure: str) -> str:
        return reader.caller.site.link("/timeline", q=row.query, **kept)

    links = dict.fromkeys(("periods", "slope", "change", "score"), over_time)
    return _answer(request, reader, asked, statistics.trends, links=links)


@router.get("/sketch")
def sketch(
    request: Request, reader: Reading, asked: Annotated[parameters.SketchComparison, Query()]
) -> Response:
    def find() -> object:
        statistic = statistics.sketch_difference if asked.is_comparison else statistics.sketch
        return statistic(reader, asked) if asked.lemma.strip() else None

    if (format := request.query_params.get("format")) in TABLE_FORMATS and asked.lemma.strip():
        whole = asked.model_copy(update={"limit": None})
        if asked.is_comparison:
            names, rows = difference_table(statistics.sketch_difference(reader, whole))
        else:
            names, rows = sketch_table(statistics.sketch(reader, whole))
        check_rows(reader, len(rows))
        return table_download(reader.caller, f"sketch.{format}", chain([names], rows), len(rows))
    there = (asked.reference or asked).given(Part)
    return search_page(reader, "words/sketch", asked, find, there=there)


def _answer(
    request: Request,
    reader: CorpusReader,
    asked: Asked,
    statistic: Callable[[CorpusReader, Asked], Table[Any]],
    is_asked: bool = True,
    links: Mapping[str, Linker] | None = None,
) -> Response:
    """``links`` are for the figures that do not lead to the concordance of the row's query."""
    name, format, usual = (
        statistic.__name__,
        request.query_params.get("format"),
        _linker(reader, asked),
    )

    def whole() -> Table[Any]:
        everything = asked.model_copy(update={"offset": 0, "limit": reader.service.download_limit})
        table = statistic(reader, cast(Asked, everything))
        check_rows(reader, table.total)
        return table

    def drawn(table: Table[Any]) -> Table[Any]:
        """Bars are of the rows on the page, and an axis of time has every period."""
        return whole() if isinstance(table, Timeline) and len(table) < table.total else table

    def find() -> LinkedTable | None:
        if not is_asked:
            return None
        table = statistic(reader, asked)
        svg = drawn(table).to_svg() if isinstance(table, Timeline) else ""
        return LinkedTable(table, lambda row, own: (links or {}).get(own, usual)(row, own), svg)

    if is_asked and format in TABLE_FORMATS:
        table = whole()
        first: list[object] = [*heading(table)]
        rows = chain([first], records(table))
        return table_download(reader.caller, f"{name}.{format}", rows, len(table))
    if is_asked and format == "svg":
        svg = drawn(statistic(reader, asked)).to_svg("" if name == "trends" else asked.q)
        return chart_download(name, svg)
    return search_page(reader, f"search/{name}", asked, find)


def _linker(reader: CorpusReader, asked: Part, query: str = "query") -> Linker:
    link, part = reader.caller.site.link, asked.given(Part)

    def address(row: Any, figure: str) -> str:
        is_linked = row.count and figure not in _UNLINKED
        return link("/", q=getattr(row, query), **part) if is_linked else ""

    return address


def _reference(asked: parameters.Keywords) -> Part:
    """The part of the corpus in which a keyword's ``reference_query`` is to be run."""
    if asked.reference or asked.reference_corpus:
        return Part(subcorpus=asked.reference)
    return asked if asked.q.strip() else asked.model_copy(update={"rest": not asked.rest})
