"""The statistics, from a view's parameters. A table has the notes on its query too."""

import re
from dataclasses import replace
from typing import Any, TypeVar

from corpusmith.core.errors import UsageError
from corpusmith.query.hits import Hits
from corpusmith.query.selection import Selection
from corpusmith.query.statistics.collocations import Collocate
from corpusmith.query.statistics.distribution import Share
from corpusmith.query.statistics.frequencies import Frequency
from corpusmith.query.statistics.keywords import Keyword
from corpusmith.query.statistics.sketch_differences import SketchDifference
from corpusmith.query.statistics.sketches import Sketch
from corpusmith.query.statistics.table import Table
from corpusmith.query.statistics.trends import Trend
from corpusmith.query.translations.equivalents import Equivalent
from corpusmith.web import parameters
from corpusmith.web.corpus_reader import CorpusReader
from corpusmith.web.parameters import Listed, Part, Search

Row = TypeVar("Row")


def frequencies(reader: CorpusReader, asked: parameters.Frequencies) -> Table[Frequency]:
    focus, by, listing = _focus(reader, asked), asked.by or ["word"], _listing(reader, asked)
    if isinstance(focus, Hits):
        listing["at"] = int(asked.at) if re.fullmatch(r"-?[0-9]+", asked.at) else asked.at
    return _noted(focus.frequencies(by, **listing), focus)


def ngrams(reader: CorpusReader, asked: parameters.Ngrams) -> Table[Frequency]:
    focus = _focus(reader, asked)
    return _noted(focus.ngrams(asked.size, asked.attribute, **_listing(reader, asked)), focus)


def collocations(reader: CorpusReader, asked: parameters.Collocations) -> Table[Collocate]:
    hits = reader.search(asked)
    window = asked.model_dump(include={"left", "right", "measure", "expected"})
    return _noted(hits.collocations(asked.attribute, **window, **_listing(reader, asked)), hits)


def translations(reader: CorpusReader, asked: parameters.Translations) -> Table[Equivalent]:
    hits = reader.search(asked)
    return _noted(hits.translations(asked.to, asked.attribute, **_listing(reader, asked)), hits)


def keywords(reader: CorpusReader, asked: parameters.Keywords) -> Table[Keyword]:
    """With a query, of the sentences that have its hits: the hits alone would only repeat it."""
    focus = found = _focus(reader, asked)
    if isinstance(focus, Hits):
        focus = reader.service.sentences_of(reader.select(asked), focus)
    reference = None
    if asked.reference or asked.reference_corpus:
        reference = reader.in_corpus(asked.reference_corpus).select(Part(subcorpus=asked.reference))
    listing = _listing(reader, asked)
    table = focus.keywords(reference, asked.attribute, measure=asked.measure, **listing)
    return _noted(table, found)


def distribution(reader: CorpusReader, asked: parameters.Distribution) -> Table[Share]:
    hits = reader.search(asked)
    if not (by := asked.by or next(iter(reader.profile.dimensions), "")):
        raise UsageError('No field divides this corpus into categories. Name one with "by".')
    return _noted(hits.distribution(by, **_listing(reader, asked)), hits)


def timeline(reader: CorpusReader, asked: parameters.Timeline) -> Table[Share]:
    hits, listing = reader.search(asked), _listing(reader, asked)
    return _noted(hits.timeline(asked.period, field=asked.field or None, **listing), hits)


def trends(reader: CorpusReader, asked: parameters.Trends) -> Table[Trend]:
    options = {"period": asked.period, "field": asked.field or None, **_listing(reader, asked)}
    table = reader.select(asked).trends(asked.attribute, **options)
    unused = ("Trends are of all words in the chosen texts; the query plays no part in them.",)
    return replace(table, notes=unused + table.notes) if asked.q.strip() else table


def sketch(reader: CorpusReader, asked: parameters.Sketching) -> Sketch:
    options = {**asked.model_dump(include={"min_count", "limit"}), "limits": reader.limits}
    return reader.select(asked).sketch(asked.lemma.strip(), upos=asked.upos or None, **options)


def sketch_difference(reader: CorpusReader, asked: parameters.SketchComparison) -> SketchDifference:
    return reader.select(asked).sketch_difference(
        asked.lemma.strip(),
        asked.versus.strip() or None,
        reference=reader.select(asked.reference) if asked.reference else None,
        upos=asked.upos or None,
        min_count=asked.min_count,
        limit=asked.limit,
        limits=reader.limits,
    )


def _focus(reader: CorpusReader, asked: Search) -> Selection | Hits:
    return reader.search(asked) if asked.q.strip() else reader.select(asked)


def _listing(reader: CorpusReader, asked: Listed) -> dict[str, Any]:
    options = asked.model_dump(include={"ignore_case", "min_count", *Listed.model_fields})
    return {**options, "limits": reader.limits}


def _noted(table: Table[Row], focus: Selection | Hits) -> Table[Row]:
    return replace(table, notes=focus.notes + table.notes) if isinstance(focus, Hits) else table
