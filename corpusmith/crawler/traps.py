"""URLs that a site can make up without end, told by their shape.

The traps that get past these rules yield no new text, and the prioritiser gives them up.
"""

import re
from collections import Counter
from datetime import date
from urllib.parse import urlsplit

_MOST_SEGMENTS = 15
_MOST_PARAMETERS = 8
_FIRST_YEAR = 1990
_ERAS = ((2400, 543), (2045, 57), (1370, -621), (1410, -578))
"""Buddhist, Nepali, Persian and Islamic years: the first that a site's archive is likely to have,
and how far they run ahead of ours. Ethiopian years, 7 or 8 behind, pass as Gregorian ones."""
_MONTH = re.compile(r"[/=]([12]\d{3})[-/](?:0?[1-9]|1[0-2])(?:[-/]\d\d?)?/?(?:&|$)")
_YEAR = re.compile(r"[?&](?:year|yr|y)=(\d{1,4})(?:&|$)", re.IGNORECASE)
_CALENDAR = re.compile(r"[ck]alend|[/=]cal\b|agenda|events|[?&](month|day|date)=", re.IGNORECASE)
_ACTION = re.compile(
    r"[?&](action|do)=(edit|history|login|register|diff)\b|[?&](oldid|diff|add-to-cart|share)="
)


def trap_in(url: str) -> str | None:
    """The kind of trap that the URL looks like, if any."""
    parts = urlsplit(url)
    segments = [segment for segment in parts.path.split("/") if segment]
    names = [pair.partition("=")[0] for pair in parts.query.split("&") if pair]
    words = [segment for segment in segments if not segment.isdigit()]
    if len(segments) > _MOST_SEGMENTS or _most_repeats(words) > 2:
        return "endless path"
    if len(names) > _MOST_PARAMETERS or _most_repeats(names) > 2:
        return "endless parameters"
    if _ACTION.search(url):
        return "form or page history"
    if dated := _MONTH.search(url) or _YEAR.search(url):
        year, this_year = int(dated[1]), date.today().year
        if any(first <= year <= this_year + ahead + 1 for first, ahead in _ERAS):
            return None
        # Archives of old newspapers are dated too.
        is_early = year < _FIRST_YEAR and _CALENDAR.search(url)
        if year > this_year + 1 or is_early:
            return "calendar"
    return None


def may_be_generated(url: str) -> bool:
    """Whether the page may be a template that is filled in with the numbers of its URL."""
    return "?" in url or bool(_MONTH.search(url) or _CALENDAR.search(url))


def _most_repeats(names: list[str]) -> int:
    return max(Counter(names).values(), default=0)
