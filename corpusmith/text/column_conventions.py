"""How one column of a table writes its dates and numbers, as its unambiguous cells show it."""

import re
from collections.abc import Iterable

from corpusmith.text.dates import DayOrder, ascii_digits, without_time

_DAY_AND_MONTH = re.compile(r"(\d\d?)[-/] ?(\d\d?)[-/] ?\d\d(?:\d\d)?")
_EITHER_MARK = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")


def column_day_order(cells: Iterable[str]) -> DayOrder | None:
    """One date such as 25/12/1987 settles the order, unless another shows the opposite."""
    dates = (_DAY_AND_MONTH.fullmatch(without_time(ascii_digits(cell))) for cell in cells)
    pairs = {(int(found[1]) > 12, int(found[2]) > 12) for found in dates if found}
    day_first, month_first = (True, False) in pairs, (False, True) in pairs
    return None if day_first == month_first else "day-first" if day_first else "month-first"


def has_either_order(cell: str) -> bool:
    """Whether a date such as 03/04/1987 is another day when the month comes first."""
    found = _DAY_AND_MONTH.fullmatch(without_time(ascii_digits(cell)))
    return bool(found and int(found[1]) != int(found[2]) and max(map(int, found.groups())) <= 12)


def column_decimal_mark(cells: Iterable[str]) -> str | None:
    """One number such as 3,25 or 1.250.000 settles the mark, unless another shows the opposite."""
    shown = set()
    for cell in cells:
        if (marks := re.findall(r"(?<=\d)[.,](?=\d)", cell)) and not has_either_mark(cell):
            groups_digits = marks.count(marks[-1]) > 1
            shown.add(".,".replace(marks[-1], "") if groups_digits else marks[-1])
    return shown.pop() if len(shown) == 1 else None


def has_either_mark(cell: str) -> bool:
    """Whether the mark in a number such as 1.250 may be decimal, or may group thousands."""
    return bool(_EITHER_MARK.fullmatch(ascii_digits(cell)))
