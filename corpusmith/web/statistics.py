"""The statistics, from a view's parameters."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from corpusmith.core.errors import UsageError
from corpusmith.query.hits import Hits
from corpusmith.query.selection import Selection
from corpusmith.query.statistics.collocations import Collocate
from corpusmith.query.statistics.frequencies import Frequency
from corpusmith.query.statistics.keywords import Keyword
from corpusmith.query.statistics.sketches import Sketch
from corpusmith.query.statistics.table import Table
from corpusmith.web import parameters
from corpusmith.web.corpus_reader import CorpusReader
from corpusmith.web.parameters import MOST_ROWS, Part, Search, Statistic

YEAR = "year"
_TELLING_WORDS = 3
"""Runs of this many words overlap enough to be chained into the text that they come from."""


@dataclass(frozen=True)
class Share:
    """The hits in one category."""

    value: str
    count: int
    per_million: float
    """Of the category's own tokens."""
    tokens: int
    query: str


def frequencies(reader: CorpusReader, asked: parameters.Frequencies) -> Table[Frequency]:
    by, listing = asked.by or ["word"], _listing(reader, asked)
    if asked.q.strip():
        at = int(asked.at) if re.fullmatch(r"-?[0-9]+", asked.at) else asked.at
        table = reader.search(asked).frequencies(by, at=at, **listing)
    else:
        table = reader.select(asked).frequencies(by, **listing)
    return _without_passages(reader, table, by)


def ngrams(reader: CorpusReader, asked: parameters.Ngrams) -> Table[Frequency]:
    table = _focus(reader, asked).ngrams(asked.size, asked.attribute, **_listing(reader, asked))
    return _without_passages(reader, table, [asked.attribute])


def collocations(reader: CorpusReader, asked: parameters.Collocations) -> Table[Collocate]:
    window = asked.model_dump(include={"left", "right", "measure"})
    return reader.search(asked).collocations(asked.attribute, **window, **_listing(reader, asked))


def keywords(reader: CorpusReader, asked: parameters.Keywords) -> Table[Keyword]:
    """With a query, of the sentences that have its hits: the hits alone would only repeat it."""
    focus = _focus(reader, asked)
    if isinstance(focus, Hits):
        selection = reader.select(asked)
        around = next(name for name in ("s", "p", "u", "text") if name in selection.structures)
        focus = selection.query(f"{focus.query} expand to {around}", limits=reader.limits)
    reference = reader.select(Part(subcorpus=asked.reference)) if asked.reference else None
    listing = _listing(reader, asked)
    return focus.keywords(reference, asked.attribute, measure=asked.measure, **listing)


def sketch(reader: CorpusReader, asked: parameters.Sketching) -> Sketch:
    options = {**asked.model_dump(include={"min_count", "limit"}), "limits": reader.limits}
    return reader.select(asked).sketch(asked.lemma.strip(), upos=asked.upos or None, **options)


def dimensions(reader: CorpusReader) -> list[str]:
    """What hits can be distributed over. Years come from ``date`` if no field has them."""
    profile = reader.profile
    names = sorted(profile.categories, key=lambda name: name != "genre")
    if {"date", YEAR} & set(profile.fields):
        names.insert(1, YEAR)
    return list(dict.fromkeys(names))


def distribution(reader: CorpusReader, selection: Selection, hits: Hits, by: str) -> list[Share]:
    """Categories with no hit are there too. Years are in order, others the densest first."""
    is_dated = by == YEAR and YEAR not in reader.profile.fields
    field = "date" if is_dated else by
    if field not in reader.profile.fields:
        raise UsageError(f'Hits cannot be distributed over "{by}": there is no such field.')
    options: dict[str, Any] = {"dispersion": False, "limits": reader.limits}
    sizes, found = (each.frequencies(field, **options) for each in (selection, hits))
    tokens, counts = (_totals(table, is_dated) for table in (sizes, found))
    queries = {row.values[0]: row.query for row in found}
    if is_dated:
        queries = {year: f'{hits.query} having match.text_date="{year}.*"' for year in counts}
    shares = [
        Share(value, counts[value], 1e6 * counts[value] / size, size, queries.get(value, ""))
        for value, size in tokens.items()
    ]
    shares.sort(key=lambda share: share.value if by == YEAR else -share.per_million)
    return _untelling(reader, shares, field)[:MOST_ROWS]


def _totals(table: Table[Frequency], by_year: bool) -> Counter[str]:
    totals: Counter[str] = Counter()
    for row in table:
        value = row.values[0][:4] if by_year else row.values[0]
        if value and (not by_year or re.fullmatch("[0-9]{4}", value)):
            totals[value] += row.count
    return totals


def _focus(reader: CorpusReader, asked: Search) -> Selection | Hits:
    return reader.search(asked) if asked.q.strip() else reader.select(asked)


def _listing(reader: CorpusReader, asked: Statistic) -> dict[str, Any]:
    options = asked.model_dump(include={"ignore_case", "min_count", "limit"})
    return {**options, "limits": reader.limits}


def _without_passages(
    reader: CorpusReader, table: Table[Frequency], by: Sequence[str]
) -> Table[Frequency]:
    """Where there are concordance-only texts, a run of words must be in two texts to be listed."""

    def is_passage(row: Frequency) -> bool:
        cells = zip(by, row.values, strict=False)
        return row.documents == 1 and any(_is_telling(reader, *cell) for cell in cells)

    rows = tuple(row for row in table if not is_passage(row))
    return replace(table, rows=rows, total=table.total - (len(table) - len(rows)))


def _untelling(reader: CorpusReader, shares: list[Share], field: str) -> list[Share]:
    return [share for share in shares if not _is_telling(reader, field, share.value)]


def _is_telling(reader: CorpusReader, name: str, value: str) -> bool:
    """Spans can hold running text too, such as a sentence's translation; a text's fields do not."""
    profile = reader.profile
    if not profile.has_restricted or len(value.split()) < _TELLING_WORDS:
        return False
    return name in profile.whole.attributes or name not in profile.whole.structures["text"]
