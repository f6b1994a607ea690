"""Choosing texts by their fields: what ``--where FIELD=VALUE`` means."""

import unicodedata
from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePath

from corpusmith.core.errors import UsageError, suggest
from corpusmith.metadata.dates import date_bounds, parse_period
from corpusmith.metadata.rights import parse_status
from corpusmith.metadata.sight import Sight

Where = Mapping[str, str | Sequence[str]]
"""Fields, each with the value that it must have, or several of which it must have one."""
Conditions = tuple[tuple[str, tuple[str, ...]], ...]


def conditions_of(where: Where | None) -> Conditions:
    """``where`` in one form, which can be compared and hashed."""
    return tuple(
        (name, tuple(map(str, values if isinstance(values, list | tuple | set) else [values])))
        for name, values in sorted((where or {}).items())
    )


def select(sight: Sight, texts: Sequence[int], conditions: Conditions) -> Sequence[int]:
    """Those of the texts that meet every condition. An empty value asks for texts with none."""
    for name, wanted in conditions:
        if name not in sight.selectable:
            raise UsageError(f'Texts have no field "{name}". {suggest(name, sight.selectable)}')
        column = sight.column(name)
        accepted = set(filter(_test(sight, name, wanted), {*column.values(), ""}))
        texts = [text for text in texts if column.get(text, "") in accepted]
    return texts


def _test(sight: Sight, name: str, wanted: Sequence[str]) -> Callable[[str], bool]:
    exact = {unicodedata.normalize(form, value) for value in wanted for form in ("NFC", "NFD")}
    exact.update(wanted)
    if sight.is_bookkeeping(name) and name in ("rights", "status"):
        exact = {parse_status(value).value for value in wanted}
    elif sight.is_bookkeeping(name) and name == "path":
        return lambda path: path in exact or any(_lies_in(path, part) for part in exact)
    elif name in sight.fields and sight.fields[name].type == "date":
        periods = [period for value in wanted if (period := parse_period(value))]
        return lambda value: value in exact or _falls_in(value, periods)
    return exact.__contains__


def _lies_in(path: str, part: str) -> bool:
    """Whether ``part`` is the file's name, or one or more of the folders on the way to it."""
    steps = PurePath(part).as_posix().strip("/")
    return bool(part) and f"/{steps}/" in f"/{PurePath(path).as_posix()}/"


def _falls_in(value: str, periods: Sequence[tuple[str, str]]) -> bool:
    bounds = date_bounds(value)
    if bounds is None:
        return False
    return any(first <= bounds[0] and bounds[1] <= last for first, last in periods)
