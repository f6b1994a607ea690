"""A search as a person asks for it: a query, its switches, and a chain of filters."""

from collections.abc import Sequence
from dataclasses import dataclass

from corpusmith.query.cqp.query_builder import as_cqp
from corpusmith.query.cqp.strategy import Strategy
from corpusmith.query.hits import Hits
from corpusmith.query.limits import Limits
from corpusmith.query.selection import Selection
from corpusmith.query.service.steps import take_step
from corpusmith.query.translations.free import with_translation_read


@dataclass(frozen=True)
class SearchRequest:
    """The options on case and diacritics apply to plain words, also in the steps."""

    query: str
    strategy: Strategy = "standard"
    match_case: bool = False
    ignore_diacritics: bool = False
    steps: Sequence[str] = ()


def run_search(selection: Selection, request: SearchRequest, limits: Limits | None = None) -> Hits:
    flags = "c" * (not request.match_case) + "d" * request.ignore_diacritics

    def written(query: str) -> str:
        return as_cqp(with_translation_read(query, selection.structures, flags), flags)

    hits = selection.query(written(request.query), strategy=request.strategy, limits=limits)
    for step in request.steps:
        hits = take_step(hits, step, written, limits)
    return hits
