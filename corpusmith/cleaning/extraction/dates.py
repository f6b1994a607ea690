"""Dates as pages write them. Only spellings that cannot be misread count: 01/02/2024 is none."""

import re
from datetime import date

from corpusmith.text.dates import ascii_digits, month_names

_YEAR = r"(?P<year>(?:19|20)\d\d)(?!\d)"
_NAME = r"(?P<month>[^\W\d_][^\s\d.,]{1,14})\.?"
_SPELLINGS = [
    re.compile(pattern)
    for pattern in (
        rf"(?<!\d){_YEAR}[-/.年](?P<month>\d\d?)[-/.月](?P<day>\d\d?)(?!\d)",
        rf"(?<![\d.])(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?{_YEAR}",
        rf"(?<!\d)(?P<day>\d\d?)(?:\.|st|nd|rd|th|er)?[ -](?:de )?{_NAME},?[ -](?:\w+ )?{_YEAR}",
        rf"{_NAME} (?P<day>\d\d?)(?:st|nd|rd|th)?,? {_YEAR}",
        rf"(?<!\d){_YEAR}\.? {_NAME} (?P<day>\d\d?)(?!\d)",
    )
]
_UNSET = date(1970, 1, 1)


def iso_date(text: str, language: str = "") -> str:
    """The first date in a short text, or nothing. Months are named in ``language`` or English."""
    text = ascii_digits(text[:300])
    for spelling in _SPELLINGS:
        for found in spelling.finditer(text):
            name = found["month"].casefold()
            month = int(name) if name.isdecimal() else _month(name, language)
            try:
                day = date(int(found["year"]), month, int(found["day"]))
            except ValueError:
                continue
            return "" if day == _UNSET else day.isoformat()
    return ""


def _month(name: str, language: str) -> int:
    months = {**month_names("en"), **month_names(language[:12])}
    # The name may carry one more letter for its case, as Tajik's "январи" does.
    return months.get(name) or months.get(name[:-1], 0)
