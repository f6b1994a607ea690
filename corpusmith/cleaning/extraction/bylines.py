"""Who wrote a post and when, from the markup around its text.

Microdata and ``<time>`` are believed first, then the names of elements and the addresses of
profiles, and last the place of a short line. No word of the page's language is needed but the
names of its months.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from corpusmith.cleaning.extraction.blocks import Block, Element
from corpusmith.cleaning.extraction.element_names import names_of
from corpusmith.text.calendars import may_be_ethiopian, may_be_gregorian
from corpusmith.text.dates import DayOrder, ascii_digits, day_order, exact_date, iso_date

_AUTHOR = re.compile(
    r"(?<![a-z])(?:\w*author|autor|auteur|\w*user-?name|nick(?:name)?|poster(?:-?name)?|creator"
    r"|fn|(?:post|comment|lj|hn)-?user|byline|commenter)(?![a-z])"
)
_MAYBE_AUTHOR = re.compile(r"(?<![a-z])(?:name|user|member|profile|postprofile|postleft)(?![a-z])")
_PROFILE = re.compile(
    r"(?:^|[/?&=;])(?:users?|members?|memberlist|(?:view)?profiles?|showuser|people|author)"
    r"(?:[/.=;?-]|$)|/u/|[?&;]u=\d",
    re.IGNORECASE,
)
_DATE = re.compile(r"(?<![a-z])(?:\w*date\w*|datum|time\w*|published|created|posted|age)(?![a-z])")
_OTHER_DATE = re.compile(r"join|regist|edit|modified|last-?(?:seen|visit)|since")
_MEMBER_PANEL = re.compile(r"profile|user-?(?:info|details|extras|stats)|statistics|postleft")
_DIGIT = re.compile(r"\d")
_CLOCK = re.compile(r"(?<!\d)\d\d?[:h]\d\d(?!\d)")
_DAY = re.compile(
    r"(?<![\d.])\d{1,4}([-/.]) ?\d\d?\1 ?\d{2,4}(?!\d)|\d[年년] ?\d\d?[月월]"
    r"|(?<!\d)\d\d?\D{1,22}(?:19|20)\d\d(?!\d)|(?<!\d)(?:19|20)\d\d\D{1,16}\d\d?(?!\d)"
)
_YEAR_LAST = re.compile(r"(?<![\d./-])(\d\d?([-/.])\d\d?\2)(\d{4}|\d\d)(?![\d./-])")
_NAMED_MONTH = re.compile(r"\d\d?\.? [^\s\d]{3,15},? \d{4}|[^\s\d]{3,15} \d\d?,? \d{4}")
_INLINE = ("span", "font", "div")
_LONGEST_NAME = 40
_LONGEST_DATELINE = 120
_MOST_ELEMENTS = 200


@dataclass(frozen=True)
class Byline:
    """What the markup around one post says. Any part may be missing."""

    author: str
    is_author_marked: bool
    """The markup calls it an author; else it is merely the first short link or bold line."""
    datelines: tuple[str, ...]
    """Texts that may give the post's date, the most trustworthy first."""
    elements: tuple[Element, ...]
    """Where the author and the date stand."""


def read_byline(frame: Sequence[Element], skipped: Element | None) -> Byline:
    """The byline in the elements of ``frame``, leaving out ``skipped`` and all quotations."""
    authors: list[tuple[float, str, Element]] = []
    dates: list[tuple[int, str, Element]] = []
    is_above = True
    around_text = set(frame if skipped is None else skipped.iterancestors())
    for element, names, penalty in islice(_walk(frame, skipped), _MOST_ELEMENTS):
        if element is skipped:
            is_above = False
            continue
        is_author, may_be_author, is_date = _roles(names)
        if element in around_text:
            # A name such as "comment-author-admin" on a whole post marks no byline.
            is_author = may_be_author = is_date = False
        if stated := element.get("data-author"):
            authors.append((0, stated, element))
        if is_author or element.get("rel") == "author":
            # A badge such as "Topic author" is named like the name, but is no link.
            is_link = is_above and next(element.iter("a"), None) is not None
            authors.append((1 if is_link else 1.5, _name_in(element), element))
        elif element.tag == "a" and _PROFILE.search(element.get("href", "")):
            authors.append((2, _text(element), element))
        elif may_be_author:
            authors.append((3, _name_in(element), element))
        elif element.tag in ("a", "b", "strong", "cite") and is_above:
            authors.append((4, _text(element), element))
        elif element.tag in _INLINE and not len(element) and skipped is not None and is_above:
            authors.append((5, _text(element), element))
        for rank, text in _datelines(element, is_date):
            dates.append((rank + penalty, text, element))
    plausible = (found for found in authors if _is_name(found[1]))
    author_rank, author, place = min(plausible, key=lambda found: found[0], default=(6, "", None))
    dates.sort(key=lambda found: found[0])
    dates = [found for found in dates if found[0] < max(dates[0][0] + 1, 4)]
    places = [place] if place is not None else []
    places += [element for _, _, element in dates[:1]]
    return Byline(author, author_rank < 4, tuple(text for _, text, _ in dates[:4]), tuple(places))


