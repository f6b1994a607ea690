"""Morphological analysis, and the thesaurus."""

from typing import Annotated

from fastapi import APIRouter, Query

from corpusmith.core.errors import UsageError
from corpusmith.morphology.analyser import Analyser
from corpusmith.query.statistics.thesaurus import Thesaurus
from corpusmith.web.api import schemas
from corpusmith.web.corpus_reader import CorpusReader, Reading
from corpusmith.web.parameters import Name, Rows
from corpusmith.web.similar_words import SimilarWords, similar_words

router = APIRouter()


@router.get("/analyse")
def analyse(reader: Reading, word: Annotated[Name, Query()]) -> schemas.Analysed:
    """A word's readings, the preferred one first."""
    readings = _analyser(reader).analyse(word)
    return schemas.Analysed(word=word, analyses=[schemas.Reading(**r._asdict()) for r in readings])


@router.get("/paradigm")
def paradigm(
    reader: Reading,
    lemma: Annotated[Name, Query()],
    upos: Annotated[Name, Query(description="Only as this part of speech.")] = "",
    feats: Annotated[Name, Query(description="Only with these, such as `Case=Loc`.")] = "",
    limit: Annotated[Rows, Query()] = 200,
) -> schemas.Paradigm:
    """A lemma's inflected forms, the plainest first."""
    forms = _analyser(reader).paradigm(lemma, upos, feats, limit=limit + 1)
    rows = [schemas.Form(word=word, **reading._asdict()) for word, reading in forms[:limit]]
    return schemas.Paradigm(forms=rows, more=len(forms) > limit)


@router.get("/thesaurus")
def thesaurus(reader: Reading, asked: Annotated[SimilarWords, Query()]) -> Thesaurus:
    """The words that are used as one word is, with the contexts that they share."""
    return similar_words(reader, asked)


def _analyser(reader: CorpusReader) -> Analyser:
    if analyser := reader.analyser():
        return analyser
    raise UsageError("This corpus has no morphological analyser.")
