"""The date of an article, as its portal prints it."""

import re
from collections.abc import Iterator
from datetime import date, datetime

from corpusmith.text.dates import ascii_digits, month_names

_YEAR_FIRST = re.compile(r"(?<!\d)(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)(?!\d)")
_YEAR_LAST = re.compile(r"(?<!\d)(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4})(?!\d)")
_TIME = re.compile(r"\d\d?:\d\d(:\d\d)?")


def iso_date(text: str, language: str, date_format: str = "") -> str:
    """Empty if the text has no date, or one such as 01/02/2024 that only a format can settle."""
    text = ascii_digits(text[:200])
    if date_format:
        return _by_format(text, date_format)
    if found := _YEAR_FIRST.search(text):
        return _checked(*map(int, found.groups()))
    if found := _YEAR_LAST.search(text):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        readings = {_checked(year, second, first)}
        if found[2] != ".":
            readings.add(_checked(year, first, second))
        readings.discard("")
        return readings.pop() if len(readings) == 1 else ""
    return _by_month_name(_TIME.sub(" ", text).casefold(), language)


def _by_format(text: str, date_format: str) -> str:
    words, length = text.split(), len(date_format.split())
    for start in range(len(words)):
        try:
            stretch = " ".join(words[start : start + length]).rstrip(",;")
            return datetime.strptime(stretch, date_format).date().isoformat()
        except (ValueError, re.error):
            continue
    return ""


def _by_month_name(text: str, language: str) -> str:
    year = re.search(r"(?<!\d)\d{4}(?!\d)", text)
    day = re.search(r"(?<!\d)\d\d?(?!\d)", text)
    for name, month in _month_names(language):
        # A full name may bear an ending, as in Tajik "12 марти 2011".
        ending = "" if len(name) > 3 else r"\w?\b"
        if year and re.search(rf"(?<![^\W\d]){re.escape(name)}{ending}", text):
            if day is None:
                return f"{year[0]}-{month:02}"
            return _checked(int(year[0]), month, int(day[0]))
    return ""


def _month_names(language: str) -> Iterator[tuple[str, int]]:
    """The language's own names before English ones; in each, the longest first."""
    for code in (language, "en"):
        yield from sorted(month_names(code).items(), key=lambda pair: -len(pair[0]))


def _checked(year: int, month: int, day: int) -> str:
    try:
        return date(year, month, day).isoformat()
    except ValueError:
        return ""
