"""How the hits of a query are distributed over genres, years or other categories."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

from corpusmith.core.errors import UsageError
from corpusmith.query.hits import Hits
from corpusmith.query.limits import Limits
from corpusmith.query.selection import Selection
from corpusmith.query.service.profile import Profile
from corpusmith.query.statistics.frequencies import Frequency
from corpusmith.query.statistics.table import Table

YEAR = "year"


@dataclass(frozen=True)
class Share:
    """The hits in one category."""

    value: str
    count: int
    per_million: float
    """Of the category's own tokens."""
    tokens: int
    query: str


def dimensions(profile: Profile) -> list[str]:
    """What hits can be distributed over. Years come from ``date`` if no field has them."""
    names = sorted(profile.categories, key=lambda name: name != "genre")
    if {"date", YEAR} & set(profile.fields):
        names.insert(1, YEAR)
    return list(dict.fromkeys(names))


def distribution(
    profile: Profile, selection: Selection, hits: Hits, by: str, limits: Limits
) -> list[Share]:
    """Categories with no hit are there too. Years are in order, others the densest first."""
    is_dated = by == YEAR and YEAR not in profile.fields
    field = "date" if is_dated else by
    if field not in profile.fields:
        raise UsageError(f'Hits cannot be distributed over "{by}": there is no such field.')
    options: dict[str, Any] = {"dispersion": False, "limits": limits}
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
    return shares


def _totals(table: Table[Frequency], by_year: bool) -> Counter[str]:
    totals: Counter[str] = Counter()
    for row in table:
        value = row.values[0][:4] if by_year else row.values[0]
        if value and (not by_year or re.fullmatch("[0-9]{4}", value)):
            totals[value] += row.count
    return totals
