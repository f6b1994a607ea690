"""Search and statistics."""

from typing import Annotated, TypeVar

from fastapi import APIRouter, Query

from corpusmith.query.concordance.formats import as_record
from corpusmith.query.concordance.interlinear import Interlinear
from corpusmith.query.concordance.trees import Tree
from corpusmith.query.service.text_types import field_values
from corpusmith.query.statistics.collocations import Collocate
from corpusmith.query.statistics.distribution import Share
from corpusmith.query.statistics.frequencies import Frequency
from corpusmith.query.statistics.keywords import Keyword
from corpusmith.query.statistics.sketch_differences import SketchDifference
from corpusmith.query.statistics.sketches import Sketch
from corpusmith.query.statistics.table import Table
from corpusmith.query.statistics.trends import Trend
from corpusmith.query.translations.equivalents import Equivalent
from corpusmith.web import parameters, statistics
from corpusmith.web.api.schemas import Concordance, Description, Hit, Rows, Size, TextTypes
from corpusmith.web.corpus_reader import Reading

Row = TypeVar("Row")

router = APIRouter()


@router.get("/corpus")
def corpus(reader: Reading) -> Description:
    """The size of the corpus, and the names that a query may use."""
    workspace, profile = reader.caller.site.workspace, reader.profile
    return Description(
        title=workspace.title,
        language=workspace.language.code,
        texts=len(profile.texts),
        tokens=profile.whole.tokens,
        attributes=list(profile.whole.attributes),
        structures={name: list(names) for name, names in profile.whole.structures.items()},
        subcorpora={
            name: Size(texts=part.texts, tokens=part.tokens)
            for name, part in profile.subcorpora.items()
        },
    )


@router.get("/query")
def query(reader: Reading, asked: Annotated[parameters.Concordance, Query()]) -> Concordance:
    """The number of a query's hits, and a page of them in their contexts."""
    shown = reader.concordance(asked)
    end = asked.offset + asked.limit
    lines = reader.service.lines(shown, asked.offset, end, asked.context, asked.refs)
    return Concordance(
        total=shown.total,
        available=len(shown.hits),
        sampled_from=shown.found.sampled_from,
        per_million=shown.found.per_million,
        query=shown.found.query,
        notes=list(shown.notes),
        hits=[Hit.model_validate({**as_record(line), "text": line.text}) for line in lines],
    )


@router.get("/tree")
def tree(reader: Reading, asked: Annotated[parameters.Concordance, Query()]) -> Tree:
    """The dependency tree of the hit at `offset`."""
    return reader.service.tree(reader.concordance(asked), asked.offset)


@router.get("/interlinear")
def interlinear(reader: Reading, asked: Annotated[parameters.Concordance, Query()]) -> Interlinear:
    """The sentence of the hit at `offset`, with its morphs, glosses and translations."""
    return reader.service.interlinear(reader.concordance(asked), asked.offset)


@router.get("/frequencies")
def frequencies(
    reader: Reading, asked: Annotated[parameters.Frequencies, Query()]
) -> Rows[Frequency]:
    """A query's hits, or without one all tokens, counted by attributes or fields."""
    return _rows(statistics.frequencies(reader, asked))


@router.get("/distribution")
def distribution(
    reader: Reading, asked: Annotated[parameters.Distribution, Query()]
) -> Rows[Share]:
    """A query's hits per million tokens of each genre, year or other category."""
    return _rows(statistics.distribution(reader, asked))


@router.get("/timeline")
def timeline(reader: Reading, asked: Annotated[parameters.Timeline, Query()]) -> Rows[Share]:
    """A query's hits per million tokens of each period, with confidence intervals."""
    return _rows(statistics.timeline(reader, asked))


@router.get("/trends")
def trends(reader: Reading, asked: Annotated[parameters.Trends, Query()]) -> Rows[Trend]:
    """The words that are rising over time; with `reverse`, those that are falling."""
    return _rows(statistics.trends(reader, asked))


@router.get("/text-types")
def text_types(reader: Reading, asked: Annotated[parameters.TextTypes, Query()]) -> TextTypes:
    """The size of a part of the corpus, and a field's values under the other conditions."""
    selection, values = reader.select(asked), None
    if asked.field:
        others = {name: own for name, own in asked.conditions.items() if name != asked.field}
        wider = reader.service.select(others, asked.subcorpus)
        whole = reader.profile.whole
        values = field_values(whole, wider, asked.field, asked.find, asked.limit, reader.limits)
    return TextTypes(texts=selection.texts, tokens=selection.tokens, field=values)


@router.get("/collocations")
def collocations(
    reader: Reading, asked: Annotated[parameters.Collocations, Query()]
) -> Rows[Collocate]:
    """What stands near a query's hits."""
    return _rows(statistics.collocations(reader, asked))


@router.get("/ngrams")
def ngrams(reader: Reading, asked: Annotated[parameters.Ngrams, Query()]) -> Rows[Frequency]:
    """The commonest runs of tokens; with a query, those that share a token with a hit."""
    return _rows(statistics.ngrams(reader, asked))


@router.get("/translations")
def translations(
    reader: Reading, asked: Annotated[parameters.Translations, Query()]
) -> Rows[Equivalent]:
    """The words that translate a query's hits in aligned texts."""
    return _rows(statistics.translations(reader, asked))


@router.get("/keywords")
def keywords(reader: Reading, asked: Annotated[parameters.Keywords, Query()]) -> Rows[Keyword]:
    """What is typical of a part of the corpus; with a query, of the sentences with its hits."""
    return _rows(statistics.keywords(reader, asked))


@router.get("/sketch")
def sketch(reader: Reading, asked: Annotated[parameters.Sketching, Query()]) -> Sketch:
    """A lemma's collocates, by grammatical relation."""
    return statistics.sketch(reader, asked)


@router.get("/sketch-difference")
def sketch_difference(
    reader: Reading, asked: Annotated[parameters.SketchComparison, Query()]
) -> SketchDifference:
    """A lemma's sketch beside that of another lemma, or beside its own in another part."""
    return statistics.sketch_difference(reader, asked)


def _rows(table: Table[Row]) -> Rows[Row]:
    return Rows(total=table.total, rows=list(table), notes=list(table.notes))
