"""The rate of one query in each of several corpora."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from corpusmith.core.errors import CorpusmithError
from corpusmith.query.statistics.distribution import Share


@dataclass(frozen=True)
class Compared:
    """One corpus's hits, or else why it has no answer."""

    name: str
    share: Share | None
    error: CorpusmithError | None = None


def compare(searches: Mapping[str, Callable[[], Share]]) -> list[Compared]:
    """A corpus that cannot answer, as for lack of an attribute, does not stop the others.

    If none can, the fault is the query's, and the first error is raised.
    """
    rows = []
    for name, search in searches.items():
        try:
            rows.append(Compared(name, search()))
        except CorpusmithError as error:
            rows.append(Compared(name, None, error))
    if rows and all(row.error for row in rows):
        assert rows[0].error
        raise rows[0].error
    return rows
