"""The analyser: a word's readings, and the paradigm of one of them."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Query, Response

from corpusmith.morphology.analysis import Analysis
from corpusmith.query.cqp.query_builder import equals
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.web.corpus_reader import CorpusReader, Reading
from corpusmith.web.parameters import MOST_ROWS, Name, Number, Parameters, Rows
from corpusmith.web.rendering import results_page

router = APIRouter()


class AnalyserParameters(Parameters):
    word: Name = ""
    reading: Number = 0
    feats: Name = ""
    limit: Rows = 40


@dataclass(frozen=True)
class AttestedForm:
    word: str
    analysis: Analysis
    count: int
    query: str


@dataclass(frozen=True)
class AnalyserResult:
    readings: list[Analysis]
    chosen: Analysis | None = None
    forms: tuple[AttestedForm, ...] = ()
    has_more: bool = False


@router.get("/analyser")
def analyser(reader: Reading, parameters: Annotated[AnalyserParameters, Query()]) -> Response:
    analyser = reader.analyser()

    def find() -> AnalyserResult | None:
        if not (analyser and parameters.word.strip()):
            return None
        readings = analyser.analyse(parameters.word.strip())
        if not readings:
            return AnalyserResult([])
        chosen = readings[min(parameters.reading, len(readings) - 1)]
        paradigm = analyser.paradigm(
            *chosen[:2], parameters.feats.strip(), limit=parameters.limit + 1
        )
        forms = tuple(_attested(reader, *form) for form in paradigm[: parameters.limit])
        return AnalyserResult(readings, chosen, forms, len(paradigm) > parameters.limit)

    values = {"parameters": parameters, "has_analyser": bool(analyser), "most": MOST_ROWS}
    return results_page(reader.caller, "words/analyser", find, profile=reader.profile, **values)


def _attested(reader: CorpusReader, word: str, analysis: Analysis) -> AttestedForm:
    query = f"[{equals(Attribute('word'), word, ignore_case=True)}]"
    return AttestedForm(
        word, analysis, len(reader.profile.whole.query(query, limits=reader.limits)), query
    )
