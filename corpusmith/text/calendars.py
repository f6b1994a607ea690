"""Dates of the Buddhist, Persian, Ethiopian and Nepali calendars, as Gregorian ones.

A date is converted only if its calendar is known: from the caller, from the name of its month, or
from a year that the language's own calendar alone explains. ICU converts Persian and Ethiopian
dates and names their months. The Nepali calendar (Bikram Sambat) follows no rule, so its months
come from the table of the package nepali-datetime. Digits must be ASCII.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date, timedelta
from functools import cache
from typing import Literal

Calendar = Literal["gregorian", "buddhist", "persian", "ethiopian", "nepali"]

_YEARS: Mapping[Calendar, range] = {
    # Until 2484 the Thai year began in April.
    "buddhist": range(2484, 2700),
    "persian": range(1200, 1500),
    "nepali": range(1975, 2101),
    "ethiopian": range(1800, 2100),
}
_OF_LANGUAGE: Mapping[str, Calendar] = {
    **dict.fromkeys(("th", "lo"), "buddhist"),
    **dict.fromkeys(("fa", "prs", "pes", "ps", "glk", "mzn", "lrc"), "persian"),
    **dict.fromkeys(("ne", "npi", "new", "dty"), "nepali"),
    **dict.fromkeys(("am", "ti", "om", "gez", "sid", "wal"), "ethiopian"),
}
_ICU_NAMES = {"buddhist": "buddhist", "persian": "persian", "ethiopian": "ethiopic"}
_LOCALES = {
    "buddhist": ("th", "lo", "en"),
    "persian": ("fa", "fa-AF", "ps", "en"),
    "ethiopian": ("am", "ti", "en"),
}
_NEPALI_MONTHS = (
    "वैशाख बैशाख बैसाख baisakh baishakh",
    "जेठ जेष्ठ ज्येष्ठ jestha jeth",
    "असार आषाढ अषाढ asar ashadh asadh",
    "साउन श्रावण shrawan saun",
    "भदौ भाद्र bhadra bhadau",
    "असोज आश्विन ashwin asoj",
    "कात्तिक कार्तिक kartik",
    "मंसिर मङ्सिर मङि्सर मार्ग मार्गशीर्ष mangsir",
    "पुस पुष पौष poush push",
    "माघ magh",
    "फागुन फाल्गुन फाल्गुण falgun phalgun",
    "चैत चैत्र chaitra chait",
)
# Letters that writers use for each other, and the Persian sign for a genitive.
_SAME_LETTERS = str.maketrans("يكኅሕሣሐሓሀዚ", "یکህህሳሃሃሃዝ", "\u0654")
_LUNAR_YEAR = re.compile(r"\d\s*(?:ه\u200d?ـ?\.?\s*)?ق(?:مری)?\b")
_YEAR_FIRST = re.compile(r"(?<!\d)(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)(?!\d)")
_YEAR_LAST = re.compile(r"(?<!\d)(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4})(?!\d)")
_NUMBER = re.compile(r"(?<![\d:])\d+(?![\d:])")
_HAS_OTHER_YEAR = re.compile(r"1[2-4]\d\d|2[4-6]\d\d")


def other_calendar_date(
    text: str, language: str, calendar: Calendar | None = None, date_format: str = ""
) -> str:
    """The first date in a text that is of another calendar, in ISO 8601; or nothing.

    Of ``date_format``, only the order of day and month counts.
    """
    own = _own_calendar(language)
    if not (calendar or own or _HAS_OTHER_YEAR.search(text)) or _LUNAR_YEAR.search(text):
        return ""
    text = text.casefold().translate(_SAME_LETTERS)
    for candidate in [calendar] if calendar else _YEARS:
        named = _with_month_name(text, candidate, allows_short_year=bool(calendar))
        dates = [it for it in named if calendar or _is_shown_by_name(candidate, language, text)]
        for parts in _in_numbers(text, date_format):
            if calendar or (candidate == own and not may_be_gregorian(parts[0])):
                dates.append(parts)
        for year, month, day in dates:
            with suppress(ValueError):
                return to_gregorian(candidate, year, month, day).isoformat()
    return ""


def may_be_gregorian(year: int) -> bool:
    """Whether a page's year is neither in the future nor a Persian or Islamic one."""
    return year not in _YEARS["persian"] and year <= date.today().year + 1


def may_be_ethiopian(text: str, language: str, year: int) -> bool:
    """Whether a date that reads as Gregorian may as well be Ethiopian, 7 or 8 years behind.

    Tigrinya and Oromo have one set of month names for both. A date with hyphens and the year
    first is taken to be ISO 8601, and one that names a month in another way to be Gregorian.
    """
    if _own_calendar(language) != "ethiopian" or year > date.today().year - 7:
        return False
    if re.search(r"\d{4}-\d\d-\d\d|/\d{4}/\d\d/", text):
        return False
    text = text.casefold().translate(_SAME_LETTERS)
    shared = (*_month_names("ethiopian"), *_icu_months("om", "gregorian"))
    is_named = any(re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text) for name in shared)
    return is_named or bool(_YEAR_FIRST.search(text) or _YEAR_LAST.search(text))


