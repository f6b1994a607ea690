"""Ranges of a field's values, as a condition writes them: ``1960..1969``, ``18..``, ``..2.5``."""

import math
import re
from collections.abc import Collection, Iterable

from corpusmith.text.approximate_dates import dates_within, days_of

_NUMBER = re.compile(r"[-+]?\d{1,18}(?:\.\d+)?")


def values_within(stored: Collection[str], wanted: Iterable[str]) -> set[str]:
    """The stored numbers and dates that lie wholly in a range, its ends included.

    What is wanted but is no range is passed over, and so is a range that is itself a stored value.
    """
    found: set[str] = set()
    for written in wanted:
        low, dots, high = (part.strip() for part in written.partition(".."))
        if not (dots and (low or high)) or written in stored:
            continue
        others = stored
        if all(_NUMBER.fullmatch(end) for end in (low, high) if end):
            least, most = float(low or -math.inf), float(high or math.inf)
            numbers = set(filter(_NUMBER.fullmatch, stored))
            found.update(value for value in numbers if least <= float(value) <= most)
            others = set(stored) - numbers
        found.update(dates_within(others, [f"{low}..{high}"]))
    return found


def extent(stored: Collection[str]) -> tuple[str, str] | None:
    """The ends of the range of all the values, if most of them are numbers or most are dates."""
    if len(stored) < 2:
        return None
    numbers = sorted(filter(_NUMBER.fullmatch, stored), key=float)
    if 2 * len(numbers) > len(stored):
        return numbers[0], numbers[-1]
    days = list(filter(None, map(days_of, stored)))
    if 2 * len(days) > len(stored):
        return min(first for first, _ in days)[:4], max(last for _, last in days)[:4]
    return None
