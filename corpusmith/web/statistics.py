"""The statistics, from a view's parameters."""

import re
from typing import Any

from corpusmith.query.hits import Hits
from corpusmith.query.selection import Selection
from corpusmith.query.service.distribution import Share, distribution
from corpusmith.query.statistics.collocations import Collocate
from corpusmith.query.statistics.frequencies import Frequency
from corpusmith.query.statistics.keywords import Keyword
from corpusmith.query.statistics.sketches import Sketch
from corpusmith.query.statistics.table import Table
from corpusmith.web import parameters
from corpusmith.web.corpus_reader import CorpusReader
from corpusmith.web.parameters import MOST_ROWS, Part, Search, Statistic


def frequencies(reader: CorpusReader, asked: parameters.Frequencies) -> Table[Frequency]:
    by, listing = asked.by or ["word"], _listing(reader, asked)
    if asked.q.strip():
        at = int(asked.at) if re.fullmatch(r"-?[0-9]+", asked.at) else asked.at
        return reader.search(asked).frequencies(by, at=at, **listing)
    return reader.select(asked).frequencies(by, **listing)


def ngrams(reader: CorpusReader, asked: parameters.Ngrams) -> Table[Frequency]:
    return _focus(reader, asked).ngrams(asked.size, asked.attribute, **_listing(reader, asked))


def collocations(reader: CorpusReader, asked: parameters.Collocations) -> Table[Collocate]:
    window = asked.model_dump(include={"left", "right", "measure", "expected"})
    return reader.search(asked).collocations(asked.attribute, **window, **_listing(reader, asked))


def keywords(reader: CorpusReader, asked: parameters.Keywords) -> Table[Keyword]:
    """With a query, of the sentences that have its hits: the hits alone would only repeat it."""
    focus = _focus(reader, asked)
    if isinstance(focus, Hits):
        focus = reader.service.sentences_of(reader.select(asked), focus)
    reference = reader.select(Part(subcorpus=asked.reference)) if asked.reference else None
    listing = _listing(reader, asked)
    return focus.keywords(reference, asked.attribute, measure=asked.measure, **listing)


def sketch(reader: CorpusReader, asked: parameters.Sketching) -> Sketch:
    options = {**asked.model_dump(include={"min_count", "limit"}), "limits": reader.limits}
    return reader.select(asked).sketch(asked.lemma.strip(), upos=asked.upos or None, **options)


def shares(reader: CorpusReader, selection: Selection, hits: Hits, by: str) -> list[Share]:
    return distribution(reader.profile, selection, hits, by, reader.limits)[:MOST_ROWS]


def _focus(reader: CorpusReader, asked: Search) -> Selection | Hits:
    return reader.search(asked) if asked.q.strip() else reader.select(asked)


def _listing(reader: CorpusReader, asked: Statistic) -> dict[str, Any]:
    options = asked.model_dump(include={"ignore_case", "min_count", "limit"})
    return {**options, "limits": reader.limits}