def to_gregorian(calendar: Calendar, year: int, month: int, day: int) -> date:
    """A ValueError says that the calendar has no such day, or that the year is out of range."""
    if year not in _YEARS[calendar] or not (1 <= month <= 13 and 1 <= day <= 32):
        raise ValueError(f"{year}-{month}-{day} is not a {calendar} date.")
    if calendar == "buddhist":
        return date(year - 543, month, day)
    if calendar == "nepali":
        import nepali_datetime

        converted: date = nepali_datetime.date(year, month, day).to_datetime_date()
        return converted
    import icu

    locale = icu.Locale(f"en@calendar={_ICU_NAMES[calendar]}")
    counter = icu.Calendar.createInstance(icu.TimeZone.getGMT(), locale)
    counter.clear()
    counter.set(year, month - 1, day)
    seconds = counter.getTime()
    if (counter.get(counter.MONTH) + 1, counter.get(counter.DATE)) != (month, day):
        raise ValueError(f"{year}-{month}-{day} is not a {calendar} date.")
    return date(1970, 1, 1) + timedelta(seconds=seconds)


def _own_calendar(language: str) -> Calendar | None:
    return _OF_LANGUAGE.get(re.split("[-_]", language.lower())[0])


def _is_shown_by_name(calendar: Calendar, language: str, text: str) -> bool:
    """India has the Nepali names for lunar months, and Eritrea the Ethiopian for Gregorian ones."""
    if calendar == "ethiopian":
        return re.split("[-_]", language.lower())[0] == "am"
    if calendar == "buddhist":
        return _own_calendar(language) == calendar or bool(re.search("[\u0e00-\u0eff]", text))
    return calendar == "persian" or _own_calendar(language) == calendar


def _in_numbers(text: str, date_format: str) -> Iterator[tuple[int, int, int]]:
    for year, month, day in _YEAR_FIRST.findall(text):
        yield int(year), int(month), int(day)
    for found in _YEAR_LAST.finditer(text):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        if "%d" in date_format and "%m" in date_format:
            is_day_first = date_format.index("%d") < date_format.index("%m")
        elif found[2] == "." or first == second or max(first, second) > 13:
            is_day_first = second <= 13
        else:
            continue
        yield (year, second, first) if is_day_first else (year, first, second)


def _with_month_name(
    text: str, calendar: Calendar, allows_short_year: bool
) -> Iterator[tuple[int, int, int]]:
    """The day and the year are the numbers nearest to the name, on either side of it."""
    for found in _month_pattern(calendar).finditer(text):
        numbers = sorted(
            _NUMBER.finditer(text),
            key=lambda it: max(found.start() - it.end(), it.start() - found.end()),
        )[:3]
        years = [int(it[0]) for it in numbers if len(it[0]) == 4]
        days = [int(it[0]) for it in numbers if len(it[0]) <= 2]
        if not years and allows_short_year and calendar == "buddhist" and len(days) > 1:
            years = [2500 + days[1]]
        if years and days:
            yield years[0], _month_names(calendar)[found[0]], days[0]


@cache
def _month_pattern(calendar: Calendar) -> re.Pattern[str]:
    names = sorted(_month_names(calendar), key=len, reverse=True)
    # Persian may add "ماه", month, and Thai has no spaces between words.
    edges = ("", "") if calendar == "buddhist" else (r"(?<![^\W\d])", r"(?=ماه|[\W\d]|$)")
    return re.compile(f"{edges[0]}(?:{'|'.join(map(re.escape, names))}){edges[1]}")


@cache
def _month_names(calendar: Calendar) -> dict[str, int]:
    if calendar == "nepali":
        return {name: n for n, names in enumerate(_NEPALI_MONTHS, 1) for name in names.split()}
    months = (_icu_months(locale, _ICU_NAMES[calendar]) for locale in _LOCALES[calendar])
    return {name: number for names in months for name, number in names.items()}


@cache
def _icu_months(tag: str, calendar: str) -> dict[str, int]:
    import icu

    locale = icu.Locale.forLanguageTag(f"{tag}-u-ca-{calendar.replace('gregorian', 'gregory')}")
    symbols = icu.SimpleDateFormat("MMMM", locale).getDateFormatSymbols()
    return {
        name.casefold().translate(_SAME_LETTERS).rstrip("."): number
        for names in (symbols.getMonths(), symbols.getShortMonths())
        for number, name in enumerate(names, 1)
        if name
    }
