"""The one reader of dates, in the digits of any script and the months of any language.

``exact_date`` reads a value that is a date and nothing else, such as a cell of a table.
``iso_date`` finds a date within a short text, such as a page's dateline, and leaves dates in
numbers to ``exact_date``. Both give ISO 8601, and neither guesses: 01/02/2024 is no date until the
caller says which of day and month comes first. The names of the months are ICU's. ``iso_date``
also reads the dates of other ``calendars``, and gives none where the calendar is in doubt.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date, datetime
from functools import cache, lru_cache
from typing import Literal

from corpusmith.text.calendars import (
    Calendar,
    may_be_ethiopian,
    may_be_gregorian,
    other_calendar_date,
)

DayOrder = Literal["day-first", "month-first"]

_TIME = re.compile(
    r"(?:T|,?\s+)\d\d?:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[AP]M|Z|[+-]\d\d:?\d\d)?$", re.I
)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.] ?(\d\d?)(?:[-/.] ?(\d\d?))?)?\.?|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(?:(\d\d?)([-/.]) ?)?(\d\d?)[-/.] ?(\d{4})\.?")

# What ``iso_date`` looks for, the surest first. They are compiled when they are first used.
_YEAR = r"(?P<year>\d{4})(?!\d)"
_NAME = r"(?P<month>[^\W\d_][^\s\d.,]{1,14})\.?"
_IN_NUMBERS = (
    rf"(?<!\d){_YEAR}[-/.年]\d\d?[-/.月]\d\d?(?!\d)",
    rf"(?<!\d)(?<!\d\.)\d\d?[-/.] ?\d\d?[-/.] ?{_YEAR}",
    rf"(?<![\d/.-]){_YEAR}[-/.] ?\d\d?[-/.] ?\d\d?(?!\d)",
)
_WITH_MONTH_NAME = (
    rf"(?<!\d)(?P<day>\d\d?)(?:\.|st|nd|rd|th|er)?[ -](?:de )?{_NAME},?[ -](?:\w+ )?{_YEAR}",
    rf"{_NAME} (?P<day>\d\d?)(?:st|nd|rd|th)?,? {_YEAR}",
    rf"(?<!\d){_YEAR}\.? {_NAME} (?P<day>\d\d?)(?!\d)",
)
_SEARCHED_CHARACTERS = 300
_UNSET = "1970-01-01"
"""What a site prints when it has no date: the start of Unix time."""


def exact_date(text: str, order: DayOrder | None = None, shown: str = "") -> str:
    """A year, a month or a day in ISO 8601; empty if the text is not spelt like a date.

    A ValueError says that the date is ambiguous or impossible, and calls it ``shown`` if given.
    """
    parts = _parts(without_time(ascii_digits(text)), order)
    if parts is None:
        return ""
    try:
        return date(*[*parts, 1, 1][:3]).isoformat()[: 1 + 3 * len(parts)]
    except ValueError:
        raise ValueError(f'"{shown or text}" is not in the calendar.') from None


def iso_date(
    text: str,
    language: str = "",
    date_format: str = "",
    *,
    is_dateline: bool = False,
    calendar: Calendar | None = None,
) -> str:
    """The date in a short text, or nothing. Months are named in ``language`` or English.

    With a ``date_format`` of ``strptime``, only that spelling counts. Other numbers may look like
    a date, so a year must be from 1900 to 2099, unless the text ``is_dateline``: known to state
    one. There, day, month and year may also stand apart, and the day may be missing. Without a
    ``calendar``, the text and the language must show which it is.
    """
    text = ascii_digits(text[:_SEARCHED_CHARACTERS])
    if calendar == "gregorian":
        return _gregorian_date(text, language, date_format, is_dateline)
    if (converted := other_calendar_date(text, language, calendar, date_format)) or calendar:
        return converted
    if not (found := _gregorian_date(text, language, date_format, is_dateline)):
        return ""
    year = int(found[:4])
    return found if may_be_gregorian(year) and not may_be_ethiopian(text, language, year) else ""


def _gregorian_date(text: str, language: str, date_format: str, is_dateline: bool) -> str:
    if date_format:
        return _by_format(text, date_format)
    dates = _dates_in(text, language)
    if not is_dateline:
        found = next((day for day in dates if day.startswith(("19", "20"))), "")
        return "" if found == _UNSET else found
    if found := next(dates, ""):
        return found
    has_refused_date = any(re.search(spelling, text) for spelling in _IN_NUMBERS)
    return "" if has_refused_date else _from_separate_words(text, language)


def day_order(written: str) -> DayOrder | None:
    """The order that a date such as 25/12/1987 shows, if it does."""
    found = _YEAR_LAST.fullmatch(without_time(written.strip()))
    if not found or not found[1] or (int(found[1]) > 12) == (int(found[3]) > 12):
        return None
    return "day-first" if int(found[1]) > 12 else "month-first"


def without_time(text: str) -> str:
    """A date without the time of day that follows it."""
    return _TIME.sub("", text)


def ascii_digits(text: str) -> str:
    """The text with 0 to 9 for the digits of other scripts."""
    return "".join(str(unicodedata.decimal(char, char)) for char in text)


@lru_cache(maxsize=512)
def month_names(code: str) -> Mapping[str, int]:
    """The Gregorian months in a language, by their case-folded names: full ones, then short."""
    import icu

    tag = code.replace("_", "-")
    # For a language that it lacks, ICU would answer in the machine's own.
    if tag.partition("-")[0].lower() not in languages_with_months():
        return {}
    try:
        symbols = icu.DateFormatSymbols(icu.Locale.forLanguageTag(f"{tag}-u-ca-gregory"))
    except icu.ICUError:
        return {}
    alone = symbols.getMonths(symbols.STANDALONE, symbols.WIDE)
    names: dict[str, int] = {}
    for months in (symbols.getMonths(), alone, symbols.getShortMonths()):
        for number, name in enumerate(months[:12], 1):
            names.setdefault(name.casefold().rstrip("."), number)
    return names


@cache
def languages_with_months() -> frozenset[str]:
    import icu

    return frozenset(locale.partition("_")[0] for locale in icu.Locale.getAvailableLocales())


@cache
def months_of_all_languages() -> dict[str, int]:
    """Month names and their abbreviations, in every language in which they mean the same month."""
    meanings: dict[str, set[int]] = {}
    for code in languages_with_months():
        for word, number in month_names(code).items():
            meanings.setdefault(word, set()).add(number)
    sure = {word: min(numbers) for word, numbers in meanings.items() if len(numbers) == 1}
    sure |= month_names("en")
    return {word: number for word, number in sure.items() if not word.isdecimal()}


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
    names = months_of_all_languages()
    months = [names[word] for word in words if word in names]
    years = [int(word) for word in words if word.isdecimal() and len(word) == 4]
    days = [int(word) for word in words if word.isdecimal() and len(word) <= 2]
    if len(months) == len(years) == 1 and len(days) <= 1 and len(words) == 2 + len(days):
        return years + months + days
    return None


def _dates_in(text: str, language: str) -> Iterator[str]:
    """The possible and unambiguous days in a text, in the order of their spellings."""
    for spelling in _IN_NUMBERS:
        for found in re.finditer(spelling, text):
            with suppress(ValueError):
                yield exact_date(re.sub("[年月]", "-", found[0]))
    for spelling in _WITH_MONTH_NAME:
        for found in re.finditer(spelling, text):
            month = _month(found["month"].casefold(), language)
            with suppress(ValueError):
                yield date(int(found["year"]), month, int(found["day"])).isoformat()


def _month(name: str, language: str) -> int:
    months = {**month_names("en"), **month_names(language[:12])}
    # The name may carry one more letter for its case, as Tajik's "январи" does.
    return months.get(name) or months.get(name[:-1], 0)


def _from_separate_words(text: str, language: str) -> str:
    """The first year, the first day and a month's name, wherever in the text each stands."""
    text = re.sub(r"\d\d?:\d\d(:\d\d)?", " ", text).casefold()
    year = re.search(r"(?<!\d)\d{4}(?!\d)", text)
    day = re.search(r"(?<!\d)\d\d?(?!\d)", text)
    if year is None:
        return ""
    for code in (language, "en"):
        for name, month in sorted(month_names(code).items(), key=lambda pair: -len(pair[0])):
            # A full name may bear an ending of any length.
            ending = "" if len(name) > 3 else r"\w?\b"
            if re.search(rf"(?<![^\W\d]){re.escape(name)}{ending}", text):
                try:
                    return exact_date(f"{year[0]}-{month}" + (f"-{day[0]}" if day else ""))
                except ValueError:
                    return ""
    return ""


def _by_format(text: str, date_format: str) -> str:
    words, length = text.split(), len(date_format.split())
    for start in range(len(words)):
        with suppress(ValueError, re.error):
            stretch = " ".join(words[start : start + length]).rstrip(",;")
            return datetime.strptime(stretch, date_format).date().isoformat()
    return ""
