"""Puts the searched tokens into months, years or decades by their dates.

A date belongs to a period only if it lies wholly inside it, as in ``--where``: ``1980/1989`` is in
a decade and in no year. A date marked as approximate is taken at its word. Nothing is left out in
silence: ``Dating.notes`` says how much is dated approximately, too vaguely, or not at all.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from corpusmith.core.errors import UsageError, suggest
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.limits import Budget
from corpusmith.query.statistics.categories import Categories, categories_of
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.text.approximate_dates import days_of, is_approximate

PERIODS = {"decade": 3, "year": 4, "month": 7}
"""Each with the number of characters of an ISO date that decide it."""
UNCLEAR = "unclear"
"""The category of dates that lie in no one period, or cannot be read."""
DATE_FIELDS = ("year", "date")
_PERIOD = re.compile(r"([0-9]{3})0s|([0-9]{4})(?:-([0-9]{2}))?")


@dataclass(frozen=True)
class Dating:
    categories: Categories
    """The periods in order from code 1, and after them ``UNCLEAR`` if any date is."""
    dates: Mapping[str, Sequence[str]]
    """The field's values in each category."""
    dated: int
    """The tokens that are in some period."""
    notes: tuple[str, ...]

    def pattern(self, period: str) -> str:
        """A CQP string for the dates in a category. Exact ones are not spelled out one by one."""
        dates, start = self.dates[period], period.replace("0s", "[0-9]")
        if period == UNCLEAR:
            return "|".join(map(_escaped, dates))
        exact = re.compile(rf"{start}(-[0-9][0-9]){{0,{1 if '-' in period else 2}}}([T ][0-9:].*)?")
        if any(exact.fullmatch(date) for date in self.dates.get(UNCLEAR, ())):
            return "|".join(map(_escaped, dates))
        return "|".join([exact.pattern, *(_escaped(d) for d in dates if not exact.fullmatch(d))])


def dating_of(context: SearchContext, period: str, field: str | None, budget: Budget) -> Dating:
    """Without a ``field``, by whichever of ``DATE_FIELDS`` puts more tokens into a period."""
    if period not in PERIODS:
        raise UsageError(f'There is no period "{period}". {suggest(period, PERIODS)}')
    catalogue = context.catalogue
    attributes = list(filter(None, map(catalogue.find_field, [field] if field else DATE_FIELDS)))
    if field and not attributes:
        raise UsageError(f'There is no field "{field}". {catalogue.field_hint(field)}')
    if not attributes:
        raise UsageError(
            'The texts have no field "date" or "year". Name the field that dates them.'
        )
    datings = (_dating(context, attribute, period, budget) for attribute in attributes)
    return max(datings, key=lambda dating: dating.dated)


def time_of(period: str) -> int | None:
    """A period's number, one more than that of the period before it; None for what is none."""
    if not (found := _PERIOD.fullmatch(period)):
        return None
    return 12 * int(found[2]) + int(found[3]) - 1 if found[3] else int(found[1] or found[2])


def _dating(context: SearchContext, attribute: Attribute, period: str, budget: Budget) -> Dating:
    context = context.quotable if context.shows_words(str(attribute)) else context
    categories = categories_of(context, attribute, budget)
    sizes = dict(zip(categories.values(), categories.sizes().tolist(), strict=True))
    groups = {date: _period_of(date, period) for date in sizes if date}
    dates = defaultdict(list)
    for date, group in sorted(groups.items()):
        dates[group].append(date)
    unclear = sum(sizes[date] for date in dates.get(UNCLEAR, ()))
    about = sum(sizes[d] for d, group in groups.items() if group != UNCLEAR and is_approximate(d))
    remarks = [
        (about, f"have an approximate {attribute.name}, and count in the {period} that it names"),
        (unclear, f"have a {attribute.name} that lies in no one {period}, or cannot be read"),
        (sizes[""], f"have no {attribute.name}"),
    ]
    notes = tuple(f"{n:,} of {context.tokens:,} tokens {remark}." for n, remark in remarks if n)
    return Dating(categories.grouped(groups), dates, context.tokens - unclear - sizes[""], notes)


def _period_of(date: str, period: str) -> str:
    days, length = days_of(date), PERIODS[period]
    if not days or days[0][:length] != days[1][:length] or not days[0].isascii():
        return UNCLEAR
    return days[0][:length] + "0s" * (period == "decade")


def _escaped(date: str) -> str:
    return re.sub(r'[\\^$.|?*+()\[\]{}"]', r"\\\g<0>", date)
