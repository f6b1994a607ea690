"""What a caller is told when a request fails, and under which status."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from corpusmith.core.errors import CorpusmithError, InputError, LimitError, QueryError, UsageError
from corpusmith.storage.errors import DatabaseError


class RefusalError(HTTPException):
    """A request that is turned down, with a cause that anyone may read."""


EXPECTED = (CorpusmithError, HTTPException, RequestValidationError, OSError, DatabaseError)
"""The errors that are no fault of the program."""

_UNAVAILABLE = "The corpus cannot answer this at present. Its editors can see why."
_ADVICE_TO_OWNERS = re.compile(r",([^,]*), or raise the setting [\w.]+\w")


@dataclass(frozen=True)
class Problem:
    """An error as a page or the API shows it, with its HTTP status."""

    status: int
    cause: str
    hint: str = ""
    query: str = ""
    position: int | None = None
    """Of the fault in ``query``, in characters from 0."""
    headers: Mapping[str, str] = field(default_factory=dict)


def problem_of(error: Exception, is_editor: bool) -> Problem:
    """Of a fault in the corpus a visitor learns nothing: its message may name files and texts."""
    if isinstance(error, HTTPException):
        return Problem(error.status_code, error.detail, headers=error.headers or {})
    if isinstance(error, RequestValidationError):
        faults = (f"{_place(fault['loc'])}: {fault['msg']}." for fault in error.errors()[:5])
        return Problem(400, " ".join(faults))
    if isinstance(error, QueryError):
        return Problem(400, error.cause, error.hint, error.query, error.position)
    if isinstance(error, UsageError):
        return Problem(400, str(error))
    if isinstance(error, LimitError):
        cause = str(error)
        return Problem(422, cause if is_editor else _ADVICE_TO_OWNERS.sub(r" or\1", cause))
    is_damage = isinstance(error, InputError) or not isinstance(error, CorpusmithError)
    return Problem(503 if is_damage else 409, str(error) if is_editor else _UNAVAILABLE)


def _place(location: tuple[int | str, ...]) -> str:
    return ".".join(map(str, location[1:] or location))
