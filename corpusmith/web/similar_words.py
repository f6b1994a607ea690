"""The thesaurus's parameters, and its answer to them, for the page and the API."""

from typing import Annotated, Literal

from pydantic import Field

from corpusmith.query.statistics.thesaurus import Thesaurus
from corpusmith.web.corpus_reader import CorpusReader
from corpusmith.web.parameters import LARGEST, Name, Part, Rows


class SimilarWords(Part):
    word: Name = ""
    attribute: Name = Field("", description="What is listed. Default: `lemma`, or else `word`.")
    contexts: Literal["dependencies", "neighbours"] | None = Field(
        None, description="What words are compared by. Default: dependencies, if there are any."
    )
    ignore_case: bool = Field(False, description="Count capitals and small letters together.")
    min_count: Annotated[int, Field(ge=1, le=LARGEST)] = Field(2, description="The least count.")
    limit: Rows = 20


def similar_words(reader: CorpusReader, asked: SimilarWords) -> Thesaurus:
    options = asked.model_dump(include={"contexts", "ignore_case", "min_count", "limit"})
    selection = reader.select(asked)
    return selection.thesaurus(asked.word, asked.attribute or None, limits=reader.limits, **options)
