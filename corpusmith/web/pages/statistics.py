"""Frequencies, distribution, collocations, n-grams, keywords and word sketches."""

from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from corpusmith.query.service.distribution import Share, dimensions
from corpusmith.text.tables import csv_lines
from corpusmith.web import parameters, statistics
from corpusmith.web.corpus_reader import CorpusReader, Reading
from corpusmith.web.pages.searchform import search_page
from corpusmith.web.pages.statistic_tables import LinkedTable, Linker
from corpusmith.web.parameters import Part, Search
from corpusmith.web.rendering import download

_OF_FREQUENCIES = ("count", "per_million", "documents", "dispersion")
_CHARTS_AT_FIRST = 2

router = APIRouter()


@router.get("/frequencies")
def frequencies(
    request: Request, reader: Reading, asked: Annotated[parameters.Frequencies, Query()]
) -> Response:
    def find() -> LinkedTable:
        links = dict.fromkeys(_OF_FREQUENCIES, _linker(reader, asked))
        return LinkedTable(
            asked.by or ["word"], links, "count", statistics.frequencies(reader, asked)
        )

    return _answer(request, reader, "frequencies", asked, find)


@router.get("/ngrams")
def ngrams(
    request: Request, reader: Reading, asked: Annotated[parameters.Ngrams, Query()]
) -> Response:
    def find() -> LinkedTable:
        links = dict.fromkeys(_OF_FREQUENCIES, _linker(reader, asked))
        return LinkedTable([asked.attribute], links, "count", statistics.ngrams(reader, asked))

    return _answer(request, reader, "ngrams", asked, find)


@router.get("/collocations")
def collocations(
    request: Request, reader: Reading, asked: Annotated[parameters.Collocations, Query()]
) -> Response:
    def find() -> LinkedTable | None:
        if not asked.q.strip():
            return None
        together, alone = _linker(reader, asked), _linker(reader, asked, "frequency_query")
        links = {"count": together, "frequency": alone}
        links |= dict.fromkeys(("logdice", "log_likelihood", "mi", "t_score"), together)
        table = statistics.collocations(reader, asked)
        return LinkedTable([asked.attribute], links, asked.measure.replace("-", "_"), table)

    return _answer(request, reader, "collocations", asked, find)


@router.get("/keywords")
def keywords(
    request: Request, reader: Reading, asked: Annotated[parameters.Keywords, Query()]
) -> Response:
    def find() -> LinkedTable | None:
        if not (asked.q.strip() or asked.given(Part) or asked.reference):
            return None
        here = _linker(reader, asked)
        there = _linker(reader, _reference(asked), "reference_query")
        links = dict.fromkeys(("count", "per_million"), here)
        links |= dict.fromkeys(("reference_count", "reference_per_million"), there)
        links |= dict.fromkeys(("simple_maths", "log_likelihood", "log_ratio"), here)
        table = statistics.keywords(reader, asked)
        return LinkedTable([asked.attribute], links, asked.measure.replace("-", "_"), table)

    return _answer(request, reader, "keywords", asked, find)


@router.get("/distribution")
def distribution(reader: Reading, asked: Annotated[parameters.Distribution, Query()]) -> Response:
    offered = dimensions(reader.profile)

    def find() -> dict[str, list[Share]] | None:
        if not asked.q.strip():
            return None
        selection, hits = reader.select(asked), reader.search(asked)
        chosen = [asked.by] if asked.by else offered[:_CHARTS_AT_FIRST]
        return {by: statistics.shares(reader, selection, hits, by) for by in chosen}

    return search_page(reader, "search/distribution", asked, find, dimensions=offered)


@router.get("/sketch")
def sketch(reader: Reading, asked: Annotated[parameters.Sketching, Query()]) -> Response:
    def find() -> object:
        return statistics.sketch(reader, asked) if asked.lemma.strip() else None

    return search_page(reader, "words/sketch", asked, find)


def _answer(
    request: Request,
    reader: CorpusReader,
    name: str,
    asked: Search,
    find: Callable[[], LinkedTable | None],
) -> Response:
    if request.query_params.get("format") == "csv" and (linked := find()):
        return download(reader.caller, f"{name}.csv", csv_lines(linked.records()))
    return search_page(reader, f"search/{name}", asked, find)


def _linker(reader: CorpusReader, asked: Part, query: str = "query") -> Linker:
    link, part = reader.caller.site.link, asked.given(Part)
    return lambda row: link("/", q=getattr(row, query), **part)


def _reference(asked: parameters.Keywords) -> Part:
    """The part of the corpus in which a keyword's ``reference_query`` is to be run."""
    if asked.reference:
        return Part(subcorpus=asked.reference)
    return asked if asked.q.strip() else asked.model_copy(update={"rest": not asked.rest})
