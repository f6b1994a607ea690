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


class Asked(Parameters):
    word: Name = ""
    reading: Number = 0
    feats: Name = ""
    limit: Rows = 40


@dataclass(frozen=True)
class Form:
    word: str
    analysis: Analysis
    count: int
    query: str


@dataclass(frozen=True)
class Found:
    readings: list[Analysis]
    chosen: Analysis | None = None
    forms: tuple[Form, ...] = ()
    has_more: bool = False


@router.get("/analyser")
def analyser(reader: Reading, asked: Annotated[Asked, Query()]) -> Response:
    analyser = reader.analyser()

    def find() -> Found | None:
        if not (analyser and asked.word.strip()):
            return None
        readings = analyser.analyse(asked.word.strip())
        if not readings:
            return Found([])
        chosen = readings[min(asked.reading, len(readings) - 1)]
        paradigm = analyser.paradigm(*chosen[:2], asked.feats.strip(), limit=asked.limit + 1)
        forms = tuple(_attested(reader, *form) for form in paradigm[: asked.limit])
        return Found(readings, chosen, forms, len(paradigm) > asked.limit)

    values = {"asked": asked, "has_analyser": bool(analyser), "most": MOST_ROWS}
    return results_page(reader.caller, "words/analyser", find, profile=reader.profile, **values)


def _attested(reader: CorpusReader, word: str, analysis: Analysis) -> Form:
    query = f"[{equals(Attribute('word'), word, ignore_case=True)}]"
    return Form(word, analysis, len(reader.profile.whole.query(query, limits=reader.limits)), query)
