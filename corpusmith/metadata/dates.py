"""Dates, exact or approximate, as people write them.

They are stored as ISO 8601-2 has them: ``1987-03-14``, ``1987-03``, ``1987``, ``1987~`` for
"about", and ``1980/1989`` for some time between two dates.
"""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache
from typing import Literal

from corpusmith.text.dates import ascii_digits, languages_with_months, month_names

DayOrder = Literal["day-first", "month-first"]

_ISO = r"\d{4}(?:-\d\d){0,2}"
_STORED = re.compile(rf"({_ISO})(?:~|/({_ISO})|[T ].*)?")
_ABOUT = re.compile(r"(?:~|c\.?|ca\.?|circa|about|approx\.?)\s*(\d.*)|(.+?)\s*[~?]", re.IGNORECASE)
_DECADE = re.compile(r"(\d{3})(?:0['’]?s|X)", re.IGNORECASE)
_RANGE = re.compile(rf"({_ISO})\s*(?:/|\.\.|–|—|-|to)\s*({_ISO})")
_TIME = re.compile(
    r"(?:T|,?\s+)\d\d?:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[AP]M|Z|[+-]\d\d:?\d\d)?$", re.I
)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.] ?(\d\d?)(?:[-/.] ?(\d\d?))?)?\.?|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(?:(\d\d?)([-/.]) ?)?(\d\d?)[-/.] ?(\d{4})\.?")
_EXAMPLES = "Write 1987-03-14, 1987-03, 1987, c. 1987, 1980s or 1980/1989."


def parse_date(written: str, order: DayOrder | None = None) -> str:
    """The stored form of a date. A ValueError says why there is none."""
    text = ascii_digits(written.strip())
    if about := _ABOUT.fullmatch(text):
        inner = parse_date((about[1] or about[2]).rstrip("~? "), order)
        return inner if "/" in inner else f"{inner.rstrip('~')}~"
    if decade := _DECADE.fullmatch(text):
        return f"{decade[1]}0/{decade[1]}9"
    if between := _RANGE.fullmatch(text):
        first, last = parse_date(between[1]), parse_date(between[2])
        if first > f"{last}-99":
            raise ValueError(f'"{written}" ends before it begins.')
        return f"{first}/{last}"
    parts = _parts(_TIME.sub("", text), order)
    if parts is None and re.fullmatch(r"\d{5}([.,]\d+)?", text):
        raise ValueError(f'"{written}" is a spreadsheet\'s day number. Format the cell as a date.')
    if parts is None:
        raise ValueError(f'"{written}" is not a date. {_EXAMPLES}')
    try:
        return date(*[*parts, 1, 1][:3]).isoformat()[: 1 + 3 * len(parts)]
    except ValueError:
        raise ValueError(f'"{written}" is not in the calendar.') from None


def day_order(written: str) -> DayOrder | None:
    """The order that a date such as 25/12/1987 betrays, if it does."""
    found = _YEAR_LAST.fullmatch(_TIME.sub("", written.strip()))
    if not found or not found[1] or (int(found[1]) > 12) == (int(found[3]) > 12):
        return None
    return "day-first" if int(found[1]) > 12 else "month-first"


def is_reformatted(written: str, stored: str) -> bool:
    """Whether a spreadsheet has only rewritten a date in its own way: 3/14/87, Mar-87, 1.3.1987."""
    exact = re.fullmatch(r"(\d{4})-(\d\d)(?:-(\d\d))?(?:[T ].*)?", stored)
    if not exact or re.match(r"\d{4}\D", written):
        return False
    words = re.findall(r"\d{1,4}|[^\W\d_]+", _TIME.sub("", written).casefold())
    numbers = [int(word) if word.isdecimal() else _months().get(word) for word in words]
    year, month, day = int(exact[1]), int(exact[2]), int(exact[3] or 1)
    # With dots or a month's name, a swap of day and month is an edit and not a matter of custom.
    orders = [[day, month], [month, day]] if "." not in written else [[day, month]]
    if not all(map(str.isdecimal, words)):
        named = [_months().get(word) for word in words if not word.isdecimal()]
        orders = [*orders, *([[month]] if not exact[3] else [])] if named == [month] else []
    return numbers[:-1] in orders and numbers[-1] in (year, year % 100)


def dates_within(stored: Iterable[str], periods: Iterable[str]) -> Iterator[str]:
    """The stored dates that lie wholly in one of these periods."""
    limits = [bounds for period in periods if (bounds := _period(period))]
    for value in stored:
        bounds = _bounds(value)
        if bounds and any(first <= bounds[0] and bounds[1] <= last for first, last in limits):
            yield value


def _bounds(stored: str) -> tuple[str, str] | None:
    """The first and last day that a stored date may mean, as strings that can be compared."""
    found = _STORED.fullmatch(stored)
    if not found:
        return None
    return f"{found[1]}-01-01"[:10], f"{found[2] or found[1]}-99-99"[:10]


def _period(written: str) -> tuple[str, str] | None:
    """The bounds of a date or a range to select by; ``1990..`` and ``..1990`` are open."""
    if written.endswith(".."):
        written += "9999"
    if written.startswith(".."):
        written = f"0001{written}"
    try:
        return _bounds(parse_date(written))
    except ValueError:
        return None


def _parts(text: str, order: DayOrder | None) -> list[int] | None:
    """Year, month and day, as far as they are given."""
    if found := _YEAR_FIRST.fullmatch(text):
        return [int(part) for part in found.groups() if part]
    if found := _YEAR_LAST.fullmatch(text):
        year, second = int(found[4]), int(found[3])
        if not found[1]:
            return [year, second]
        first = int(found[1])
        # Nobody writes the month first with dots.
        order = day_order(text) or order or ("day-first" if found[2] == "." else None)
        if order is None and first != second and first <= 12:
            raise ValueError(
                f'"{text}" may have the day or the month first. Write the year first: '
                f"{year}-{second:02}-{first:02} or {year}-{first:02}-{second:02}."
            )
        return [year, first, second] if order == "month-first" else [year, second, first]
    return _parts_with_month_name(text)


def _parts_with_month_name(text: str) -> list[int] | None:
    words = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text.casefold()))
    months = [_months()[word] for word in words if word in _months()]
    years = [int(word) for word in words if word.isdecimal() and len(word) == 4]
    days = [int(word) for word in words if word.isdecimal() and len(word) <= 2]
    if len(months) == len(years) == 1 and len(days) <= 1 and len(words) == 2 + len(days):
        return years + months + days
    return None


@cache
def _months() -> dict[str, int]:
    """Month names and their abbreviations, in every language in which they mean the same month."""
    meanings: dict[str, set[int]] = {}
    for code in languages_with_months():
        for word, number in month_names(code).items():
            meanings.setdefault(word, set()).add(number)
    sure = {word: min(numbers) for word, numbers in meanings.items() if len(numbers) == 1}
    sure |= month_names("en")
    return {word: number for word, number in sure.items() if not word.isdecimal()}