def may_hold_date(block: Block) -> bool:
    """Whether a block is short and has a date or a time of day."""
    if len(block.text) > 2 * _LONGEST_DATELINE:
        return False
    is_written = _CLOCK.search(block.text) or _DAY.search(block.text)
    return bool(is_written) or next(block.element.iter("time"), None) is not None


def post_dates(bylines: Sequence[Byline], language: str) -> list[str]:
    """Each post's day in ISO 8601, or nothing. One date such as 25/12/20 settles the others."""
    lines = [[ascii_digits(line) for line in byline.datelines] for byline in bylines]
    orders = {day_order(_in_numbers(line)) for own in lines for line in own} - {None}
    order = orders.pop() if len(orders) == 1 else None
    days = [filter(None, (_day(line, language, order) for line in own)) for own in lines]
    dates = [next(own, "") for own in days]
    replies = list(filter(None, dates[1:]))
    if len(replies) > 1 and dates[0] > replies[0] < replies[-1]:
        # An opening post may also show when the last reply came.
        dates[0] = next((day for day in days[0] if day <= replies[0]), dates[0])
    return dates


def _walk(frame: Sequence[Element], skipped: Element | None) -> Iterator[tuple[Element, str, int]]:
    """Elements in order, with their names and how unlikely a date in each is to be the post's."""
    stack = [(element, 0) for element in reversed(frame)]
    while stack:
        element, penalty = stack.pop()
        if element is skipped:
            yield element, "", penalty
        if element is skipped or element.tag == "blockquote":
            continue
        names = names_of(element)
        penalty = penalty or _date_penalty(names)
        yield element, names, penalty
        if len(element):
            stack += [(child, penalty) for child in reversed(element)]


@lru_cache(4096)
def _roles(names: str) -> tuple[bool, bool, bool]:
    return bool(_AUTHOR.search(names)), bool(_MAYBE_AUTHOR.search(names)), bool(_DATE.search(names))


@lru_cache(4096)
def _date_penalty(names: str) -> int:
    """A member's panel tells when they joined."""
    is_other = any(_OTHER_DATE.search(name) and len(name) < 16 for name in names.split()[:1])
    return 3 if is_other or _MEMBER_PANEL.search(names) else 0


def _datelines(element: Element, is_named: bool) -> Iterator[tuple[int, str]]:
    if element.tag == "time" or element.get("datetime"):
        stated = (element.get("datetime", ""), element.get("title", ""))
        yield 0, next(filter(_DIGIT.search, stated), "") or _text(element)
        return
    if (title := element.get("title")) and len(title) < _LONGEST_NAME and _DAY.search(title):
        yield 1, title
    is_whole = is_named and len(element) < 6
    for text in (_text(element) if is_whole else element.text, element.tail):
        if text and _DIGIT.search(text) and 3 < len(text := text.strip()) < _LONGEST_DATELINE:
            if _CLOCK.search(text):
                yield 2, " ".join(text.split())
            elif is_whole:
                yield 3, text
            elif _DAY.search(text):
                yield 4, " ".join(text.split())
        is_whole = False


def _day(line: str, language: str, order: DayOrder | None) -> str:
    if day := iso_date(line, language):
        return day
    with suppress(ValueError):
        if numbers := _in_numbers(line):
            day = exact_date(numbers, order)
        # Forums often declare the language of their software, not that of their months.
        elif named := _NAMED_MONTH.search(line):
            day = exact_date(named[0])
    if not day or may_be_ethiopian(line, language, int(day[:4])):
        return ""
    return day if may_be_gregorian(int(day[:4])) else ""


def _in_numbers(line: str) -> str:
    """A date with the year last, and its century filled in: no post is older than the web."""
    found = _YEAR_LAST.search(line)
    if not found or (len(found[3]) == 2 and found[2] != "." and "40" < found[3] < "90"):
        return ""
    century = "" if len(found[3]) == 4 else "19" if found[3] >= "90" else "20"
    return f"{found[1]}{century}{found[3]}"


def _name_in(element: Element) -> str:
    """An author's box also holds ranks and dates; the name is its first link or bold text."""
    for tags in (("a",), ("b", "strong", "cite"), ("span", "h3", "h4")):
        if tags[0] == "span" and _is_name(own := (element.text or "").strip()):
            return own
        inner = (_text(child) for child in islice(element.iterdescendants(*tags), 6))
        if name := next(filter(_is_name, inner), ""):
            return name
    return _text(element)


def _is_name(text: str) -> bool:
    # A single letter stands in for a missing portrait.
    is_word = 1 < len(text) <= _LONGEST_NAME and any(map(str.isalpha, text))
    return (
        is_word
        and text[0] != "#"
        and text[-1] != ":"
        and not (_CLOCK.search(text) or _DAY.search(text))
    )


def _text(element: Element) -> str:
    if not len(element):
        return " ".join((element.text or "").split())
    if element.tag == "a" and any(map(_is_lettered_portrait, element)):
        return ""
    return " ".join("".join(islice(element.itertext(), 40)).split())


def _is_lettered_portrait(element: Element) -> bool:
    """What stands beside it in its link is a state, such as "Offline", and no name."""
    return len((element.text or "").strip()) == 1 and "avatar" in element.get("class", "")
