"""What cmd and PowerShell make of quotation marks that were typed as for another shell.

cmd passes single quotes on, and it and Windows PowerShell take double quotes out. So a pasted
``'[lemma="ev"]'`` arrives as ``'[lemma=ev]'``, a string that would find the letters l, e, m, a, v.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from corpusmith.core.errors import QueryError, UsageError

_ADVICE = "On Windows, put double quotes around the query and single ones inside: \"[lemma='ev']\"."
_BARE_VALUE = re.compile(r"[\[<]\s*[\w.]+\s*!?=\s*[^\s\"'“‘]")
_DIRECTION_MARKS = "\u202a\u202c\u200e"
"""Unseen, they come along with a path that is copied from a file's Properties."""


@contextmanager
def explaining_lost_quotes(query: object) -> Iterator[None]:
    """Refuse a query that cmd has made another of, and add advice to the error of a broken one."""
    is_bare = isinstance(query, str) and bool(_BARE_VALUE.search(query))
    if is_bare and re.fullmatch(r"'[^']*'", str(query)):
        raise UsageError(f"The query arrived as {query}, without its inner quotes. {_ADVICE}")
    try:
        yield
    except QueryError as error:
        if is_bare and '"' not in error.query:
            error.hint = f"{error.hint} {_ADVICE}".strip()
        raise


def as_meant(path: Path) -> Path:
    r"""A path without the marks around it. Of ``"C:\My texts\"``, the last quote arrives."""
    name = str(path).strip(_DIRECTION_MARKS + '"')
    if re.fullmatch(r"'.+'", name) and not Path(name).exists():
        name = name[1:-1]
    return Path(name)
