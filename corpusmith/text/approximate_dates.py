"""Dates, exact or approximate, as people write them.

They are stored as ISO 8601-2 has them: ``1987-03-14``, ``1987-03``, ``1987``, ``1987~`` for
"about", and ``1980/1989`` for some time between two dates. The exact dates within them are read
by ``text.dates``.
"""

import re
from collections.abc import Iterable, Iterator

from corpusmith.text.dates import (
    DayOrder,
    ascii_digits,
    exact_date,
    months_of_all_languages,
    without_time,
)

_ISO = r"\d{4}(?:-\d\d){0,2}"
_STORED = re.compile(rf"({_ISO})(?:~|/({_ISO})|[T ].*)?")
_ABOUT = re.compile(r"(?:~|c\.?|ca\.?|circa|about|approx\.?)\s*(\d.*)|(.+?)\s*[~?]", re.IGNORECASE)
_DECADE = re.compile(r"(\d{3})(?:0['’]?s|X)", re.IGNORECASE)
_RANGE = re.compile(rf"({_ISO})\s*(?:/|\.\.|–|—|-|to)\s*({_ISO})")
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
    if exact := exact_date(text, order, shown=written):
        return exact
    if is_day_number(text):
        raise ValueError(f'"{written}" is a spreadsheet\'s day number. Format the cell as a date.')
    raise ValueError(f'"{written}" is not a date. {_EXAMPLES}')


def is_day_number(written: str) -> bool:
    """Whether it is the count of days that a spreadsheet stores for a date, such as 31856."""
    return bool(re.fullmatch(r"\d{5}([.,]\d+)?", written))


def is_reformatted(written: str, stored: str, order: DayOrder | None = None) -> bool:
    """Whether a spreadsheet has only rewritten a date in its own way: 3/14/87, Mar-87, 1.3.1987.

    ``order`` is that of the date's column, if it is known.
    """
    exact = re.fullmatch(r"(\d{4})-(\d\d)(?:-(\d\d))?(?:[T ].*)?", stored)
    if not (exact and written) or re.match(r"\d{4}\D", written):
        return False
    words = re.findall(r"\d{1,4}|[^\W\d_]+", without_time(written).casefold())
    months = months_of_all_languages()
    numbers = [int(word) if word.isdecimal() else months.get(word) for word in words]
    year, month, day = int(exact[1]), int(exact[2]), int(exact[3] or 1)
    # With dots or a month's name, a swap of day and month is an edit and not a matter of custom.
    orders = [[day, month], [month, day]] if "." not in written else [[day, month]]
    if not all(map(str.isdecimal, words)):
        named = [months.get(word) for word in words if not word.isdecimal()]
        orders = [*orders, *([[month]] if not exact[3] else [])] if named == [month] else []
    elif order and "." not in written:
        orders = [[day, month] if order == "day-first" else [month, day]]
    return numbers[:-1] in orders and numbers[-1] in (year, year % 100)


def dates_within(stored: Iterable[str], periods: Iterable[str]) -> Iterator[str]:
    """The stored dates that lie wholly in one of these periods."""
    limits = [bounds for period in periods if (bounds := _period(period))]
    for value in stored:
        bounds = days_of(value)
        if bounds and any(first <= bounds[0] and bounds[1] <= last for first, last in limits):
            yield value


def days_of(written: str) -> tuple[str, str] | None:
    """The first and last day that a date may mean, whether or not it has the stored form."""
    if bounds := _bounds(written):
        return bounds
    try:
        return _bounds(parse_date(written))
    except ValueError:
        return None


def is_approximate(written: str) -> bool:
    return bool(_ABOUT.fullmatch(written.strip()))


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
